/**
 * Immutable expression graphs. Arithmetic written with these builders can be differentiated
 * (derivative.ts) and turned into straight-line code (compile.ts). Given only numbers, a builder
 * returns a number.
 */
import { PORTABLE } from "../portable_math.ts";
import type { MathFunction, Operation } from "./operations.ts";

/** A node of the graph. Nodes are compared by identity. */
export interface Expression {
  readonly operation: Operation;
  readonly operands: readonly Term[];
  /** A variable's label, for messages only. */
  readonly name?: string;
}

export type Term = Expression | number;

/** Whole powers up to this one become multiplications, which are cheaper than a call. */
const LARGEST_UNROLLED_POWER = 16;

function node(operation: Operation, ...operands: Term[]): Expression {
  return { operation, operands, name: undefined };
}

function isNegation(term: Term): term is Expression & { operation: "neg" } {
  return typeof term !== "number" && term.operation === "neg";
}

/** A new variable, distinct from every other, whatever its name. */
export function variable(name: string): Expression {
  return { operation: "variable", operands: [], name };
}

/** The sum, taken from left to right. */
export function add(...terms: Term[]): Term {
  return terms.reduce(addPair, 0);
}

function addPair(a: Term, b: Term): Term {
  if (typeof a === "number" && typeof b === "number") return a + b;
  if (a === 0) return b;
  if (b === 0) return a;
  if (isNegation(b)) return sub(a, b.operands[0]);
  if (isNegation(a)) return sub(b, a.operands[0]);
  return node("add", a, b);
}

export function sub(a: Term, b: Term): Term {
  if (typeof a === "number" && typeof b === "number") return a - b;
  if (b === 0) return a;
  if (a === 0) return neg(b);
  if (isNegation(b)) return addPair(a, b.operands[0]);
  if (isNegation(a)) return neg(addPair(a.operands[0], b));
  return node("sub", a, b);
}

export function neg(a: Term): Term {
  if (typeof a === "number") return -a;
  return a.operation === "neg" ? a.operands[0] : node("neg", a);
}

/** The product, taken from left to right. A constant 0 annihilates any expression. */
export function mul(...terms: Term[]): Term {
  return terms.reduce(mulPair, 1);
}

function mulPair(a: Term, b: Term): Term {
  if (typeof b === "number") return typeof a === "number" ? a * b : mulPair(b, a);
  if (a === 0) return 0;
  if (a === 1) return b;
  // Signs move outwards, where a sum absorbs them.
  if (typeof a === "number" && a < 0) return neg(mulPair(-a, b));
  if (isNegation(a)) return neg(mulPair(a.operands[0], b));
  if (isNegation(b)) return neg(mulPair(a, b.operands[0]));
  return node("mul", a, b);
}

export function div(a: Term, b: Term): Term {
  if (typeof a === "number" && typeof b === "number") return a / b;
  if (a === 0) return 0;
  // The reciprocal of a power of two is exact.
  if (typeof b === "number" && isPowerOfTwo(Math.abs(b))) return mul(1 / b, a);
  return node("div", a, b);
}

function isPowerOfTwo(value: number): boolean {
  return Number.isInteger(value) && value > 0 && value < 2 ** 31 && (value & (value - 1)) === 0;
}

export function square(a: Term): Term {
  return mul(a, a);
}

export function pow(base: Term, exponent: Term): Term {
  if (typeof exponent !== "number") return node("pow", base, exponent);
  if (exponent === 0.5) return sqrt(base);
  if (!Number.isInteger(exponent) || Math.abs(exponent) > LARGEST_UNROLLED_POWER) {
    return call("pow", base, exponent);
  }
  if (exponent < 0) return div(1, pow(base, -exponent));
  if (exponent === 0) return 1;
  return mul(square(pow(base, exponent >> 1)), exponent % 2 === 1 ? base : 1);
}

/** Applies the `Math` function of this name, or its portable stand-in. */
export function call(name: MathFunction, ...operands: Term[]): Term {
  if (!operands.every((operand) => typeof operand === "number")) return node(name, ...operands);
  const evaluate = name in PORTABLE ? PORTABLE[name as keyof typeof PORTABLE] : Math[name];
  return evaluate(...operands as [number, number]);
}

export const sqrt = (a: Term): Term => call("sqrt", a);
export const exp = (a: Term): Term => call("exp", a);
export const log = (a: Term): Term => call("log", a);
export const sin = (a: Term): Term => call("sin", a);
export const cos = (a: Term): Term => call("cos", a);
export const tanh = (a: Term): Term => call("tanh", a);
export const abs = (a: Term): Term => call("abs", a);
export const sign = (a: Term): Term => call("sign", a);
export const min = (a: Term, b: Term): Term => call("min", a, b);
export const max = (a: Term, b: Term): Term => call("max", a, b);

/** 1 if a < b, else 0. */
export function lessThan(a: Term, b: Term): Term {
  return typeof a === "number" && typeof b === "number" ? Number(a < b) : node("lessThan", a, b);
}

/** 1 if a = b, else 0. */
export function equal(a: Term, b: Term): Term {
  return typeof a === "number" && typeof b === "number" ? Number(a === b) : node("equal", a, b);
}

/** `a` where the condition is not 0, else `b`. The other branch may be NaN without harm. */
export function select(condition: Term, a: Term, b: Term): Term {
  if (typeof condition === "number") return condition !== 0 ? a : b;
  return a === b ? a : node("select", condition, a, b);
}

export function dot(as: readonly Term[], bs: readonly Term[]): Term {
  if (as.length !== bs.length) {
    throw new RangeError(`A dot product needs equal lengths, not ${as.length} and ${bs.length}`);
  }
  return add(...as.map((a, i) => mul(a, bs[i])));
}

/** Every node under the roots, once, each after its operands. Depth is not limited by the stack. */
export function evaluationOrder(roots: readonly Term[]): Expression[] {
  const done = new Set<Expression>();
  const isPending = (term: Term): term is Expression => typeof term !== "number" && !done.has(term);
  const stack = roots.filter(isPending).reverse();
  while (stack.length > 0) {
    const { operands } = stack[stack.length - 1];
    let k = 0;
    while (k < operands.length && !isPending(operands[k])) k++;
    if (k < operands.length) stack.push(operands[k] as Expression);
    else done.add(stack.pop()!);
  }
  return [...done];
}
