/** Matrices given as sums of small dense blocks, each with its own lists of rows and columns. */
import { acquireArena, type Arena, type KernelChoice, releaseArena } from "./kernels/arena.ts";

/** Equal blocks, whose rows follow one another in the shared values. */
export interface BlockFamily {
  rows: number;
  columns: number;
  /** Where the first row starts, and how far apart rows are. */
  offset: number;
  stride: number;
  /** Each block's places in the vectors, one block after another. */
  rowIndices: Int32Array;
  columnIndices: Int32Array;
}

export class IndexedBlocks {
  /** The entries of every block, all zero at first. */
  readonly values: Float64Array;
  private readonly arena: Arena;
  private readonly lists = new Map<BlockFamily, [number, number]>();
  private readonly input: number;
  private readonly output: number;
  private readonly scratch: number;

  /** `longest` bounds the length of any vector that it will multiply or produce. */
  constructor(valueCount: number, families: BlockFamily[], longest: number, kernels: KernelChoice) {
    // A kernel reads a row of odd length one entry too far, so a zero follows the last.
    this.input = valueCount + 1;
    this.output = this.input + longest;
    this.scratch = this.output + longest;
    let end = 2 * (this.scratch + Math.max(...families.map(({ columns }) => columns)) + 1);
    for (const family of families) {
      this.lists.set(family, [end, end + family.rowIndices.length]);
      end += family.rowIndices.length + family.columnIndices.length;
    }
    this.arena = acquireArena(kernels, 4 * end);
    this.arena.reals.fill(0, 0, this.input);
    this.values = this.arena.reals.subarray(0, valueCount);
    for (const [family, [rowList, columnList]] of this.lists) {
      this.arena.integers.set(family.rowIndices, rowList);
      this.arena.integers.set(family.columnIndices, columnList);
    }
  }

  /** out += A·x, or Aᵀ·x, where A is the sum of some of the families. */
  addProduct(
    families: BlockFamily[],
    transposed: boolean,
    x: Float64Array,
    out: Float64Array,
  ): void {
    const { input, output, scratch, arena: { reals, kernels } } = this;
    reals.set(x, input);
    reals.set(out, output);
    for (const family of families) {
      const { offset, rows, columns, stride } = family,
        [rowList, columnList] = this.lists.get(family)!;
      const blocks = family.rowIndices.length / rows;
      kernels[transposed ? "addBlockTransposeProduct" : "addBlockProduct"](
        offset,
        blocks,
        rows,
        columns,
        stride,
        rowList,
        columnList,
        input,
        output,
        scratch,
      );
    }
    out.set(reals.subarray(output, output + out.length));
  }

  /** Hands the memory back for reuse. The blocks must not be used afterwards. */
  release(): void {
    releaseArena(this.arena);
  }
}
