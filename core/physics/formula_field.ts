/** Users' fields as expressions. */
import type { Term } from "../formula/expression.ts";
import { parseFormula } from "../formula/parse.ts";
import { coordinateNames, type Field } from "../problem.ts";
import type { Domain } from "./law.ts";

/** A field at a point, with any further names that it may use. */
export function fieldAt(
  field: Field,
  domain: Domain,
  point: Term[],
  names: Record<string, Term> = {},
): Term {
  const coordinates = coordinateNames(domain.dimension, domain.unsteady);
  const scope = Object.fromEntries(coordinates.map((name, axis) => [name, point[axis]]));
  return parseFormula(field, { ...scope, ...names });
}
