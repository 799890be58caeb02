import type { Arena } from "../kernels/arena.ts";
import { toCacheLine } from "../kernels/arena_map.ts";
import { RECORD_LENGTH, RECORD_ROWS, stripCount, triangleLength } from "../kernels/strips.ts";
import type { Supernodes } from "./supernodes.ts";

/** Where one supernode's parts lie in the arena (see kernels/strips.ts). */
export interface SupernodeLayout {
  /** Its unknowns, and that count made even by one more of the identity's. */
  unknowns: number;
  width: number;
  /** The strips of its panel. */
  strips: number;
  /** Its first place in the work vector. */
  slot: number;
  /** The panel in which its diagonal block is summed and factored, unless symmetric. */
  square: number;
  /** Its triangle, panel and records in L. Those in Uᵀ are a fixed shift further on. */
  triangle: number;
  panel: number;
  records: number;
}

/**
 * Where everything lies in the arena of one sparse factorisation. A symmetric one has no
 * squares, and its Uᵀ is L itself: the shifts between them are zero.
 */
export class FactorLayout {
  readonly nodes: SupernodeLayout[] = [];
  /** Each unknown's place in the work vector, before pivoting. The last place is always zero. */
  readonly slots: Int32Array;
  readonly slotCount: number;
  /** The first unknown of each column within its supernode, and of each row within its panel. */
  readonly columnOffsets: Int32Array;
  readonly rowOffsets: Int32Array;
  /** And of each column in the work vector. */
  private readonly columnSlots: Int32Array;
  readonly flops: number = 0;
  readonly bytes: number;

  // In the integers: the solves' table, three scratch lists, and the records of L, then of Uᵀ.
  readonly table = 0;
  readonly swaps: number;
  readonly rowTargets: number;
  readonly columnTargets: number;
  readonly records: number;
  readonly recordLength: number;
  readonly recordShift: number;
  // In the reals: a scratch column, the work vector, L, Uᵀ, and the squares.
  readonly multipliers: number;
  readonly vector: number;
  readonly lower: number;
  readonly factorLength: number;
  readonly factorShift: number;

  constructor(readonly supernodes: Supernodes, readonly symmetric: boolean) {
    const { columnStart, rowStart, rows, sizes } = supernodes, sides = symmetric ? 1 : 2;
    let slot = 0, square = 0, triangle = 0, records = 0, tallest = 0;
    this.columnOffsets = new Int32Array(sizes.length);
    this.columnSlots = new Int32Array(sizes.length);
    this.rowOffsets = new Int32Array(rows.length);
    for (let s = 0; s + 1 < columnStart.length; s++) {
      let unknowns = 0, height = 0;
      for (let column = columnStart[s]; column < columnStart[s + 1]; column++) {
        this.columnOffsets[column] = unknowns;
        this.columnSlots[column] = slot + unknowns;
        unknowns += sizes[column];
      }
      for (let at = rowStart[s]; at < rowStart[s + 1]; at++) {
        this.rowOffsets[at] = height;
        height += sizes[rows[at]];
      }
      const width = unknowns + unknowns % 2, strips = stripCount(height), top = stripCount(width);
      const panel = triangle + triangleLength(top);
      this.nodes.push({ unknowns, width, strips, slot, square, triangle, panel, records });
      slot += 4 * top;
      records += RECORD_LENGTH * strips;
      if (!symmetric) square += 4 * top * width;
      triangle = panel + 4 * strips * width;
      tallest = Math.max(tallest, 4 * strips + 4 * top);
      this.flops += sides * unknowns * (unknowns * unknowns / 3 + (unknowns + height) * height);
    }
    this.slots = this.listSlots();
    this.slotCount = slot + 1;
    this.swaps = 2 * this.nodes.length;
    this.rowTargets = this.swaps + 2 * tallest;
    this.columnTargets = this.rowTargets + tallest;
    this.records = this.columnTargets + tallest;
    this.recordLength = records;
    this.recordShift = (sides - 1) * records;
    this.multipliers = toCacheLine((this.records + sides * records) / 2);
    this.vector = toCacheLine(this.multipliers + tallest);
    this.lower = toCacheLine(this.vector + this.slotCount);
    this.factorLength = triangle;
    this.factorShift = (sides - 1) * triangle;
    this.bytes = 8 * (this.lower + sides * triangle + square);
    for (const node of this.nodes) {
      node.triangle += this.lower;
      node.panel += this.lower;
      node.records += this.records;
      node.square += this.lower + 2 * triangle;
    }
  }

  private listSlots(): Int32Array {
    const { place, sizes } = this.supernodes;
    const slots = new Int32Array(this.nodes.reduce((sum, { unknowns }) => sum + unknowns, 0));
    for (let block = 0, at = 0; block < place.length; block++) {
      const first = this.columnSlots[place[block]];
      for (let i = 0; i < sizes[place[block]]; i++) slots[at++] = first + i;
    }
    return slots;
  }

  /** The work vector, all zero, for a solve with right side x. */
  clearedVector({ reals }: Pick<Arena, "reals">, x: Float64Array): Float64Array {
    const { vector, slotCount, slots } = this;
    if (x.length !== slots.length) {
      throw new RangeError(`Solving needs ${slots.length} values, and was given ${x.length}.`);
    }
    return reals.subarray(vector, vector + slotCount).fill(0);
  }

  /** Puts a right side into the work vector, for a factor that has no pivoting. */
  load(arena: Pick<Arena, "reals">, x: Float64Array): void {
    const { slots } = this, work = this.clearedVector(arena, x);
    for (let i = 0; i < x.length; i++) work[slots[i]] = x[i];
  }

  unload({ reals }: Pick<Arena, "reals">, x: Float64Array): void {
    const { slots, vector } = this;
    for (let i = 0; i < x.length; i++) x[i] = reals[vector + slots[i]];
  }

  /** Runs forward through one factor and backward through the other: side 0 is L, 1 is Uᵀ. */
  substitute({ kernels }: Arena, side: number): void {
    const { table, lower, factorShift, records, recordShift, vector } = this;
    const count = this.nodes.length, other = 1 - side;
    kernels.forward(table, count, lower + side * factorShift, records + side * recordShift, vector);
    kernels.backward(
      table + 2 * count,
      count,
      lower + other * factorShift + this.factorLength,
      records + other * recordShift + this.recordLength,
      vector + this.slotCount - 1,
    );
  }

  /** Writes what the pattern alone decides: the solves' table, and the rows of Uᵀ's strips. */
  writeStructure(integers: Int32Array): void {
    const { vector, nodes, columnSlots, supernodes: { rowStart, rows, sizes } } = this;
    for (let s = 0; s < nodes.length; s++) {
      const { width, strips, records } = nodes[s], first = records + this.recordShift + RECORD_ROWS;
      integers[this.table + 2 * s] = width;
      integers[this.table + 2 * s + 1] = strips;
      let row = 0;
      for (let at = rowStart[s]; at < rowStart[s + 1]; at++) {
        for (let slot = columnSlots[rows[at]], end = slot + sizes[rows[at]]; slot < end; slot++) {
          integers[first + RECORD_LENGTH * (row >> 2) + (row++ & 3)] = vector + slot;
        }
      }
      while (row < 4 * strips) {
        integers[first + RECORD_LENGTH * (row >> 2) + (row++ & 3)] = vector + this.slotCount - 1;
      }
    }
  }

  /** Writes the rows of L's strips: those of Uᵀ's, each moved to where pivoting took it. */
  writePivotedRows(integers: Int32Array, moved: Int32Array): void {
    const { records, recordShift, vector } = this;
    for (let record = records; record < records + recordShift; record += RECORD_LENGTH) {
      for (let at = record + RECORD_ROWS; at < record + RECORD_LENGTH; at++) {
        integers[at] = vector + moved[integers[at + recordShift] - vector];
      }
    }
  }
}
