import type { FactorLayout } from "./factor_layout.ts";
import type { Workspace } from "./kernels.ts";
import { RECORD_LENGTH, rowOffset, SKIP, stripCount } from "./strips.ts";

/**
 * Lists where the rows of supernode s, from its block row `from` on, lie in the square and the
 * panel of the supernode that owns that row. Returns the first of them that is in the panel.
 */
function listTargets(integers: Int32Array, layout: FactorLayout, s: number, from: number): number {
  const { blockSize, rowTargets, columnTargets } = layout;
  const { rows, rowStart, columnStart, owner } = layout.supernodes;
  const t = owner[rows[from]], { square, panel, width } = layout.nodes[t];
  const end = rowStart[s + 1];
  let at = from, row = (from - rowStart[s]) * blockSize;
  for (let i = row & ~3; i < row; i++) {
    integers[rowTargets + i] = integers[columnTargets + i] = SKIP;
  }
  for (; at < end && rows[at] < columnStart[t + 1]; at++) {
    const first = (rows[at] - columnStart[t]) * blockSize;
    for (let i = first; i < first + blockSize; i++, row++) {
      integers[rowTargets + row] = square + rowOffset(i, width);
      integers[columnTargets + row] = 4 * i;
    }
  }
  const split = at;
  for (let i = row; i & 3; i++) integers[columnTargets + i] = SKIP;
  for (let match = rowStart[t]; at < end; at++) {
    while (rows[match] < rows[at]) match++;
    const first = (match - rowStart[t]) * blockSize;
    for (let i = first; i < first + blockSize; i++, row++) {
      integers[rowTargets + row] = panel + rowOffset(i, width);
    }
  }
  for (; row & 3; row++) integers[rowTargets + row] = SKIP;
  return split;
}

/** A₂₂ −= L₂₁U₁₂ for supernode s, straight into the later supernodes that hold A₂₂. */
export function updateAncestors(
  { integers, kernels }: Workspace,
  layout: FactorLayout,
  s: number,
): void {
  const { blockSize, rowTargets, columnTargets, factorShift, recordShift } = layout;
  const { rowStart } = layout.supernodes;
  const { panel, records, strips, width } = layout.nodes[s];
  // Rows from `top` on of one factor, times rows left..right of the other: side 0 is L, 1 is Uᵀ.
  const subtract = (side: number, top: number, left: number, right: number): void => {
    const a = top >> 2, b = left >> 2;
    kernels.subtractProduct(
      panel + side * factorShift + 4 * width * a,
      records + side * recordShift + RECORD_LENGTH * a,
      strips - a,
      panel + (1 - side) * factorShift + 4 * width * b,
      records + (1 - side) * recordShift + RECORD_LENGTH * b,
      stripCount(right) - b,
      width,
      rowTargets + 4 * a,
      columnTargets + 4 * b,
      side * factorShift,
    );
  };
  for (let from = rowStart[s]; from < rowStart[s + 1];) {
    const split = listTargets(integers, layout, s, from);
    const left = (from - rowStart[s]) * blockSize, right = (split - rowStart[s]) * blockSize;
    subtract(0, left, left, right);
    for (let i = right & ~3; i < right; i++) integers[rowTargets + i] = SKIP;
    if (split < rowStart[s + 1]) subtract(1, right, left, right);
    from = split;
  }
}
