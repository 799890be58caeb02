import { derivative } from "./derivative.ts";
import type { Expression, Term } from "./expression.ts";

/** f′(at), where `at` may itself be an expression. */
export function slopeAt(f: (argument: Term) => Term, at: Term): Term {
  // A node of its own tells this use of `at` from any other that f makes.
  const argument: Expression = { operation: "add", operands: [at, 0] };
  return derivative(f(argument), argument);
}
