/** Users' formulas. Their text becomes an expression graph, and is never run as JavaScript. */
import { closestName } from "../closest_name.ts";
import { InputError } from "../input_error.ts";
import { compile } from "./compile.ts";
import { select, type Term, variable } from "./expression.ts";
import { formulaError, parseSyntax, type Syntax } from "./syntax.ts";
import {
  BINARY_OPERATORS,
  COMPARISONS,
  CONSTANTS,
  FUNCTIONS,
  UNARY_OPERATORS,
} from "./vocabulary.ts";

type Node<Type> = Extract<Syntax, { type: Type }>;

interface Context {
  text: string;
  values: Map<string, Term>;
}

/** The graph of a formula in the names of `scope`. A fault is an `InputError` that says where. */
export function parseFormula(text: string | number, scope: Record<string, Term>): Term {
  const values = new Map<string, Term>([...Object.entries(scope)]);
  for (const [name, value] of CONSTANTS) if (!values.has(name)) values.set(name, value);
  const term = typeof text === "number" ? text : build(parseSyntax(text), { text, values });
  if (typeof term === "number" && !Number.isFinite(term)) {
    throw new InputError(`formula ${JSON.stringify(String(text))} is ${term}, not a finite number`);
  }
  return term;
}

/** A formula as a function, whose arguments are the values of `names` in order. */
export function formulaFunction(
  text: string | number,
  names: readonly string[],
): (...values: number[]) => number {
  const variables = names.map(variable);
  const scope = Object.fromEntries(names.map((name, i) => [name, variables[i]]));
  const kernel = compile(variables, [parseFormula(text, scope)]);
  const input = new Float64Array(names.length);
  const output = new Float64Array(1);
  return (...values: number[]): number => {
    for (let i = 0; i < input.length; i++) input[i] = values[i];
    kernel(input, output);
    return output[0];
  };
}

function build(node: Syntax, context: Context): Term {
  const operand = (child: Syntax): Term => build(child, context);
  switch (node.type) {
    case "Literal":
      if (Number.isFinite(node.value)) return node.value as number;
      return fail(node, context, "expected a finite number");
    case "Identifier":
      return context.values.get(node.name) ?? fail(node, context, unknownName(node.name, context));
    case "UnaryExpression":
      return UNARY_OPERATORS[node.operator](operand(node.argument));
    case "BinaryExpression":
      return buildChain(node, context);
    case "ConditionalExpression":
      return select(operand(node.test), operand(node.consequent), operand(node.alternate));
    case "CallExpression":
      return buildCall(node, context);
    default:
      return fail(node, context, unknownName("this", context));
  }
}

/** a + b + c + … is a tree as deep as it is long, so its left side is walked in a loop. */
function buildChain(node: Node<"BinaryExpression">, context: Context): Term {
  const chain: Node<"BinaryExpression">[] = [];
  let first: Syntax = node;
  for (; first.type === "BinaryExpression"; first = first.left) chain.push(first);
  return chain.reduceRight((term, { operator, left, right }) => {
    if (operator in COMPARISONS && (isBareComparison(left) || isBareComparison(right))) {
      fail(right, context, "comparisons do not chain: write a < x && x < b");
    }
    return BINARY_OPERATORS[operator](term, build(right, context));
  }, build(first, context));
}

function isBareComparison(node: Syntax): boolean {
  return node.type === "BinaryExpression" && node.operator in COMPARISONS && !node.bracketed;
}

function buildCall(node: Node<"CallExpression">, context: Context): Term {
  const { name, operands } = node;
  const known = FUNCTIONS.get(name);
  if (!known) {
    const cause = context.values.has(name)
      ? `${name} is not a function: write ${name}*(…) for a product`
      : `unknown function "${name}"; ${advice(name, [...FUNCTIONS.keys()])}`;
    fail(node, context, cause);
  }
  const [fewest, most] = known.arity;
  if (operands.length < fewest || operands.length > most) {
    const wanted = `${most > fewest ? "at least " : ""}${fewest} argument${fewest > 1 ? "s" : ""}`;
    fail(node, context, `${name} takes ${wanted}, found ${operands.length}`);
  }
  return known.build(...operands.map((operand) => build(operand, context)));
}

function unknownName(name: string, { values }: Context): string {
  if (FUNCTIONS.has(name)) return `${name} is a function: write ${name}(…)`;
  return `unknown name "${name}"; ${advice(name, [...values.keys()])}`;
}

function advice(name: string, known: string[]): string {
  const closest = closestName(name, known);
  return closest ? `did you mean "${closest}"?` : `known here: ${known.join(", ")}`;
}

function fail(node: Syntax, context: Context, cause: string): never {
  while (node.start === undefined && node.type === "BinaryExpression") node = node.left;
  throw formulaError(context.text, node.start ?? 0, cause);
}
