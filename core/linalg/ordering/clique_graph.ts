// Graphs of blocks coupled within cliques, which never list all of a clique's pairs.

import type { BlockPattern } from "../block_sparse.ts";

/** Turns the count of row r's entries, at [r + 1], into where each row starts; and makes room. */
function rowsFromCounts(counts: Int32Array): BlockPattern & { next: Int32Array } {
  for (let row = 1; row < counts.length; row++) counts[row] += counts[row - 1];
  return { rowStart: counts, columns: new Int32Array(counts.at(-1)!), next: counts.slice() };
}

/** For each block, the cliques that hold it, ascending. */
export function cliquesOfBlocks(blockCount: number, cliques: Int32Array[]): BlockPattern {
  const counts = new Int32Array(blockCount + 1);
  for (const clique of cliques) for (let i = 0; i < clique.length; i++) counts[clique[i] + 1]++;
  const { rowStart, columns, next } = rowsFromCounts(counts);
  for (let c = 0; c < cliques.length; c++) {
    for (let i = 0, clique = cliques[c]; i < clique.length; i++) columns[next[clique[i]]++] = c;
  }
  return { rowStart, columns };
}

function firstEliminated(clique: Int32Array, place: Int32Array): number {
  let first = clique[0];
  for (let i = 1; i < clique.length; i++) if (place[clique[i]] < place[first]) first = clique[i];
  return first;
}

/**
 * Couples each clique's first block to be eliminated with the others, which gives the same factor
 * as coupling every pair. Rows are unsorted and may repeat a column.
 */
export function starPattern(cliques: Int32Array[], place: Int32Array): BlockPattern {
  const counts = new Int32Array(place.length + 1), firsts = new Int32Array(cliques.length);
  for (let c = 0; c < cliques.length; c++) {
    const clique = cliques[c];
    firsts[c] = firstEliminated(clique, place);
    counts[firsts[c] + 1] += clique.length;
    for (let i = 0; i < clique.length; i++) counts[clique[i] + 1]++;
  }
  const { rowStart, columns, next } = rowsFromCounts(counts);
  for (let c = 0; c < cliques.length; c++) {
    for (let i = 0, clique = cliques[c]; i < clique.length; i++) {
      columns[next[firsts[c]]++] = clique[i];
      columns[next[clique[i]]++] = firsts[c];
    }
  }
  return { rowStart, columns };
}
