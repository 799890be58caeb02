/**
 * Richardson extrapolation and Roache's grid convergence index (GCI), for any refinement ratios.
 * Neither uses an exact solution.
 */
import { invert } from "../exact/roots.ts";

export interface Level {
  h: number;
  value: number;
}

export type Extrapolation =
  | {
    /** "assumed" when the order was given, not found from three levels. */
    behaviour: "monotone" | "assumed";
    order: number;
    extrapolated: number;
    /** Half the width of the GCI's band about the finest value, in the value's own units. */
    band: number;
    /** The same, as a share of the finest value. */
    gci: number;
  }
  | { behaviour: "unchanged" | "oscillating" | "diverging" | "order unknown" };

/** Roache's factors of safety, for an order found from three grids and for one assumed on two. */
const SAFETY = { monotone: 1.25, assumed: 3 };
const ROUND_OFF = 1e-12;
/** Files are often printed to six digits, so an irregular change below this is only their noise. */
const PRINTING_NOISE = 1e-6;
const ORDERS = [0.01, 30] as const;

/** From the last three of the levels, which run from coarse to fine; or from two and an order. */
export function richardson(levels: readonly Level[], assumedOrder?: number): Extrapolation {
  const [fine, middle, coarse] = levels.toReversed();
  const change = fine.value - middle.value;
  if (Math.abs(change) <= ROUND_OFF * Math.abs(fine.value)) return { behaviour: "unchanged" };
  const estimate = (behaviour: keyof typeof SAFETY, order: number): Extrapolation => {
    const remainder = change / ((middle.h / fine.h) ** order - 1);
    const band = SAFETY[behaviour] * Math.abs(remainder);
    const extrapolated = fine.value + remainder;
    return { behaviour, order, extrapolated, band, gci: band / Math.abs(fine.value) };
  };
  if (!coarse) {
    return assumedOrder! > 0 ? estimate("assumed", assumedOrder!) : { behaviour: "order unknown" };
  }
  const shrinkage = (middle.value - coarse.value) / change;
  // What the shrinkage would be if the error were exactly C hᵖ.
  const expected = (p: number): number =>
    ((coarse.h / middle.h) ** p - 1) / (1 - (fine.h / middle.h) ** p);
  if (shrinkage > expected(ORDERS[0])) {
    return estimate("monotone", invert(expected, shrinkage, ORDERS));
  }
  if (Math.abs(change) <= PRINTING_NOISE * Math.abs(fine.value)) return { behaviour: "unchanged" };
  return { behaviour: shrinkage < 0 ? "oscillating" : "diverging" };
}
