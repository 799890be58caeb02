// The storage that the kernels work on.
//
// A *panel* is a tall dense matrix of even width, cut into *strips* of four rows. A strip is stored
// column by column, four numbers each, so that products and triangular solves all read it in one
// pass with no repacking. Each strip has a *record* of integers: the even-aligned range of columns
// outside which it is zero, and the places of its four rows in the solve's work vector.
//
// A *triangle* is a lower triangular matrix in strips that stop at the diagonal: strip i holds
// 4(i + 1) columns, and the diagonal is stored as reciprocals. (Inverting whole 4×4 tiles would
// shorten the solves a little, but ruins them on stiff matrices.)

/** Integers in a strip's record: first column, end column, then its four rows. */
export const RECORD_LENGTH = 6;
/** Where the rows start in a record. */
export const RECORD_ROWS = 2;
/** Marks a row or column of a product that is not to be stored. */
export const SKIP = -1;
/** Factor entries below this become zero, so that no product of two is denormal. */
export const NEGLIGIBLE = 1e-100;

/** How many strips hold this many rows. */
export function stripCount(rows: number): number {
  return (rows + 3) >> 2;
}

/** Where a row's first entry lies in a panel; each next entry is four further. */
export function rowOffset(row: number, width: number): number {
  return (row & ~3) * width + (row & 3);
}

/** How many numbers the first few strips of a triangle hold. */
export function triangleLength(strips: number): number {
  return 8 * strips * (strips + 1);
}

/** Where a row's first entry lies in a triangle; each next entry is four further. */
export function triangleRowOffset(row: number): number {
  return triangleLength(row >> 2) + (row & 3);
}

/** A family of indexed blocks (indexed_blocks.ts), the vectors x and y, and room for one row. */
export type BlockArguments = [
  matrix: number,
  blocks: number,
  rows: number,
  columns: number,
  stride: number,
  rowList: number,
  columnList: number,
  x: number,
  y: number,
  scratch: number,
];

/**
 * The dense operations. Matrices, panels, triangles and vectors are named by their index
 * in a workspace's `reals`; records, lists and tables by their index in its `integers`.
 */
export interface Kernels {
  /** C = A B, for row-major matrices. */
  multiply(a: number, b: number, c: number, rows: number, depth: number, columns: number): void;
  /** y += A x, adding up a row's even and odd columns apart. */
  addBlockProduct(...given: BlockArguments): void;
  /** y += Aᵀx */
  addBlockTransposeProduct(...given: BlockArguments): void;
  /** panel[i, j] −= multipliers[i] · pivotRow[4j], for columns j from `from` on. */
  eliminate(
    panel: number,
    strips: number,
    width: number,
    from: number,
    pivotRow: number,
    multipliers: number,
  ): void;
  /**
   * Swaps the listed pairs of columns, sets panel ← panel · triangle⁻ᵀ, and records each strip's
   * range. Returns zero if the result is finite, and otherwise NaN.
   */
  dividePanel(
    panel: number,
    records: number,
    strips: number,
    width: number,
    triangle: number,
    swaps: number,
    swapCount: number,
  ): number;
  /** reals[shift + rowTargets[i] + columnTargets[j]] −= (A Bᵀ)[i, j], unless a target is SKIP. */
  subtractProduct(
    a: number,
    aRecords: number,
    aStrips: number,
    b: number,
    bRecords: number,
    bStrips: number,
    width: number,
    rowTargets: number,
    columnTargets: number,
    shift: number,
  ): void;
  /**
   * reals[rowTargets[i] + columnTargets[j]] −= sign · (A Aᵀ)[i, j], for j ≤ i in the first
   * `bStrips` strips, unless a target is SKIP.
   */
  subtractLowerProduct(
    a: number,
    aRecords: number,
    aStrips: number,
    bStrips: number,
    width: number,
    rowTargets: number,
    columnTargets: number,
    sign: number,
  ): void;
  /**
   * x ← T⁻¹x for a sparse lower triangular T, stored as a triangle and a panel for each supernode.
   * `table` lists each supernode's width and its panel's number of strips.
   */
  forward(table: number, supernodes: number, factor: number, records: number, x: number): void;
  /** x ← T⁻ᵀx. It runs last to first, so each argument names the end of its array. */
  backward(table: number, supernodes: number, factor: number, records: number, x: number): void;
}
