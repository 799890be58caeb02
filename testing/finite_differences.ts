/** Derivatives along a direction that owe nothing to the solver's own. */
import { plusScaled } from "../core/linalg/vector.ts";

export function centralDifference(
  f: (point: Float64Array) => Float64Array,
  at: Float64Array,
  direction: Float64Array,
  step = 1e-6,
): Float64Array {
  const ahead = f(plusScaled(at, step, direction)), behind = f(plusScaled(at, -step, direction));
  return ahead.map((value, k) => (value - behind[k]) / (2 * step));
}
