/** The primitive operations of an expression graph. */
import { PORTABLE } from "../portable_math.ts";

/** Functions that JavaScript's `Math` provides under the same name. */
export type MathFunction =
  | "sqrt"
  | "exp"
  | "log"
  | "abs"
  | "sign"
  | "floor"
  | "pow"
  | "min"
  | "max"
  | "sin"
  | "cos"
  | "tan"
  | "asin"
  | "acos"
  | "atan"
  | "atan2"
  | "sinh"
  | "cosh"
  | "tanh";

export type Operation =
  | "variable"
  | "add"
  | "sub"
  | "mul"
  | "div"
  | "neg"
  | "lessThan"
  | "equal"
  | "select"
  | MathFunction;

/**
 * JavaScript for one operation, given names or bracketed numbers for its operands. It may use
 * `PORTABLE`, under the name `portable`.
 */
export function operationSource(operation: Operation, operands: string[]): string {
  const [a, b, c] = operands;
  switch (operation) {
    // Ordered operands let a + b and b + a be recognised as one value.
    case "add":
      return operands.toSorted().join("+");
    case "mul":
      return operands.toSorted().join("*");
    case "sub":
      return `${a}-${b}`;
    case "div":
      return `${a}/${b}`;
    case "neg":
      return `-${a}`;
    case "lessThan":
      return `${a}<${b}?1:0`;
    case "equal":
      return `${a}===${b}?1:0`;
    case "select":
      return `${a}!==0?${b}:${c}`;
    default:
      return `${operation in PORTABLE ? "portable" : "Math"}.${operation}(${operands.join()})`;
  }
}
