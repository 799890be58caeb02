/** Which blocks a square matrix stores: compressed rows, structurally symmetric, with a diagonal. */
export interface BlockPattern {
  /** Row i owns entries rowStart[i] to rowStart[i + 1] − 1 of `columns`. */
  rowStart: Int32Array;
  /** Block columns, ascending within each row. */
  columns: Int32Array;
}

/** The pattern that holds the diagonal and couples every pair of blocks within each clique. */
export function patternFromCliques(
  blockCount: number,
  cliques: Iterable<ArrayLike<number>>,
): BlockPattern {
  const coupled = Array.from({ length: blockCount }, (_, row) => [row]);
  for (const clique of cliques) {
    for (let i = 0; i < clique.length; i++) {
      const row = coupled[clique[i]];
      if (!row) throw new RangeError(`A clique names block ${clique[i]} of ${blockCount}.`);
      for (let j = 0; j < clique.length; j++) if (j !== i) row.push(clique[j]);
    }
  }
  const rowStart = new Int32Array(blockCount + 1);
  const lastRow = new Int32Array(blockCount).fill(-1);
  const unsorted: number[] = [];
  coupled.forEach((candidates, row) => {
    for (const column of candidates) {
      if (lastRow[column] !== row) unsorted.push(column);
      lastRow[column] = row;
    }
    rowStart[row + 1] = unsorted.length;
  });
  // The pattern is its own transpose, and transposing sorts every row.
  const columns = new Int32Array(unsorted.length);
  const next = rowStart.slice();
  for (let row = 0; row < blockCount; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) columns[next[unsorted[at]]++] = row;
  }
  return { rowStart, columns };
}

/** The first place in the ascending run list[from..to) that holds `value` or more, or else `to`. */
export function lowerBound(list: Int32Array, value: number, from: number, to: number): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (list[middle] < value) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** A square sparse matrix of dense square blocks. */
export class BlockSparseMatrix {
  /** The blocks in pattern order, each row-major. */
  readonly values: Float64Array;

  constructor(readonly pattern: BlockPattern, readonly blockSize: number) {
    this.values = new Float64Array(pattern.columns.length * blockSize * blockSize);
  }

  /** Where block (row, column) starts in `values`. */
  offset(row: number, column: number): number {
    const { rowStart, columns } = this.pattern;
    const at = lowerBound(columns, column, rowStart[row], rowStart[row + 1]);
    if (at === rowStart[row + 1] || columns[at] !== column) {
      throw new RangeError(`Block (${row}, ${column}) is not in the matrix's pattern.`);
    }
    return at * this.blockSize * this.blockSize;
  }

  /** out = A x. The two vectors must not overlap. */
  multiply(x: Float64Array, out: Float64Array): void {
    const { values, blockSize: size, pattern: { rowStart, columns } } = this;
    for (let row = 0; row + 1 < rowStart.length; row++) {
      const end = rowStart[row + 1];
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let at = rowStart[row]; at < end; at++) {
          const entries = (at * size + i) * size, unknowns = columns[at] * size;
          for (let j = 0; j < size; j++) sum += values[entries + j] * x[unknowns + j];
        }
        out[row * size + i] = sum;
      }
    }
  }
}
