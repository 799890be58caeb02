import { RECORD_LENGTH, RECORD_ROWS, stripCount, triangleLength } from "./strips.ts";
import type { Supernodes } from "./supernodes.ts";

/** Where one supernode's parts lie in the workspace (see strips.ts). */
export interface SupernodeLayout {
  /** Its unknowns, and that count made even by one more of the identity's. */
  unknowns: number;
  width: number;
  /** The strips of its panel. */
  strips: number;
  /** Its first place in the work vector. */
  slot: number;
  /** The panel in which its diagonal block is summed and factored. */
  square: number;
  /** Its triangle, panel and records in L. Those in Uᵀ are a fixed shift further on. */
  triangle: number;
  panel: number;
  records: number;
}

/** Where everything lies in the workspace of one sparse LU. */
export class FactorLayout {
  readonly nodes: SupernodeLayout[] = [];
  /** Each unknown's place in the work vector, before pivoting. The last place is always zero. */
  readonly slots: Int32Array;
  readonly slotCount: number;
  readonly flops: number = 0;
  readonly bytes: number;

  // In the integers: the solves' table, three scratch lists, and the records of L, then of Uᵀ.
  readonly table = 0;
  readonly swaps: number;
  readonly rowTargets: number;
  readonly columnTargets: number;
  readonly records: number;
  readonly recordShift: number;
  // In the reals: a scratch column, the work vector, L, Uᵀ, and the squares.
  readonly multipliers: number;
  readonly vector: number;
  readonly lower: number;
  readonly factorShift: number;

  constructor(readonly supernodes: Supernodes, readonly blockSize: number) {
    const { columnStart, rowStart, order } = supernodes;
    let slot = 0, square = 0, triangle = 0, records = 0, tallest = 0;
    this.slots = new Int32Array(order.length * blockSize);
    for (let s = 0; s + 1 < columnStart.length; s++) {
      const unknowns = (columnStart[s + 1] - columnStart[s]) * blockSize;
      const height = (rowStart[s + 1] - rowStart[s]) * blockSize;
      const width = unknowns + unknowns % 2, strips = stripCount(height), top = stripCount(width);
      const panel = triangle + triangleLength(top);
      this.nodes.push({ unknowns, width, strips, slot, square, triangle, panel, records });
      for (let column = columnStart[s], at = slot; column < columnStart[s + 1]; column++) {
        for (let i = 0; i < blockSize; i++) this.slots[order[column] * blockSize + i] = at++;
      }
      slot += 4 * top, square += 4 * top * width, records += RECORD_LENGTH * strips;
      triangle = panel + 4 * strips * width;
      tallest = Math.max(tallest, 4 * strips, 4 * top);
      this.flops += 2 * unknowns * (unknowns * unknowns / 3 + (unknowns + height) * height);
    }
    this.slotCount = slot + 1;
    this.swaps = 2 * this.nodes.length;
    this.rowTargets = this.swaps + 2 * tallest;
    this.columnTargets = this.rowTargets + tallest;
    this.records = this.columnTargets + tallest;
    this.recordShift = records;
    this.multipliers = toCacheLine((this.records + 2 * records) / 2);
    this.vector = toCacheLine(this.multipliers + tallest);
    this.lower = toCacheLine(this.vector + this.slotCount);
    this.factorShift = triangle;
    this.bytes = 8 * (this.lower + 2 * triangle + square);
    for (const node of this.nodes) {
      node.triangle += this.lower, node.panel += this.lower, node.records += this.records;
      node.square += this.lower + 2 * triangle;
    }
  }

  /** Writes what the pattern alone decides: the solves' table, and the rows of Uᵀ's strips. */
  writeStructure(integers: Int32Array): void {
    const { blockSize, slots, vector, supernodes: { rowStart, rows, order } } = this;
    this.nodes.forEach((node, s) => {
      integers[this.table + 2 * s] = node.width;
      integers[this.table + 2 * s + 1] = node.strips;
      let row = 0;
      const append = (slot: number): void => {
        const record = node.records + this.recordShift + RECORD_LENGTH * (row >> 2);
        integers[record + RECORD_ROWS + (row++ & 3)] = vector + slot;
      };
      for (let at = rowStart[s]; at < rowStart[s + 1]; at++) {
        for (let i = 0; i < blockSize; i++) append(slots[order[rows[at]] * blockSize + i]);
      }
      while (row < 4 * node.strips) append(this.slotCount - 1);
    });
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

function toCacheLine(reals: number): number {
  return 8 * Math.ceil(reals / 8);
}
