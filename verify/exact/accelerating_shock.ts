/**
 * Burgers' equation from u = left for x < 0 and slope·(x − 1) beyond (Huang & Zahr, 2022, where
 * left = μ₁ and slope = μ₂). The paper prints the right-hand data as −μ₂, but only the ramp gives
 * its solution and shock path.
 */

export interface AcceleratingShock {
  at(x: number, t: number): number;
  position(t: number): number;
  speed(t: number): number;
  /** When the shock reaches x ≥ 0, moving to the right. */
  arrivalTime(x: number): number;
}

export function acceleratingShock(left: number, slope: number): AcceleratingShock {
  if (!(left > 0 && slope > 0)) {
    throw new RangeError(`the state and the slope must be positive, not ${left} and ${slope}`);
  }
  const reach = left / slope + 1;
  const stretch = (t: number): number => Math.sqrt(1 + slope * t);
  const position = (t: number): number => reach * (1 - stretch(t)) + left * t;
  return {
    position,
    at: (x, t) => x < position(t) ? left : slope * (x - 1) / (1 + slope * t),
    speed: (t) => left - reach * slope / (2 * stretch(t)),
    arrivalTime(x: number): number {
      // The path is a parabola in the stretch s: (reach − 1) s² − reach s + 1 = x.
      const root = Math.sqrt(reach ** 2 - 4 * (reach - 1) * (1 - x));
      return (((reach + root) / (2 * (reach - 1))) ** 2 - 1) / slope;
    },
  };
}
