// Graphs of blocks coupled within cliques, which never list all of a clique's pairs.

import type { BlockPattern } from "../block_sparse.ts";

/** Compressed rows from a function that reports the same entries each time it is called. */
function compress(
  rowCount: number,
  report: (add: (row: number, column: number) => void) => void,
): BlockPattern {
  const rowStart = new Int32Array(rowCount + 1);
  report((row) => rowStart[row + 1]++);
  for (let row = 0; row < rowCount; row++) rowStart[row + 1] += rowStart[row];
  const columns = new Int32Array(rowStart[rowCount]), next = rowStart.slice();
  report((row, column) => columns[next[row]++] = column);
  return { rowStart, columns };
}

/** For each block, the cliques that hold it, ascending. */
export function cliquesOfBlocks(blockCount: number, cliques: Int32Array[]): BlockPattern {
  return compress(blockCount, (add) => {
    cliques.forEach((clique, c) => {
      for (let i = 0; i < clique.length; i++) add(clique[i], c);
    });
  });
}

/**
 * Couples each clique's first block to be eliminated with the others, which gives the same factor
 * as coupling every pair. Rows are unsorted and may repeat a column.
 */
export function starPattern(cliques: Int32Array[], place: Int32Array): BlockPattern {
  return compress(place.length, (add) => {
    for (const clique of cliques) {
      let first = clique[0];
      for (let i = 1; i < clique.length; i++) {
        if (place[clique[i]] < place[first]) first = clique[i];
      }
      for (let i = 0; i < clique.length; i++) {
        add(first, clique[i]);
        add(clique[i], first);
      }
    }
  });
}
