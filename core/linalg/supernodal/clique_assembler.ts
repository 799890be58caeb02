import type { Arena } from "../kernels/arena.ts";
import { RECORD_LENGTH, stripCount } from "../kernels/strips.ts";
import type { FactorLayout } from "./factor_layout.ts";
import { type BlockRows, forEachTarget, subtractSymmetric } from "./update_ancestors.ts";

/** Rows of A that are multiplied at once. */
const MAX_DEPTH = 128;

/** Adds dense symmetric matrices over cliques of groups straight into a factor's storage. */
export class CliqueAssembler {
  /** The end of its scratch space, which follows the layout's. */
  readonly bytes: number;
  /** Clique c owns entries start[c] to start[c + 1] − 1 of the next two lists. */
  private readonly start: Int32Array;
  /** Its groups' columns, ascending, and the first local unknown of each. */
  private readonly columns: Int32Array;
  private readonly firstLocals: Int32Array;
  private readonly unknownCounts: Int32Array;
  /** The selected columns of one clique, and their local unknowns. */
  private readonly selected: BlockRows;
  private readonly locals: Int32Array;
  /** Aᵀ as a panel, and its records. */
  private readonly panel: number;
  private readonly records: number;

  constructor(private readonly layout: FactorLayout, cliques: Int32Array[]) {
    const { place, sizes } = layout.supernodes;
    const start = this.start = new Int32Array(cliques.length + 1);
    cliques.forEach((clique, c) => start[c + 1] = start[c] + clique.length);
    const columns = this.columns = new Int32Array(start[cliques.length]);
    const firstLocals = this.firstLocals = new Int32Array(columns.length);
    this.unknownCounts = Int32Array.from(cliques, (clique, c) => {
      let local = 0;
      for (let i = 0; i < clique.length; i++) {
        const column = place[clique[i]];
        let at = start[c] + i;
        for (; at > start[c] && columns[at - 1] > column; at--) {
          columns[at] = columns[at - 1];
          firstLocals[at] = firstLocals[at - 1];
        }
        columns[at] = column;
        firstLocals[at] = local;
        local += sizes[column];
      }
      return local;
    });
    const strips = stripCount(this.unknownCounts.reduce((a, b) => Math.max(a, b), 0));
    this.selected = { rows: new Int32Array(4 * strips), from: 0, end: 0 };
    this.locals = new Int32Array(4 * strips);
    this.panel = layout.bytes / 8;
    this.records = 2 * (this.panel + 4 * strips * MAX_DEPTH);
    this.bytes = 4 * (this.records + RECORD_LENGTH * strips);
  }

  /** matrix += AᵀA */
  addGram(arena: Arena, clique: number, rows: Float64Array, rowCount: number): void {
    const n = this.unknownCount(clique), { panel, records, locals } = this, strips = stripCount(n);
    if (!(rows.length >= rowCount * n)) {
      throw new RangeError(`${rowCount} rows of ${n} do not fit in ${rows.length} values.`);
    }
    this.select(clique, 0);
    // The last strip is filled up with a repeated column, whose products are skipped.
    locals.fill(locals[n - 1], n, 4 * strips);
    for (let first = 0; first < rowCount; first += MAX_DEPTH) {
      const width = Math.min(MAX_DEPTH, rowCount - first);
      for (let s = 0; s < strips; s++) this.packStrip(arena, s, rows, first * n, n, width);
      subtractSymmetric(
        arena,
        this.layout,
        this.selected,
        { panel, records, strips, width },
        -1,
      );
    }
  }

  /** matrix += a symmetric matrix, given by its lower triangle, over the last local unknowns. */
  addTrailing(arena: Arena, clique: number, lower: Float64Array, size: number): void {
    const { reals, integers } = arena, { locals, layout } = this;
    const n = this.unknownCount(clique);
    if (!(size <= n && size * size <= lower.length)) {
      throw new RangeError(
        `A trailing block of size ${size} was given ${lower.length} values and ${n} unknowns.`,
      );
    }
    const count = this.select(clique, n - size);
    forEachTarget(integers, layout, this.selected, (left, right) => {
      for (let j = left; j < right; j++) {
        const column = integers[layout.columnTargets + j], b = locals[j];
        for (let i = j; i < count && b >= 0; i++) {
          const a = locals[i];
          if (a < 0) continue;
          reals[integers[layout.rowTargets + i] + column] +=
            lower[a > b ? a * size + b : b * size + a];
        }
      }
    });
  }

  private unknownCount(clique: number): number {
    const count = this.unknownCounts[clique];
    if (count !== undefined) return count;
    throw new RangeError(`There is no clique ${clique} among ${this.unknownCounts.length}.`);
  }

  /** Selects the groups that reach local unknown `first`, numbering from it. Counts the unknowns. */
  private select(clique: number, first: number): number {
    const { start, columns, firstLocals, selected, locals } = this;
    const { sizes } = this.layout.supernodes;
    let count = 0;
    selected.end = 0;
    for (let at = start[clique]; at < start[clique + 1]; at++) {
      const local = firstLocals[at] - first, size = sizes[columns[at]];
      if (local + size <= 0) continue;
      selected.rows[selected.end++] = columns[at];
      for (let i = 0; i < size; i++) locals[count++] = local + i;
    }
    return count;
  }

  /** Copies four columns of `depth` rows of A into strip s, leaving out zero rows at either end. */
  private packStrip(
    { reals, integers }: Arena,
    s: number,
    rows: Float64Array,
    from: number,
    n: number,
    depth: number,
  ): void {
    const { locals } = this;
    const a = locals[4 * s], b = locals[4 * s + 1], c = locals[4 * s + 2], d = locals[4 * s + 3];
    const isZero = (at: number): boolean =>
      rows[at + a] === 0 && rows[at + b] === 0 && rows[at + c] === 0 && rows[at + d] === 0;
    let first = 0, end = depth;
    while (first < end && isZero(from + first * n)) first++;
    while (first < end && isZero(from + (end - 1) * n)) end--;
    integers[this.records + RECORD_LENGTH * s] = first;
    integers[this.records + RECORD_LENGTH * s + 1] = end;
    let to = this.panel + 4 * (s * depth + first);
    for (let at = from + first * n; at < from + end * n; at += n, to += 4) {
      reals[to] = rows[at + a];
      reals[to + 1] = rows[at + b];
      reals[to + 2] = rows[at + c];
      reals[to + 3] = rows[at + d];
    }
  }
}
