/** Seeded test data. */
import { seededRandom } from "../core/random.ts";

/** Entries uniform in (−1, 1). */
export function randomVector(length: number, seed: number): Float64Array {
  const random = seededRandom(seed);
  return Float64Array.from({ length }, () => 2 * random() - 1);
}
