/** A jump carried by a steady velocity (a(y), b(y), 0), from the line x = origin on the plane y = 0. */
import { antiderivative } from "./antiderivative.ts";

/**
 * The surface x = X(y) of the jump for 0 ≤ y ≤ height: the streamline dx/dy = a/b, for b > 0.
 * `advec-planar` has X = −1.25 y, and `advec-trig` has X = (cos πy − 1)/π.
 */
export function advectedSurface(
  velocity: (y: number) => readonly number[],
  height: number,
  origin = 0,
): (y: number) => number {
  const drift = antiderivative((y) => velocity(y)[0] / velocity(y)[1], [0, height]);
  return (y) => origin + drift.at(y);
}
