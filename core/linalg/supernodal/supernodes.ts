import type { BlockPattern } from "../block_sparse.ts";

/** The structure of L and Uᵀ, in blocks numbered by their place in the elimination. */
export interface Supernodes {
  /** The pattern's blocks in order of elimination, and each block's place in that order. */
  order: Int32Array;
  place: Int32Array;
  /** Supernode s is columns columnStart[s] to columnStart[s + 1] − 1; `owner` gives s back. */
  columnStart: Int32Array;
  owner: Int32Array;
  /** Its rows below the diagonal block, ascending, are rows[rowStart[s]..rowStart[s + 1]). */
  rowStart: Int32Array;
  rows: Int32Array;
  /** The unknowns in each column. */
  sizes: Int32Array;
}

/** Unknowns in a supernode of several blocks, at most: its strips then stay in the cache. */
const MAX_WIDTH = 128;
/** Up to this many rows are sorted faster by insertion. */
const FEW_ROWS = 48;

/** The inverse of a permutation. */
export function invertPermutation(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) inverse[permutation[i]] = i;
  return inverse;
}

/** Each column's parent in the elimination tree (Liu, 1986); a root's is the column count. */
function eliminationTree({ rowStart, columns }: BlockPattern, order: Int32Array): Int32Array {
  const count = order.length, place = invertPermutation(order);
  const parent = new Int32Array(count).fill(count), ancestor = parent.slice();
  for (let j = 0; j < count; j++) {
    for (let at = rowStart[order[j]]; at < rowStart[order[j] + 1]; at++) {
      for (let i = place[columns[at]]; i < j;) {
        const next = ancestor[i];
        ancestor[i] = j;
        if (next === count) parent[i] = j;
        i = next;
      }
    }
  }
  return parent;
}

/** An order with the same fill in which every subtree is contiguous. */
function postorder(order: Int32Array, parent: Int32Array): Int32Array {
  const count = order.length;
  const size = new Int32Array(count + 1).fill(1), end = new Int32Array(count + 1).fill(count);
  for (let j = 0; j < count; j++) size[parent[j]] += size[j];
  const result = new Int32Array(count);
  for (let j = count - 1; j >= 0; j--) {
    end[j] = end[parent[j]] - 1;
    end[parent[j]] -= size[j];
    result[end[j]] = order[j];
  }
  return result;
}

/**
 * Finds the factors' structure, grouping neighbouring columns that have nearly the same rows: a
 * column joins a supernode if that stores no more than `freeZeros` further zeros.
 */
export function findSupernodes(
  pattern: BlockPattern,
  fillOrder: Int32Array,
  blockSizes: Int32Array,
  freeZeros: number,
): Supernodes {
  const order = postorder(fillOrder, eliminationTree(pattern, fillOrder)),
    place = invertPermutation(order);
  const count = order.length, owner = new Int32Array(count);
  const sizes = order.map((block) => blockSizes[block]);
  const columnStart = [0], rowStart = [0], rows: number[] = [];
  // Finished supernodes wait, as linked lists, at the column of their first row.
  const firstChild = new Int32Array(count).fill(-1), nextChild = new Int32Array(count);
  // The rows of the open supernode, and for each row the last supernode that took it.
  const open = new Int32Array(count), takenBy = new Int32Array(count).fill(-1);
  let openCount = 0, current = 0, width = 0;

  const take = (row: number, column: number): void => {
    if (row <= column || takenBy[row] === current) return;
    takenBy[row] = current;
    open[openCount++] = row;
  };
  const takeColumn = (column: number): void => {
    const block = order[column];
    for (let at = pattern.rowStart[block]; at < pattern.rowStart[block + 1]; at++) {
      take(place[pattern.columns[at]], column);
    }
    for (let child = firstChild[column]; child >= 0; child = nextChild[child]) {
      for (let at = rowStart[child]; at < rowStart[child + 1]; at++) take(rows[at], column);
    }
  };
  const tryToExtend = (column: number): boolean => {
    if (takenBy[column] !== current || width + sizes[column] > MAX_WIDTH) return false;
    const before = openCount;
    takeColumn(column);
    let zeros = 0;
    for (let i = before; i < openCount; i++) zeros += width * sizes[open[i]];
    if (zeros <= freeZeros) return true;
    openCount = before;
    return false;
  };
  const close = (end: number): void => {
    const first = rows.length;
    if (openCount > FEW_ROWS) open.subarray(0, openCount).sort();
    for (let i = 0; i < openCount; i++) {
      if (open[i] < end) continue;
      let at = rows.length;
      for (; at > first && rows[at - 1] > open[i]; at--) rows[at] = rows[at - 1];
      rows[at] = open[i];
    }
    if (rows.length > first) {
      nextChild[current] = firstChild[rows[first]];
      firstChild[rows[first]] = current;
    }
    owner.fill(current++, columnStart.at(-1), end);
    columnStart.push(end);
    rowStart.push(rows.length);
    openCount = 0;
  };

  for (let column = 0; column < count;) {
    takeColumn(column);
    width = sizes[column++];
    while (column < count && tryToExtend(column)) width += sizes[column++];
    close(column);
  }
  return {
    order,
    place,
    owner,
    sizes,
    columnStart: new Int32Array(columnStart),
    rowStart: new Int32Array(rowStart),
    rows: new Int32Array(rows),
  };
}
