/**
 * The terms of a matrix that is a sum over cliques. Each clique's dense symmetric term is kept by
 * itself, in tiles (kernels/strips.ts), with its unknowns in their order of elimination.
 */
import type { Arena } from "../kernels/arena.ts";
import { type ArenaMap, type Scratch, scratchOf } from "../kernels/arena_map.ts";
import { rowOffset, stripCount, tilesLength } from "../kernels/strips.ts";
import type { Supernodes } from "../supernodal/supernodes.ts";

/** In a clique, stands for a group of this many unknowns that the matrix leaves out. */
export const omitted = (size: number): number => -size;

/** Each term is AᵀA, for an A of this many rows. They tend to be zero `together` at a time. */
export interface TermShape {
  rows: number;
  together: number;
}

export interface CliqueTiles {
  /** Clique c has the columns columns[start[c]..start[c + 1]), ascending. */
  start: Int32Array;
  columns: Int32Array;
  /** Its local unknowns' places in that order, from ranks[rankStart[c]] on; −1 if omitted. */
  rankStart: Int32Array;
  ranks: Int32Array;
  /** Its strips, and where its tiles lie. */
  strips: Int32Array;
  tiles: Int32Array;
  /** The rows of A, as `gram` groups them. */
  groups: number;
  groupSize: number;
  /** Aᵀ as a panel, with a spare strip for what is omitted; and three lists of `listLength`. */
  panel: Scratch;
  lists: Scratch;
  listLength: number;
}

/** The bits of a mask. */
const MOST_GROUPS = 32;

/** Lists the places of a clique's groups in `out`, ascending from `first` on. */
function sortPlaces(clique: Int32Array, place: Int32Array, out: Int32Array, first: number): void {
  for (let i = 0, end = first; i < clique.length; i++) {
    if (clique[i] < 0) continue;
    const column = place[clique[i]];
    let at = end++;
    for (; at > first && out[at - 1] > column; at--) out[at] = out[at - 1];
    out[at] = column;
  }
}

export function planTiles(
  map: ArenaMap,
  { place, sizes }: Supernodes,
  cliques: Int32Array[],
  { rows, together }: TermShape,
): CliqueTiles {
  const count = cliques.length, start = new Int32Array(count + 1), rankStart = start.slice();
  for (let c = 0; c < count; c++) {
    let kept = 0, unknowns = 0;
    for (let i = 0, clique = cliques[c]; i < clique.length; i++) {
      if (clique[i] >= 0) kept++;
      unknowns += clique[i] < 0 ? -clique[i] : sizes[place[clique[i]]];
    }
    start[c + 1] = start[c] + kept, rankStart[c + 1] = rankStart[c] + unknowns;
  }
  const columns = new Int32Array(start[count]), ranks = new Int32Array(rankStart[count]).fill(-1);
  const strips = new Int32Array(count), tiles = new Int32Array(count);
  const firstRank = new Int32Array(sizes.length);
  let widest = 0;
  for (let c = 0; c < count; c++) {
    const clique = cliques[c];
    let unknowns = 0;
    sortPlaces(clique, place, columns, start[c]);
    for (let at = start[c]; at < start[c + 1]; at++) {
      firstRank[columns[at]] = unknowns;
      unknowns += sizes[columns[at]];
    }
    for (let i = 0, at = rankStart[c]; i < clique.length; i++) {
      if (clique[i] < 0) at -= clique[i];
      else {
        const column = place[clique[i]], first = firstRank[column];
        for (let k = 0, size = sizes[column]; k < size; k++) ranks[at++] = first + k;
      }
    }
    strips[c] = stripCount(unknowns);
    tiles[c] = map.reserve(tilesLength(strips[c], strips[c]));
    widest = Math.max(widest, rankStart[c + 1] - rankStart[c]);
  }
  const groupSize = together * Math.max(1, Math.ceil(rows / together / MOST_GROUPS));
  const groups = Math.max(1, Math.ceil(rows / groupSize)), listLength = Math.max(widest, rows);
  const panel = map.scratch(4 * (stripCount(widest) + 1) * groups * groupSize);
  const lists = map.scratch(3 * listLength / 2);
  return {
    start,
    columns,
    rankStart,
    ranks,
    strips,
    tiles,
    groups,
    groupSize,
    panel,
    lists,
    listLength,
  };
}

/** Writes cliques' terms on one thread: `begin`, `addRows` for each block of A, and `finish`. */
export class TermWriter {
  private readonly panel: number;
  private readonly depth: number;
  private readonly rowList: number;
  private readonly columnList: number;
  private readonly masks: number;
  private clique = 0;

  constructor(private readonly plan: CliqueTiles, private readonly arena: Arena, thread: number) {
    this.panel = scratchOf(plan.panel, thread);
    this.depth = plan.groups * plan.groupSize;
    this.rowList = 2 * scratchOf(plan.lists, thread);
    this.columnList = this.rowList + plan.listLength;
    this.masks = this.columnList + plan.listLength;
  }

  /** A ← 0 */
  begin(clique: number): void {
    const { rankStart, ranks, strips } = this.plan, { integers, kernels } = this.arena;
    const spare = 4 * strips[clique];
    this.clique = clique;
    kernels.clear(this.panel, spare * this.depth);
    for (let at = rankStart[clique], to = this.columnList; at < rankStart[clique + 1]; at++) {
      integers[to++] = rowOffset(ranks[at] < 0 ? spare : ranks[at], this.depth);
    }
  }

  /** Adds a multiple of the arena's row-major block at `from` to some rows, and a run of columns. */
  addRows(
    from: number,
    rows: Int32Array,
    firstColumn: number,
    columns: number,
    scale: number,
  ): void {
    const { rowList, arena: { integers, kernels } } = this, list = this.columnList + firstColumn;
    for (let i = 0; i < rows.length; i++) integers[rowList + i] = 4 * rows[i];
    kernels.addScattered(from, rows.length, columns, rowList, list, this.panel, scale);
  }

  /**
   * The term ← AᵀA, plus a symmetric matrix over the clique's last `size` local unknowns. That lies
   * in the arena at `trailing`, row-major, and only its lower triangle is read.
   */
  finish(trailing: number, size: number): void {
    const { clique, plan: { groups, groupSize, ranks, rankStart }, arena: { reals, kernels } } =
      this;
    const strips = this.plan.strips[clique], tiles = this.plan.tiles[clique];
    kernels.gram(this.panel, strips, groups, groupSize, this.masks, tiles);
    for (let i = 0, first = rankStart[clique + 1] - size; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        const row = Math.max(ranks[first + i], ranks[first + j]);
        const column = Math.min(ranks[first + i], ranks[first + j]), t = column >> 2;
        if (column < 0) continue;
        const tile = tiles + tilesLength(strips, t) + 16 * ((row >> 2) - t);
        reals[tile + 4 * (column & 3) + (row & 3)] += reals[trailing + i * size + j];
      }
    }
  }
}
