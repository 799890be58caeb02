/** What the plain and the SIMD kernels both implement. strips.ts describes their storage. */

/**
 * Row-major blocks A that follow one another, the list of their rows, and a vector x. Unless `norms`
 * is SKIP it lists a real for each block, which is passed over if that is zero.
 */
export type BlockArguments = [
  matrix: number,
  blocks: number,
  rows: number,
  columns: number,
  stride: number,
  norms: number,
  rowList: number,
  x: number,
];

/**
 * The dense operations. Matrices, panels, triangles and vectors are named by their index
 * in an arena's `reals`; records, lists and tables by their index in its `integers`.
 */
export interface Kernels {
  /** C = A B, for row-major matrices. */
  multiply(a: number, b: number, c: number, rows: number, depth: number, columns: number): void;
  clear(at: number, length: number): void;
  /** reals[to + rowList[i] + columnList[j]] += scale · A[i, j], for a row-major A at `from`. */
  addScattered(
    from: number,
    rows: number,
    columns: number,
    rowList: number,
    columnList: number,
    to: number,
    scale: number,
  ): void;
  /** y += A x, adding up a row's even and odd columns apart. `scratch` has room for one row. */
  addBlockProducts(
    ...given: [...BlockArguments, columnList: number, y: number, scratch: number]
  ): void;
  /** Writes each Aᵀx from `to` on, in room for an even count. */
  blockTransposeProducts(...given: [...BlockArguments, to: number]): void;
  /**
   * Writes the tiles of A Aᵀ for a panel A, whose columns are at most 32 groups of `groupSize`. It
   * skips the groups that are zero in a strip, and `masks` has room for an integer a strip.
   */
  gram(
    panel: number,
    strips: number,
    groups: number,
    groupSize: number,
    masks: number,
    tiles: number,
  ): void;
  /**
   * reals[rowTargets[i] + columnTargets[j]] += T[i, j], for j ≤ i in the first `columnStrips`
   * columns of tiles, unless a target is SKIP.
   */
  addTiles(
    tiles: number,
    strips: number,
    columnStrips: number,
    rowTargets: number,
    columnTargets: number,
  ): void;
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
   * reals[rowTargets[i] + columnTargets[j]] −= (A Aᵀ)[i, j], for j ≤ i in the first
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
  ): void;
  /**
   * x ← T⁻¹x for a sparse lower triangular T, stored as a triangle and a panel for each supernode.
   * `table` lists each supernode's width and its panel's number of strips. A supernode whose
   * part of x is zero is passed over, so a right side with few entries costs little.
   */
  forward(table: number, supernodes: number, factor: number, records: number, x: number): void;
  /** x ← T⁻ᵀx. It runs last to first, so each argument names the end of its array. */
  backward(table: number, supernodes: number, factor: number, records: number, x: number): void;
}
