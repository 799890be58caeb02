import { type CliqueTiles, planTiles, type TermShape } from "./cholesky/clique_tiles.ts";
import { FACTOR_JOB, type FactorPlan } from "./cholesky/factor_job.ts";
import { cutTree, listUpdates } from "./cholesky/schedule.ts";
import { Substitution } from "./cholesky/substitution.ts";
import type { Arena } from "./kernels/arena.ts";
import { ArenaMap } from "./kernels/arena_map.ts";
import { RECORD_LENGTH } from "./kernels/strips.ts";
import { starPattern } from "./ordering/clique_graph.ts";
import { minimumFillOrderOfCliques } from "./ordering/minimum_fill.ts";
import { dissectionStages } from "./ordering/nested_dissection.ts";
import { FactorLayout } from "./supernodal/factor_layout.ts";
import { findSupernodes, invertPermutation } from "./supernodal/supernodes.ts";
import { type Assignment, Team } from "./threads/team.ts";

/** Storing this many zeros costs less than scattering the update of one more supernode. */
const FREE_ZEROS = 512;
/** Flops a clique from which nested dissection, which saves about a tenth of them, repays its cost. */
const WORTH_DISSECTING = 2e7;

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
      if (group >= groupSizes.length) {
        throw new RangeError(`Clique ${c} names group ${group} of ${groupSizes.length}.`);
      }
      if (lastClique[group] === c) throw new RangeError(`Clique ${c} names group ${group} twice.`);
      lastClique[group] = c;
    }
  });
}

/**
 * Supernodal Cholesky factorisation, Qᵀ M Q = L Lᵀ, of a sum M of dense positive semi-definite
 * terms over cliques. Write every term with a `TermWriter`, then factor, then solve.
 */
export class SparseCholesky {
  /** Floating-point operations in one factorisation, if no stored entry turns out to be zero. */
  readonly flops: number;
  /** The factor, the terms and their work space. A caller may reserve more until it asks for `arena`. */
  readonly map: ArenaMap;
  readonly tiles: CliqueTiles;
  readonly layout: FactorLayout;
  private readonly plan: FactorPlan;
  readonly substitution: Substitution;
  private opened?: { arena: Arena; factor: Assignment<number> };
  private factored = false;

  /**
   * Group g has groupSizes[g] consecutive unknowns, numbered group after group. Each clique lists
   * distinct groups, whose unknowns in that order are its local ones. Some may be `omitted`.
   */
  constructor(
    groupSizes: Int32Array,
    cliques: Int32Array[],
    shape: TermShape,
    private readonly team: Team = new Team(),
  ) {
    const kept = cliques.map((clique) =>
      clique.some(isOmitted) ? clique.filter((group) => !isOmitted(group)) : clique
    );
    checkCliques(groupSizes, kept);
    const layout = this.layout = analyse(groupSizes, kept), { nodes, supernodes } = layout;
    const map = this.map = new ArenaMap(team.size, layout.bytes), tree = cutTree(layout);
    this.substitution = new Substitution(layout, tree, map);
    const tiles = this.tiles = planTiles(map, supernodes, cliques, shape);
    // A list may start three rows early, and is padded to a whole strip.
    const tallest =
      nodes.reduce((most, { width, strips }) => Math.max(most, width + 4 * strips), 0) + 8;
    this.flops = layout.flops;
    this.plan = {
      nodes,
      columnStart: supernodes.columnStart,
      sizes: supernodes.sizes,
      columnOffsets: layout.columnOffsets,
      rowOffsets: layout.rowOffsets,
      cliques: { strips: tiles.strips, tiles: tiles.tiles },
      fromCliques: listUpdates(supernodes, tiles.start, tiles.columns),
      fromDescendants: listUpdates(supernodes, supernodes.rowStart, supernodes.rows),
      items: [...tree.branches, ...tree.trunk.map((first) => ({ first, end: first + 1 }))],
      branchCount: tree.branches.length,
      flags: 2 * map.reserve((1 + nodes.length) / 2),
      lists: map.scratch(tallest + RECORD_LENGTH),
      tallest,
    };
  }

  get arena(): Arena {
    return this.open().arena;
  }

  /**
   * Factors M, with its diagonal multiplied by 1 + shift and any zero there taken as one. A pivot
   * lost to round-off is replaced by a small positive one. False if M is not finite.
   */
  factor(shift: number): boolean {
    const { arena: { integers }, factor } = this.open(), { flags, nodes, items } = this.plan;
    integers.fill(0, flags, flags + 1 + nodes.length);
    factor(shift, items.length);
    return this.factored = integers[flags] === 0;
  }

  /** x ← M⁻¹x */
  solve(x: Float64Array): void {
    if (!this.factored) throw new Error("Solving needs a successful factor() first.");
    const { arena, layout } = this;
    layout.load(arena, x);
    this.substitution.solve(arena);
    layout.unload(arena, x);
  }

  /** Hands the memory to the next factorisation. The analysis is kept, but the terms are not. */
  release(): void {
    if (this.opened) this.team.release("Cholesky", this.opened.arena);
    this.opened = undefined;
    this.factored = false;
  }

  private open(): NonNullable<SparseCholesky["opened"]> {
    if (this.opened) return this.opened;
    const { team } = this, arena = team.acquire("Cholesky", this.map);
    this.substitution.open(team, arena);
    return this.opened = { arena, factor: team.assign(FACTOR_JOB, this.plan, [arena]) };
  }
}

const isOmitted = (group: number): boolean => group < 0;
