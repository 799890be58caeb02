/** Matrices given as sums of small dense blocks, each with its own list of columns. */
import type { Arena } from "./kernels/arena.ts";
import { type ArenaMap, type Scratch, scratchOf } from "./kernels/arena_map.ts";
import { SKIP } from "./kernels/strips.ts";
import type { Job } from "./threads/job.ts";
import type { Assignment, Team } from "./threads/team.ts";

/**
 * Equal blocks, whose rows follow one another in an arena. The matrix is cut into *bands* of rows,
 * which threads share out, and each band has the same number of a family's blocks.
 */
export interface BlockFamily {
  rows: number;
  columns: number;
  /** Where the first row starts, and how far apart rows are. A finite number must follow each. */
  at: number;
  stride: number;
  /** Each block's places in the vectors, one block after another. */
  rowIndices: Int32Array;
  columnIndices: Int32Array;
  /** The length of the vector that its columns index. */
  length: number;
  /** Where the arena lists the blocks' norms. Products pass over a block whose norm is zero. */
  norms?: number;
}

interface FamilyPlan extends Pick<BlockFamily, "rows" | "columns" | "at" | "stride"> {
  /** SKIP if it has none. */
  norms: number;
  blocksPerBand: number;
  rowList: number;
  columnList: number;
  /** Its vector; and a slot for each block's part of a transposed product. */
  vector: number;
  slots: number;
}

export interface BlocksPlan {
  families: FamilyPlan[];
  bands: number;
  bandRows: number;
  bandsAtOnce: number;
  /** The vectors that the rows index: what A gives, and what Aᵀ takes. */
  image: number;
  given: number;
  /** For each band, the weight of a round trip. */
  weights: number;
  scratch: Scratch;
}

interface ProductOrder {
  families: number[];
  way: "forward" | "transposed" | "round trip";
  bands?: Int32Array;
}

const evened = (count: number): number => count + count % 2;

/** About as many reals as the nearest cache holds. */
const CACHED_REALS = 4000;

function planFamily(map: ArenaMap, family: BlockFamily, bands: number): FamilyPlan {
  const { rows, columns, at, stride, norms = SKIP, rowIndices } = family;
  const blocks = rowIndices.length / rows;
  return {
    rows,
    columns,
    at,
    stride,
    norms,
    blocksPerBand: blocks / bands,
    rowList: map.list(rowIndices),
    columnList: map.list(family.columnIndices),
    vector: map.reserve(family.length),
    slots: map.reserve(blocks * evened(columns)),
  };
}

export function planBlocks(
  map: ArenaMap,
  families: BlockFamily[],
  bands: number,
  bandRows: number,
): BlocksPlan {
  const entries = families.reduce((sum, each) => sum + each.rowIndices.length * each.columns, 0);
  return {
    families: families.map((family) => planFamily(map, family, bands)),
    bands,
    bandRows,
    bandsAtOnce: Math.ceil(CACHED_REALS * bands / entries),
    image: map.reserve(bands * bandRows),
    given: map.reserve(bands * bandRows),
    weights: map.reserve(bands),
    scratch: map.scratch(Math.max(...families.map(({ columns }) => columns)) + 1),
  };
}

/** Writes some bands of the image; or, if transposed, the slots of their blocks. */
function multiplyBands(
  plan: BlocksPlan,
  { kernels }: Arena,
  scratch: number,
  families: number[],
  band: number,
  count: number,
  transposed: boolean,
): void {
  const { image: y, given, bandRows } = plan;
  if (!transposed) kernels.clear(y + band * bandRows, count * bandRows);
  for (let k = 0; k < families.length; k++) {
    const family = plan.families[families[k]], { rows, columns, stride, vector: x } = family;
    const first = band * family.blocksPerBand, n = count * family.blocksPerBand;
    const at = family.at + first * rows * stride, down = family.rowList + first * rows;
    const norms = family.norms === SKIP ? SKIP : family.norms + first;
    if (transposed) {
      const to = family.slots + first * evened(columns);
      kernels.blockTransposeProducts(at, n, rows, columns, stride, norms, down, given, to);
    } else {
      const across = family.columnList + first * columns;
      kernels.addBlockProducts(at, n, rows, columns, stride, norms, down, x, across, y, scratch);
    }
  }
}

/** It takes a few bands at a time, whose families and both ways then share what the cache holds. */
export const BLOCK_PRODUCT_JOB: Job<BlocksPlan, ProductOrder> = {
  name: "block products",
  open: (plan, [arena], thread) => ({ families, way, bands }, from, end) => {
    const scratch = scratchOf(plan.scratch, thread), most = bands ? 1 : plan.bandsAtOnce;
    for (let item = from; item < end; item += most) {
      const band = bands ? bands[item] : item, count = Math.min(most, end - item);
      multiplyBands(plan, arena, scratch, families, band, count, way === "transposed");
      if (way !== "round trip") continue;
      for (let k = band; k < band + count; k++) turnBack(plan, arena.reals, k);
      multiplyBands(plan, arena, scratch, families, band, count, true);
    }
  },
};

/** Adds W²y, for one band of the image y, to what Aᵀ takes. */
function turnBack(plan: BlocksPlan, reals: Float64Array, band: number): void {
  const { image, given, bandRows } = plan, weight = reals[plan.weights + band];
  for (let i = band * bandRows; i < (band + 1) * bandRows; i++) {
    reals[given + i] += weight * (weight * reals[image + i]);
  }
}

/** What a round trip carries back: rows + W²y, for an image y. Either is zero if left out. */
export interface Turn {
  rows?: Float64Array;
  /** W, with one weight a band. */
  weights?: Float64Array;
}

/** A vector for each family. */
type Vectors = (Float64Array | undefined)[];

/**
 * Products take a vector for each family, and leave out a family that is given none. With a list of
 * `bands`, they leave out the other rows, and take time in proportion to the list.
 */
export class IndexedBlocks {
  private readonly multiply: Assignment<ProductOrder>;

  constructor(team: Team, private readonly plan: BlocksPlan, private readonly arena: Arena) {
    this.multiply = team.assign(BLOCK_PRODUCT_JOB, plan, [arena]);
  }

  /** out += Σ A·x */
  addProduct(xs: Vectors, out: Float64Array, bands?: Int32Array): void {
    const { plan, arena: { reals } } = this, { image, bandRows } = plan;
    const count = bands?.length ?? plan.bands;
    this.multiply({ families: this.load(xs, bands), way: "forward", bands }, count);
    for (let item = 0; item < count; item++) {
      const first = (bands ? bands[item] : item) * bandRows;
      for (let i = first; i < first + bandRows; i++) out[i] += reals[image + i];
    }
  }

  /** Each out += Aᵀ·x */
  addTransposeProduct(x: Float64Array, outs: Vectors, bands?: Int32Array): void {
    const { plan, arena: { reals } } = this, families = present(outs);
    if (!bands) reals.set(x, plan.given);
    for (const band of bands ?? []) {
      const first = band * plan.bandRows;
      reals.set(x.subarray(first, first + plan.bandRows), plan.given + first);
    }
    this.multiply({ families, way: "transposed", bands }, bands?.length ?? plan.bands);
    for (const k of families) this.addSlots(plan.families[k], outs[k]!, bands);
  }

  /**
   * Each out += Aᵀ·(rows + W²y), where y = Σ A·x, for one reading of the blocks. Returns y, which is
   * valid until the next product.
   */
  addRoundTrip(
    xs: Vectors,
    outs: Vectors,
    { rows, weights }: Turn,
  ): Float64Array {
    const { plan, arena: { reals, kernels } } = this, families = this.load(xs);
    const height = plan.bands * plan.bandRows;
    if (rows) reals.set(rows, plan.given);
    else kernels.clear(plan.given, height);
    if (weights) reals.set(weights, plan.weights);
    else kernels.clear(plan.weights, plan.bands);
    this.multiply({ families, way: "round trip", bands: undefined }, plan.bands);
    for (const k of families) this.addSlots(plan.families[k], outs[k]!);
    return reals.subarray(plan.image, plan.image + height);
  }

  /** Copies in as much of the vectors as the bands need, and lists their families. */
  private load(xs: Vectors, bands?: Int32Array): number[] {
    const { reals, integers } = this.arena, families = present(xs);
    for (const k of families) {
      const { vector, columnList, columns, blocksPerBand } = this.plan.families[k], x = xs[k]!;
      if (!bands) reals.set(x, vector);
      for (const band of bands ?? []) {
        const count = blocksPerBand * columns, list = columnList + band * count;
        for (let at = list; at < list + count; at++) reals[vector + integers[at]] = x[integers[at]];
      }
    }
    return families;
  }

  private addSlots(family: FamilyPlan, out: Float64Array, bands?: Int32Array): void {
    const { reals, integers } = this.arena;
    const { columns, columnList, slots, blocksPerBand, norms } = family;
    for (let item = 0, count = bands?.length ?? this.plan.bands; item < count; item++) {
      const first = (bands ? bands[item] : item) * blocksPerBand;
      for (let block = first; block < first + blocksPerBand; block++) {
        if (norms !== SKIP && reals[norms + block] === 0) continue;
        const list = columnList + block * columns, slot = slots + block * evened(columns);
        for (let j = 0; j < columns; j++) out[integers[list + j]] += reals[slot + j];
      }
    }
  }
}

function present(vectors: Vectors): number[] {
  return vectors.flatMap((vector, k) => vector ? [k] : []);
}
