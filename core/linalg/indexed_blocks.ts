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
  /** Each block's places in the vectors, one block after another. See also `setColumns`. */
  rowIndices: Int32Array;
  columnIndices?: Int32Array;
  /** Which of a product's vectors its columns index. */
  part: number;
  /** Where the arena lists the blocks' norms. Products pass over a block whose norm is zero. */
  norms?: number;
}

interface FamilyPlan extends Pick<BlockFamily, "rows" | "columns" | "at" | "stride" | "part"> {
  /** SKIP if it has none. */
  norms: number;
  blocksPerBand: number;
  rowList: number;
  columnList: number;
  /** A slot for each block's share of a transposed product. */
  slots: number;
}

export interface BlocksPlan {
  families: FamilyPlan[];
  bands: number;
  bandRows: number;
  bandsAtOnce: number;
  /** The vectors that the columns index. */
  parts: number[];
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
}

const evened = (count: number): number => count + count % 2;

/** About as many reals as the nearest cache holds. */
const CACHED_REALS = 4000;

function planFamily(map: ArenaMap, family: BlockFamily, bands: number): FamilyPlan {
  const { rows, columns, at, stride, part, norms = SKIP, rowIndices, columnIndices } = family;
  const blocks = rowIndices.length / rows;
  return {
    rows,
    columns,
    at,
    stride,
    part,
    norms,
    blocksPerBand: blocks / bands,
    rowList: map.list(rowIndices),
    columnList: columnIndices ? map.list(columnIndices) : 2 * map.reserve(blocks * columns / 2),
    slots: map.reserve(blocks * evened(columns)),
  };
}

/** `lengths` are the most entries of each vector that the columns index. */
export function planBlocks(
  map: ArenaMap,
  families: BlockFamily[],
  lengths: number[],
  bands: number,
  bandRows: number,
): BlocksPlan {
  // Families may be the same blocks, with other columns.
  const sizes = new Map(families.map((each) => [each.at, each.rowIndices.length * each.columns]));
  const entries = [...sizes.values()].reduce((sum, size) => sum + size);
  return {
    families: families.map((family) => planFamily(map, family, bands)),
    bands,
    bandRows,
    bandsAtOnce: Math.ceil(CACHED_REALS * bands / entries),
    parts: lengths.map((length) => map.reserve(length)),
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
    const family = plan.families[families[k]], { rows, columns, stride } = family;
    const first = band * family.blocksPerBand, n = count * family.blocksPerBand;
    const at = family.at + first * rows * stride, down = family.rowList + first * rows;
    const norms = family.norms === SKIP ? SKIP : family.norms + first;
    if (transposed) {
      const to = family.slots + first * evened(columns);
      kernels.blockTransposeProducts(at, n, rows, columns, stride, norms, down, given, to);
    } else {
      const across = family.columnList + first * columns, x = plan.parts[family.part];
      kernels.addBlockProducts(at, n, rows, columns, stride, norms, down, x, across, y, scratch);
    }
  }
}

/** It takes a few bands at a time, whose families and both ways then share what the cache holds. */
export const BLOCK_PRODUCT_JOB: Job<BlocksPlan, ProductOrder> = {
  name: "block products",
  open: (plan, [arena], thread) => ({ families, way }, from, end) => {
    const scratch = scratchOf(plan.scratch, thread);
    for (let band = from; band < end; band += plan.bandsAtOnce) {
      const count = Math.min(plan.bandsAtOnce, end - band);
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

/** A vector for each part. */
type Vectors = (Float64Array | undefined)[];

/**
 * Products leave out the families whose part is given no vector. An image that they return is valid
 * until the next product, and may be overwritten.
 */
export class IndexedBlocks {
  private readonly multiply: Assignment<ProductOrder>;
  private readonly image: Float64Array;

  constructor(team: Team, private readonly plan: BlocksPlan, private readonly arena: Arena) {
    this.multiply = team.assign(BLOCK_PRODUCT_JOB, plan, [arena]);
    this.image = arena.reals.subarray(plan.image, plan.image + plan.bands * plan.bandRows);
  }

  /** Gives its columns to a family that was planned without them. */
  setColumns(family: number, columnIndices: Int32Array): void {
    this.arena.integers.set(columnIndices, this.plan.families[family].columnList);
  }

  /** The image Σ A·x. */
  product(xs: Vectors): Float64Array {
    this.load(xs);
    this.run("forward", xs);
    return this.image;
  }

  /** Each out += Aᵀ·x */
  addTransposeProduct(x: Float64Array, outs: Vectors): void {
    this.arena.reals.set(x, this.plan.given);
    this.run("transposed", outs);
  }

  /** Each out += Aᵀ·(rows + W²y), for one reading of the blocks. Returns the image y = Σ A·x. */
  addRoundTrip(xs: Vectors, outs: Vectors, { rows, weights }: Turn): Float64Array {
    const { plan, arena: { reals, kernels } } = this;
    this.load(xs);
    if (rows) reals.set(rows, plan.given);
    else kernels.clear(plan.given, this.image.length);
    if (weights) reals.set(weights, plan.weights);
    else kernels.clear(plan.weights, plan.bands);
    this.run("round trip", outs);
    return this.image;
  }

  private load(xs: Vectors): void {
    xs.forEach((x, part) => x && this.arena.reals.set(x, this.plan.parts[part]));
  }

  /** Unless the way is forward, the vectors take in what Aᵀ gives. */
  private run(way: ProductOrder["way"], vectors: Vectors): void {
    const { families: all, bands } = this.plan;
    const families = [...all.keys()].filter((k) => vectors[all[k].part]);
    this.multiply({ families, way }, bands);
    if (way === "forward") return;
    for (const k of families) this.addSlots(all[k], vectors[all[k].part]!);
  }

  private addSlots(family: FamilyPlan, out: Float64Array): void {
    const { reals, integers } = this.arena;
    const { columns, columnList, slots, blocksPerBand, norms } = family;
    for (let block = 0, blocks = this.plan.bands * blocksPerBand; block < blocks; block++) {
      if (norms !== SKIP && reals[norms + block] === 0) continue;
      const list = columnList + block * columns, slot = slots + block * evened(columns);
      for (let j = 0; j < columns; j++) out[integers[list + j]] += reals[slot + j];
    }
  }
}
