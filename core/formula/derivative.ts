/** Exact derivatives of expression graphs, by one reverse sweep for each output. */
import {
  add,
  call,
  cos,
  div,
  equal,
  evaluationOrder,
  type Expression,
  lessThan,
  log,
  mul,
  neg,
  pow,
  select,
  sign,
  sin,
  sqrt,
  square,
  sub,
  type Term,
} from "./expression.ts";

/**
 * A derivative that counts only where its gate is not 0. Elsewhere it belongs to a branch not
 * taken and may be NaN, so it must be selected away: multiplying by 0 would not do.
 */
interface Gated {
  value: Term;
  gate: Term;
}

/** ∂term/∂variable. At a kink, `abs` has slope 0, and `min` and `max` follow their first operand. */
export function derivative(term: Term, variable: Expression): Term {
  return jacobian([term], [variable])[0];
}

/** ∂terms[i]/∂variables[j] at [i * variables.length + j]. An entry that is always zero is 0. */
export function jacobian(terms: readonly Term[], variables: readonly Expression[]): Term[] {
  const active = new Set<Term>(variables);
  const partials = new Map<Expression, Gated[]>();
  for (const node of evaluationOrder(terms)) {
    if (active.has(node) || !node.operands.some((operand) => active.has(operand))) continue;
    active.add(node);
    partials.set(node, gatedPartials(node));
  }
  const sweep = [...partials].reverse();
  return terms.flatMap((term) => {
    const received = new Map<Term, Gated[]>([[term, [{ value: 1, gate: 1 }]]]);
    for (const [node, edges] of sweep) {
      if (!received.has(node)) continue;
      const adjoint = gatedSum(received.get(node)!);
      node.operands.forEach((operand, i) => {
        if (!active.has(operand) || edges[i].value === 0) return;
        if (!received.has(operand)) received.set(operand, []);
        received.get(operand)!.push(gatedProduct(adjoint, edges[i]));
      });
    }
    return variables.map((variable) => ungated(gatedSum(received.get(variable) ?? [])));
  });
}

function ungated({ value, gate }: Gated): Term {
  return select(gate, value, 0);
}

function gatedProduct(a: Gated, b: Gated): Gated {
  const gate = b.gate === 1 ? a.gate : select(a.gate, b.gate, 0);
  return { value: mul(a.value, b.value), gate };
}

function gatedSum(parts: Gated[]): Gated {
  const sums = new Map<Term, Term>();
  for (const { value, gate } of parts) sums.set(gate, add(sums.get(gate) ?? 0, value));
  const groups = [...sums].map(([gate, value]) => ({ value, gate }));
  if (groups.length === 1) return groups[0];
  return {
    value: groups.reduce<Term>((sum, group) => add(sum, ungated(group)), 0),
    gate: sums.has(1) ? 1 : groups.reduce<Term>((any, { gate }) => select(any, 1, gate), 0),
  };
}

/** The derivative of a node with respect to each of its operands. */
function gatedPartials(node: Expression): Gated[] {
  const [a, b] = node.operands;
  const either = (condition: Term): Gated[] => [
    { value: 1, gate: condition },
    { value: 1, gate: equal(condition, 0) },
  ];
  if (node.operation === "select") return [{ value: 0, gate: 1 }, ...either(a)];
  if (node.operation === "min") return either(lessThan(b, a)).reverse();
  if (node.operation === "max") return either(lessThan(a, b)).reverse();
  return smoothPartials(node).map((value) => ({ value, gate: 1 }));
}

function smoothPartials(node: Expression): Term[] {
  const [a, b] = node.operands;
  switch (node.operation) {
    case "add":
      return [1, 1];
    case "sub":
      return [1, -1];
    case "neg":
      return [-1];
    case "mul":
      return [b, a];
    case "div": {
      const reciprocal = a === 1 ? node : div(1, b);
      return [reciprocal, neg(mul(node, reciprocal))];
    }
    case "pow":
      return [mul(b, pow(a, sub(b, 1))), select(node, mul(node, log(a)), 0)];
    case "sqrt":
      return [div(0.5, node)];
    case "exp":
      return [node];
    case "log":
      return [div(1, a)];
    case "abs":
      return [sign(a)];
    case "sin":
      return [cos(a)];
    case "cos":
      return [neg(sin(a))];
    case "tan":
      return [add(1, square(node))];
    case "asin":
      return [div(1, sqrt(sub(1, square(a))))];
    case "acos":
      return [div(-1, sqrt(sub(1, square(a))))];
    case "atan":
      return [div(1, add(1, square(a)))];
    case "atan2": {
      const reciprocal = div(1, add(square(a), square(b)));
      return [mul(b, reciprocal), neg(mul(a, reciprocal))];
    }
    case "sinh":
      return [call("cosh", a)];
    case "cosh":
      return [call("sinh", a)];
    case "tanh":
      return [sub(1, square(node))];
    case "sign":
    case "floor":
    case "lessThan":
    case "equal":
      return [0, 0];
    default:
      throw new Error(`${node.operation} has no smooth derivative`);
  }
}
