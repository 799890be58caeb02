/** Random directions, and derivatives along them that owe nothing to the solver's own. */
import { sum } from "../core/linalg/vector.ts";
import { seededRandom } from "../core/random.ts";

/** Entries uniform in (−1, 1). */
export function randomVector(length: number, seed: number): Float64Array {
  const random = seededRandom(seed);
  return Float64Array.from({ length }, () => 2 * random() - 1);
}

export function centralDifference(
  f: (point: Float64Array) => Float64Array,
  at: Float64Array,
  direction: Float64Array,
  step = 1e-6,
): Float64Array {
  const ahead = f(sum(at, step, direction)), behind = f(sum(at, -step, direction));
  return ahead.map((value, k) => (value - behind[k]) / (2 * step));
}
