/**
 * The order of a factorisation's work. It depends on the pattern alone, and not on the number of
 * threads, so every sum is taken in one order.
 */
import type { FactorLayout } from "../supernodal/factor_layout.ts";
import type { Supernodes } from "../supernodal/supernodes.ts";

/** The supernodes `first` to `end` − 1. */
export interface Span {
  first: number;
  end: number;
}

/** The elimination tree, cut into *branches* that need nothing from each other, and the *trunk*. */
export interface Tree {
  /** The largest first. */
  branches: Span[];
  /** Each after all that it needs, and beside those that it does not. */
  trunk: number[];
}

/** No branch holds more than this share of the factor. */
const BRANCH_SHARE = 1 / 6;

export function cutTree({ nodes, supernodes: { rows, rowStart, owner } }: FactorLayout): Tree {
  const count = nodes.length,
    weights = new Float64Array(count + 1),
    levels = new Int32Array(count + 1);
  const parentOf = (s: number): number =>
    rowStart[s] < rowStart[s + 1] ? owner[rows[rowStart[s]]] : count;
  nodes.forEach(({ width, strips }, s) => {
    weights[s] += width * (width / 2 + 4 * strips);
    weights[parentOf(s)] += weights[s];
    levels[parentOf(s)] = Math.max(levels[parentOf(s)], levels[s] + 1);
  });
  const limit = BRANCH_SHARE * weights[count], trunk: number[] = [];
  const branches: (Span & { weight: number })[] = [];
  // In postorder a subtree ends at its root, and starts after the root or trunk node before it.
  for (let s = 0, first = 0; s < count; s++) {
    const last = branches.at(-1), weight = weights[s];
    if (weight > limit) trunk.push(s);
    else if (weights[parentOf(s)] <= limit) continue;
    else if (last?.end === first && last.weight + weight <= limit) {
      last.end = s + 1, last.weight += weight;
    } else branches.push({ first, end: s + 1, weight });
    first = s + 1;
  }
  return {
    branches: branches.sort((a, b) => b.weight - a.weight),
    trunk: trunk.sort((a, b) => levels[a] - levels[b]),
  };
}

/** What each supernode takes from some sources, which are cliques or earlier supernodes. */
export interface Updates {
  /** Source s has the ascending block rows rows[rowStart[s]..rowStart[s + 1]). */
  rowStart: Int32Array;
  rows: Int32Array;
  /** Supernode t takes updates start[t] to start[t + 1] − 1, in the order of their sources. */
  start: Int32Array;
  source: Int32Array;
  /** The source's first row that is a column of the supernode: in `rows`, and counted in unknowns. */
  from: Int32Array;
  offset: Int32Array;
}

export function listUpdates(
  { columnStart, owner, sizes }: Supernodes,
  rowStart: Int32Array,
  rows: Int32Array,
): Updates {
  const start = new Int32Array(columnStart.length), sources = rowStart.length - 1;
  for (let s = 0; s < sources; s++) {
    for (let at = rowStart[s], target = -1; at < rowStart[s + 1]; at++) {
      if (owner[rows[at]] !== target) start[(target = owner[rows[at]]) + 1]++;
    }
  }
  for (let t = 1; t < start.length; t++) start[t] += start[t - 1];
  const next = start.slice(), count = start.at(-1)!;
  const source = new Int32Array(count),
    from = new Int32Array(count),
    offset = new Int32Array(count);
  for (let s = 0; s < sources; s++) {
    for (let at = rowStart[s], unknowns = 0, target = -1; at < rowStart[s + 1]; at++) {
      if (owner[rows[at]] !== target) {
        const k = next[target = owner[rows[at]]]++;
        source[k] = s, from[k] = at, offset[k] = unknowns;
      }
      unknowns += sizes[rows[at]];
    }
  }
  return { rowStart, rows, start, source, from, offset };
}
