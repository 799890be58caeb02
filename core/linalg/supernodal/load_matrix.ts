import { type BlockSparseMatrix, lowerBound } from "../block_sparse.ts";
import { NEGLIGIBLE, rowOffset } from "../kernels/strips.ts";
import type { FactorLayout } from "./factor_layout.ts";

const bits = new DataView(new ArrayBuffer(8));

/** The power of two that brings a positive number into [1, 2). Scaling by it is exact. */
function normaliser(value: number): number {
  bits.setFloat64(0, value);
  bits.setUint32(0, 0x7fe00000 - (bits.getUint32(0) & 0x7ff00000));
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** Finds scales that give a block row's rows 1-norms near one. False if one is zero or not finite. */
function findScales(matrix: BlockSparseMatrix, row: number, scales: Float64Array): boolean {
  const { values, blockSize: size, pattern: { rowStart } } = matrix;
  for (let i = 0; i < size; i++) {
    let norm = 0;
    for (let block = rowStart[row]; block < rowStart[row + 1]; block++) {
      const from = (block * size + i) * size;
      let part = 0;
      for (let j = 0; j < size; j++) part += Math.abs(values[from + j]);
      norm += part;
    }
    if (!(norm > 0 && norm < Infinity)) return false;
    scales[row * size + i] = normaliser(norm);
  }
  return true;
}

/** Copies one stored block, of the given block row, to its square or its panel of L or Uᵀ. */
function loadBlock(
  matrix: BlockSparseMatrix,
  row: number,
  block: number,
  layout: FactorLayout,
  reals: Float64Array,
  scales: Float64Array,
): void {
  const { values, blockSize: size } = matrix;
  const { place, owner, columnStart, rowStart, rows } = layout.supernodes;
  const p = place[row], q = place[matrix.pattern.columns[block]];
  const inUpper = owner[p] < owner[q], inSquare = owner[p] === owner[q];
  const down = inUpper ? q : p, across = inUpper ? p : q;
  const s = owner[across], { width, square, panel } = layout.nodes[s];
  const top = size *
    (inSquare
      ? down - columnStart[s]
      : lowerBound(rows, down, rowStart[s], rowStart[s + 1]) - rowStart[s]);
  const left = (inSquare ? square : panel) + (inUpper ? layout.factorShift : 0) +
    4 * size * (across - columnStart[s]);
  const step = inUpper ? size : 1, scaleStep = inUpper ? 1 : 0;
  for (let i = 0; i < size; i++) {
    let from = block * size * size + (inUpper ? i : i * size);
    let scale = row * size + (inUpper ? 0 : i);
    const to = left + rowOffset(top + i, width);
    for (let j = 0; j < size; j++, from += step, scale += scaleStep) {
      const value = values[from] * scales[scale];
      if (Math.abs(value) >= NEGLIGIBLE) reals[to + 4 * j] = value;
    }
  }
}

/**
 * Fills the factors' storage with the matrix, its rows scaled so that pivots can be compared, and
 * writes those scales. False if a row is zero or not finite.
 */
export function loadMatrix(
  matrix: BlockSparseMatrix,
  layout: FactorLayout,
  reals: Float64Array,
  scales: Float64Array,
): boolean {
  const { rowStart } = matrix.pattern;
  reals.fill(0, layout.lower, layout.bytes / 8);
  for (let row = 0; row + 1 < rowStart.length; row++) {
    if (!findScales(matrix, row, scales)) return false;
    for (let block = rowStart[row]; block < rowStart[row + 1]; block++) {
      loadBlock(matrix, row, block, layout, reals, scales);
    }
  }
  return true;
}
