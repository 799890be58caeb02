import type { Arena } from "../kernels/arena.ts";
import { stripCount, triangleLength } from "../kernels/strips.ts";
import type { FactorLayout, SupernodeLayout } from "./factor_layout.ts";

/** A pivot below this fraction of its diagonal entry is nothing but rounding error. */
const SMALLEST_PIVOT = 1e-15;
/** The fraction that replaces it. */
const SAFE_PIVOT = 1e-8;

/** Cholesky factorisation of the 4×4 tile at `tile`, in place. False if it is not finite. */
function factorTile(v: Float64Array, tile: number, diagonal: Float64Array, slot: number): boolean {
  for (let j = 0; j < 4; j++) {
    const column = tile + 4 * j, entry = Math.abs(diagonal[slot + j]), pivot = v[column + j];
    if (!Number.isFinite(pivot)) return false;
    const reciprocal = 1 / Math.sqrt(pivot > SMALLEST_PIVOT * entry ? pivot : SAFE_PIVOT * entry);
    v[column + j] = reciprocal;
    for (let i = j + 1; i < 4; i++) {
      v[column + i] *= reciprocal;
      for (let k = j + 1; k <= i; k++) v[tile + 4 * k + i] -= v[column + i] * v[column + k];
    }
  }
  return true;
}

/**
 * A₁₁ = L₁₁L₁₁ᵀ in a supernode's triangle, strip by strip. `diagonal` holds the matrix's own
 * diagonal by slot. False if the result is not finite.
 */
export function factorTriangle(
  { reals, integers, kernels }: Arena,
  { rowTargets, columnTargets, swaps: record }: FactorLayout,
  { triangle, width, slot }: SupernodeLayout,
  diagonal: Float64Array,
): boolean {
  // Nothing is pivoted here, so the list of swaps is free to hold the record of one strip.
  for (let s = 0; s < stripCount(width); s++) {
    const strip = triangle + triangleLength(s), tile = strip + 16 * s;
    if (s > 0) {
      if (kernels.dividePanel(strip, record, 1, 4 * s, triangle, 0, 0) !== 0) return false;
      for (let i = 0; i < 4; i++) {
        integers[rowTargets + i] = tile + i;
        integers[columnTargets + i] = 4 * i;
      }
      kernels.subtractLowerProduct(strip, record, 1, 1, 4 * s, rowTargets, columnTargets, 1);
    }
    if (!factorTile(reals, tile, diagonal, slot + 4 * s)) return false;
  }
  return true;
}
