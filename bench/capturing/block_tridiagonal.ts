/** Block-tridiagonal systems, as one-dimensional DG gives them. */

/**
 * Each row holds `3 * block + 1` numbers: its entries for the previous, own and next block of
 * unknowns, then its right-hand side.
 */
export interface BlockTridiagonal {
  blocks: number;
  block: number;
  rows: Float64Array;
}

export function blockTridiagonal(blocks: number, block: number): BlockTridiagonal {
  return { blocks, block, rows: new Float64Array(blocks * block * (3 * block + 1)) };
}

/** Gauss-Jordan elimination, with pivoting, that turns one diagonal block into the identity. */
function reduceDiagonal({ block, rows }: BlockTridiagonal, first: number): void {
  const width = 3 * block + 1, end = first + block * width;
  for (let column = block, pivot = first; pivot < end; column++, pivot += width) {
    let best = pivot;
    for (let row = pivot + width; row < end; row += width) {
      if (Math.abs(rows[row + column]) > Math.abs(rows[best + column])) best = row;
    }
    const scale = 1 / rows[best + column];
    for (let k = column; k < width; k++) {
      const entry = rows[best + k];
      rows[best + k] = rows[pivot + k];
      rows[pivot + k] = entry * scale;
    }
    for (let row = first; row < end; row += width) {
      const factor = rows[row + column];
      if (row === pivot || factor === 0) continue;
      for (let k = column; k < width; k++) rows[row + k] -= factor * rows[pivot + k];
    }
  }
}

/** The block Thomas algorithm. It overwrites the system, and leaves the answer in `x`. */
export function solveBlockTridiagonal(system: BlockTridiagonal, x: Float64Array): void {
  const { blocks, block, rows } = system, width = 3 * block + 1;
  for (let b = 0; b < blocks; b++) {
    const first = b * block * width;
    for (let row = first; b > 0 && row < first + block * width; row += width) {
      for (let j = 0; j < block; j++) {
        const factor = rows[row + j], above = first + (j - block) * width + 2 * block;
        for (let k = 0; k < block; k++) rows[row + block + k] -= factor * rows[above + k];
        rows[row + 3 * block] -= factor * rows[above + block];
      }
    }
    reduceDiagonal(system, first);
  }
  for (let i = blocks * block - 1; i >= 0; i--) {
    const next = i - i % block + block, upper = i * width + 2 * block;
    let value = rows[upper + block];
    for (let k = 0; next < x.length && k < block; k++) value -= rows[upper + k] * x[next + k];
    x[i] = value;
  }
}
