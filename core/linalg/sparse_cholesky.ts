import { acquireArena, type Arena, type KernelChoice, releaseArena } from "./kernels/arena.ts";
import { stripCount } from "./kernels/strips.ts";
import { starPattern } from "./ordering/clique_graph.ts";
import { minimumFillOrderOfCliques } from "./ordering/minimum_fill.ts";
import { dissectionStages } from "./ordering/nested_dissection.ts";
import { CliqueAssembler } from "./supernodal/clique_assembler.ts";
import { FactorLayout } from "./supernodal/factor_layout.ts";
import { factorTriangle } from "./supernodal/factor_triangle.ts";
import { findSupernodes, invertPermutation } from "./supernodal/supernodes.ts";
import { rowsBelow, subtractSymmetric } from "./supernodal/update_ancestors.ts";

/** Storing this many zeros costs less than scattering the update of one more supernode. */
const FREE_ZEROS = 512;
/** Flops a clique from which trying nested dissection costs a few per cent of a factorisation. */
const WORTH_DISSECTING = 1e7;

/** Orders by minimum fill and, if that is costly, by nested dissection too; keeps the cheaper. */
function analyse(groupSizes: Int32Array, cliques: Int32Array[]): FactorLayout {
  const layOut = (stages?: Int32Array): FactorLayout => {
    const order = minimumFillOrderOfCliques(groupSizes, cliques, stages);
    const pattern = starPattern(cliques, invertPermutation(order));
    return new FactorLayout(findSupernodes(pattern, order, groupSizes, FREE_ZEROS), true);
  };
  const greedy = layOut();
  if (greedy.flops <= WORTH_DISSECTING * cliques.length) return greedy;
  const dissected = layOut(dissectionStages(groupSizes, cliques));
  return dissected.flops < greedy.flops ? dissected : greedy;
}

function checkCliques(groupSizes: Int32Array, cliques: Int32Array[]): void {
  const empty = groupSizes.findIndex((size) => size < 1);
  if (empty >= 0) throw new RangeError(`Group ${empty} has no unknowns.`);
  const lastClique = new Int32Array(groupSizes.length).fill(-1);
  cliques.forEach((clique, c) => {
    for (let i = 0; i < clique.length; i++) {
      const group = clique[i];
      if (group < 0 || group >= groupSizes.length) {
        throw new RangeError(`Clique ${c} names group ${group} of ${groupSizes.length}.`);
      }
      if (lastClique[group] === c) throw new RangeError(`Clique ${c} names group ${group} twice.`);
      lastClique[group] = c;
    }
  });
}

/**
 * Supernodal Cholesky factorisation, Qᵀ M Q = L Lᵀ, of a sum M of dense positive semi-definite
 * matrices over cliques. M is summed in the storage of L: clear, add, factor, solve.
 */
export class SparseCholesky {
  /** Floating-point operations in one factorisation, if no stored entry turns out to be zero. */
  readonly flops: number;
  /** Memory held by the factor and its work space. */
  readonly bytes: number;
  private readonly layout: FactorLayout;
  private readonly assembler: CliqueAssembler;
  /** The diagonal of M, by place in the work vector. */
  private readonly diagonal: Float64Array;
  private arena?: Arena;
  private state: "summing" | "factored" | "failed" = "summing";

  /**
   * Group g has groupSizes[g] consecutive unknowns, numbered group after group. Each clique lists
   * distinct groups, whose unknowns in that order are its local ones. The matrix starts as zero.
   */
  constructor(
    groupSizes: Int32Array,
    cliques: Int32Array[],
    private readonly kernels: KernelChoice = "simd",
  ) {
    checkCliques(groupSizes, cliques);
    this.layout = analyse(groupSizes, cliques);
    this.assembler = new CliqueAssembler(this.layout, cliques);
    this.flops = this.layout.flops;
    this.bytes = this.assembler.bytes;
    this.layout.requireRoom(this.bytes);
    this.diagonal = new Float64Array(this.layout.slotCount);
  }

  /** M ← 0 */
  clear(): void {
    const { layout } = this;
    if (!this.arena) {
      this.arena = acquireArena(this.kernels, this.bytes);
      layout.writeStructure(this.arena.integers);
    }
    this.arena.reals.fill(0, layout.lower, layout.bytes / 8);
    this.state = "summing";
  }

  /** M += AᵀA over the clique's n local unknowns, where A is row-major, rowCount × n. */
  addGram(clique: number, rows: Float64Array, rowCount: number): void {
    this.assembler.addGram(this.unfactored(), clique, rows, rowCount);
  }

  /**
   * M += a symmetric matrix over the clique's last `size` local unknowns. It is row-major,
   * size × size, and only its lower triangle is read.
   */
  addTrailing(clique: number, lower: Float64Array, size: number): void {
    this.assembler.addTrailing(this.unfactored(), clique, lower, size);
  }

  /**
   * Factors M in place, with its diagonal multiplied by 1 + shift and any zero there taken as one.
   * A pivot lost to round-off is replaced by a small positive one. False if M is not finite.
   */
  factor(shift: number): boolean {
    const arena = this.unfactored(), { layout } = this;
    this.state = "failed";
    this.shiftDiagonal(arena.reals, shift);
    for (let s = 0; s < layout.nodes.length; s++) {
      // A₁₁ = L₁₁L₁₁ᵀ, L₂₁ = A₂₁L₁₁⁻ᵀ, A₂₂ −= L₂₁L₂₁ᵀ
      const node = layout.nodes[s], { panel, records, strips, width, triangle } = node;
      if (!factorTriangle(arena, layout, node, this.diagonal)) return false;
      if (arena.kernels.dividePanel(panel, records, strips, width, triangle, 0, 0) !== 0) {
        return false;
      }
      subtractSymmetric(arena, layout, rowsBelow(layout, s), node, 1);
    }
    this.state = "factored";
    return true;
  }

  /** x ← M⁻¹x */
  solve(x: Float64Array): void {
    if (this.state !== "factored") throw new Error("Solving needs a successful factor() first.");
    const { layout, layout: { slots } } = this, work = layout.clearedVector(this.arena!, x);
    for (let i = 0; i < x.length; i++) work[slots[i]] = x[i];
    layout.substitute(this.arena!, 0);
    for (let i = 0; i < x.length; i++) x[i] = work[slots[i]];
  }

  /** Hands the memory to the next factorisation. The analysis is kept, and M becomes zero. */
  release(): void {
    if (this.arena) releaseArena(this.arena);
    this.arena = undefined;
    this.state = "summing";
  }

  private unfactored(): Arena {
    if (this.state !== "summing") {
      throw new Error("factor() overwrote the matrix: clear() it first.");
    }
    if (!this.arena) this.clear();
    return this.arena!;
  }

  /** The rows that pad a triangle are zero too, and so become the identity's. */
  private shiftDiagonal(reals: Float64Array, shift: number): void {
    for (const node of this.layout.nodes) {
      for (let i = 0; i < 4 * stripCount(node.width); i++) {
        const at = this.layout.diagonalRow(node, i) + 4 * i;
        this.diagonal[node.slot + i] = reals[at] = reals[at] === 0 ? 1 : reals[at] * (1 + shift);
      }
    }
  }
}
