/** The constants, operators and functions that a formula may use. */
import {
  add,
  call,
  div,
  equal,
  lessThan,
  log,
  max,
  min,
  mul,
  neg,
  pow,
  select,
  sqrt,
  square,
  sub,
  type Term,
} from "./expression.ts";

export interface FormulaFunction {
  /** The fewest and the most arguments. */
  arity: [number, number];
  build: (...operands: Term[]) => Term;
}

const not = (a: Term): Term => equal(a, 0);
const truth = (a: Term): Term => select(a, 1, 0);

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["pi", Math.PI],
  ["π", Math.PI],
  ["e", Math.E],
]);

export const UNARY_OPERATORS: Record<string, (a: Term) => Term> = {
  "+": (a) => a,
  "-": neg,
  "!": not,
};

export const COMPARISONS: Record<string, (a: Term, b: Term) => Term> = {
  "<": lessThan,
  ">": (a, b) => lessThan(b, a),
  "<=": (a, b) => select(lessThan(a, b), 1, equal(a, b)),
  ">=": (a, b) => select(lessThan(b, a), 1, equal(a, b)),
  "==": equal,
  "!=": (a, b) => not(equal(a, b)),
};

export const BINARY_OPERATORS: Record<string, (a: Term, b: Term) => Term> = {
  ...COMPARISONS,
  "+": add,
  "-": sub,
  "*": mul,
  "/": div,
  "^": pow,
  "&&": (a, b) => select(a, truth(b), 0),
  "||": (a, b) => select(a, 1, truth(b)),
};

const unary = (build: (a: Term) => Term): FormulaFunction => ({ arity: [1, 1], build });
const binary = (build: (a: Term, b: Term) => Term): FormulaFunction => ({ arity: [2, 2], build });
const folded = (pair: (a: Term, b: Term) => Term): FormulaFunction => ({
  arity: [2, Infinity],
  build: (...operands) => operands.reduce((a, b) => pair(a, b)),
});

const FROM_MATH = [
  ...["sqrt", "exp", "log", "abs", "sign", "floor"] as const,
  ...["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"] as const,
];

export const FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map([
  ...FROM_MATH.map((name) => [name, unary((a) => call(name, a))] as const),
  ["ln", unary(log)],
  ["log10", unary((a) => div(log(a), Math.LN10))],
  ["ceil", unary((a) => neg(call("floor", neg(a))))],
  ["pow", binary(pow)],
  ["atan2", binary((y, x) => call("atan2", y, x))],
  ["mod", binary((a, b) => sub(a, mul(b, call("floor", div(a, b)))))],
  ["hypot", folded((a, b) => sqrt(add(square(a), square(b))))],
  ["min", folded(min)],
  ["max", folded(max)],
]);
