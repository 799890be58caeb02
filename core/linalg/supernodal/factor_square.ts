import type { Arena } from "../kernels/arena.ts";
import { NEGLIGIBLE, rowOffset, stripCount, triangleRowOffset } from "../kernels/strips.ts";
import type { FactorLayout, SupernodeLayout } from "./factor_layout.ts";

/** Rows are scaled to norm one, so a smaller pivot is nothing but rounding error. */
const SMALLEST_PIVOT = 1e-15;

/** The row, from k on, with the largest entry in column k; or −1 if none can be a pivot. */
function findPivot(reals: Float64Array, { square, width }: SupernodeLayout, k: number): number {
  let best = -1, largest = SMALLEST_PIVOT;
  for (let i = k; i < width; i++) {
    const magnitude = Math.abs(reals[square + rowOffset(i, width) + 4 * k]);
    if (magnitude > largest) {
      best = i;
      largest = magnitude;
    }
  }
  return best;
}

function swapRows(reals: Float64Array, a: number, b: number, width: number): void {
  for (let j = 0; j < 4 * width; j += 4) {
    const kept = reals[a + j];
    reals[a + j] = reals[b + j];
    reals[b + j] = kept;
  }
}

/** One step of Gaussian elimination, leaving the multipliers in column k. */
function eliminateColumn(
  { reals, kernels }: Arena,
  { square, width }: SupernodeLayout,
  k: number,
  multipliers: number,
): void {
  const pivotRow = square + rowOffset(k, width), reciprocal = 1 / reals[pivotRow + 4 * k];
  const top = (k + 1) & ~3, strips = stripCount(width - top);
  for (let i = top; i < top + 4 * strips; i++) {
    const at = square + rowOffset(i, width) + 4 * k;
    if (i > k) reals[at] = Math.abs(reals[at]) < NEGLIGIBLE ? 0 : reals[at] * reciprocal;
    reals[multipliers + i] = i > k ? reals[at] : 0;
  }
  kernels.eliminate(square + top * width, strips, width, k + 1, pivotRow, multipliers + top);
}

/** Copies the factored square into the triangles of L and Uᵀ. False if it is not finite. */
function packTriangles(reals: Float64Array, node: SupernodeLayout, upperShift: number): boolean {
  const { square, width, triangle } = node;
  let check = 0;
  for (let i = 0; i < width; i++) {
    const to = triangle + triangleRowOffset(i), row = square + rowOffset(i, width);
    for (let j = 0; j <= i; j++) {
      const lower = reals[row + 4 * j], upper = reals[square + rowOffset(j, width) + 4 * i];
      reals[to + 4 * j] = j < i ? lower : 1;
      reals[to + 4 * j + upperShift] = j < i ? upper : 1 / upper;
      check += 0 * (lower + upper); // NaN, once any entry is not finite.
    }
  }
  return check === 0;
}

/**
 * Factors a supernode's diagonal block, P A₁₁ = L₁₁U₁₁, with partial pivoting. Lists the pairs of
 * rows swapped at `layout.swaps` and returns their number, or −1 if the block is singular.
 */
export function factorSquare(
  arena: Arena,
  layout: FactorLayout,
  node: SupernodeLayout,
): number {
  const { reals, integers } = arena;
  const { square, width, unknowns } = node;
  if (unknowns < width) reals[square + rowOffset(unknowns, width) + 4 * unknowns] = 1;
  let swapCount = 0;
  for (let k = 0; k < unknowns; k++) {
    const pivot = findPivot(reals, node, k);
    if (pivot < 0) return -1;
    if (pivot !== k) {
      swapRows(reals, square + rowOffset(k, width), square + rowOffset(pivot, width), width);
      integers[layout.swaps + 2 * swapCount] = k;
      integers[layout.swaps + 2 * swapCount++ + 1] = pivot;
    }
    if (k + 1 < unknowns) eliminateColumn(arena, node, k, layout.multipliers);
  }
  return packTriangles(reals, node, layout.factorShift) ? swapCount : -1;
}
