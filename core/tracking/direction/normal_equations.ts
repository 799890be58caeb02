/**
 * The matrix B + ω²JᵀJ over flow and mesh together, where J is the constraint's Jacobian. It is a
 * sum over elements, each of which couples its own unknowns, its neighbours' unknowns on the shared
 * faces, and its nodes.
 */
import type { Discretisation } from "../../dg/discretisation.ts";
import type { Linearisation } from "../../dg/linearisation.ts";
import { timed } from "../../dg/work.ts";
import { restriction, roughnessMatrix } from "../../element/operators.ts";
import { omitted } from "../../linalg/cholesky/clique_tiles.ts";
import { SparseCholesky } from "../../linalg/sparse_cholesky.ts";
import type { Assignment } from "../../linalg/threads/team.ts";
import { applyWeights } from "../objective.ts";
import type { LinearModel } from "./linear_model.ts";
import type { NeglectedSides } from "./neglected_sides.ts";
import type { Region } from "./regions.ts";
import type { Subproblem } from "./step.ts";
import { TERM_JOB, type TermOrder, type TermPlan } from "./term_job.ts";

/** ω, the weight of r beside R. A larger one takes fewer sweeps, and loses more digits. */
export const OMEGA = 1e3;
/** Keeps the matrix positive definite under round-off. */
const SHIFT = 1e-15;

/** Each of `count` things' place in a list, or −1. */
function placesIn(list: Int32Array, count: number): Int32Array {
  const places = new Int32Array(count).fill(-1);
  for (let k = 0; k < list.length; k++) places[list[k]] = k;
  return places;
}

/** The groups are the flow at each node of a region's elements, and then the place of each of its nodes. */
export interface Pattern {
  sizes: Int32Array;
  /** The elements that have a term, and the groups of each in the order of its columns. */
  members: Int32Array;
  cliques: Int32Array[];
}

export function patternOf(
  grid: Discretisation,
  region: Region,
  neglected?: NeglectedSides,
): Pattern {
  const { dimension: d, size, elementSides, sideElements, sideViews, views, elementNodes } =
    grid.connections;
  const elementPlaces = placesIn(region.elements, grid.elements);
  const nodePlaces = placesIn(region.nodes, grid.coordinateCount / d);
  const flowGroup = (element: number, node: number): number =>
    elementPlaces[element] < 0
      ? omitted(grid.components)
      : elementPlaces[element] * size.trial + node;
  const members = Int32Array.from([...region.elements, ...region.halo]),
    flowGroups = region.elements.length * size.trial;
  const all = new Int32Array(members.length * ((d + 2) * size.trial + size.geometry));
  let end = 0;
  const cliques = Array.from(members, (element) => {
    const first = end;
    for (let k = element * (d + 1); k < (element + 1) * (d + 1); k++) {
      const far = elementSides[k] ^ 1;
      if (sideElements[far] < 0 || neglected?.[k]) continue;
      const { trial } = views[sideViews[far]];
      for (let j = 0; j < trial.length; j++) all[end++] = flowGroup(sideElements[far], trial[j]);
    }
    for (let node = 0; node < size.trial; node++) all[end++] = flowGroup(element, node);
    for (let n = element * size.geometry; n < (element + 1) * size.geometry; n++) {
      const place = nodePlaces[elementNodes[n]];
      all[end++] = place < 0 ? omitted(d) : flowGroups + place;
    }
    return all.subarray(first, end);
  });
  const sizes = new Int32Array(flowGroups + region.nodes.length).fill(grid.components).fill(
    d,
    flowGroups,
  );
  return { sizes, members, cliques };
}

/** The halo has R, and so resists a change, but has no constraint. */
function termOrder({ objective, motion }: Subproblem, { halo }: Region): TermOrder {
  const { elements, coordinateCount, mesh: { dimension: d } } = objective.system.grid;
  const omegas = applyWeights(
    new Float64Array(elements).fill(OMEGA),
    objective.emphasis?.equations,
  );
  const held = new Int32Array(coordinateCount / d).fill(-1);
  const projectors = new Float64Array(motion.projectors.size * d * d);
  let count = 0;
  for (const [node, projector] of motion.projectors) {
    projectors.set(projector, count * d * d);
    held[node] = count++;
  }
  for (const element of halo) omegas[element] = 0;
  return { weights: objective.weights, damping: objective.damping, omegas, held, projectors };
}

/** The matrix over the unknowns of one region, which may be the whole mesh: its flow, then its nodes. */
export class NormalEquations {
  readonly factors: SparseCholesky;
  private readonly plan: Omit<TermPlan, "blocks">;
  /** By the derivatives that the objective takes. */
  private readonly assignments = new Map<Linearisation, Assignment<TermOrder>>();

  constructor(
    private readonly grid: Discretisation,
    private readonly region: Region,
    neglected: NeglectedSides,
  ) {
    const { unknowns, tests, coordinates, components: m, connections, degree: p } = grid;
    const { sizes, members, cliques } = patternOf(grid, region, neglected),
      d = connections.dimension;
    const shape = { rows: tests + unknowns, together: m };
    const { map, tiles } = this.factors = new SparseCholesky(
      sizes,
      cliques,
      shape,
      grid.model.team,
    );
    this.plan = {
      connections,
      components: m,
      tiles,
      elements: members,
      neglected,
      restriction: map.table(restriction(d, p)),
      faceRestriction: map.table(restriction(d - 1, p)),
      roughness: roughnessMatrix(d, p),
      stiffness: map.reserve(members.length * coordinates ** 2),
      rows: map.scratch(shape.rows * (unknowns + coordinates)),
    };
  }

  /** False if the matrix is not finite. */
  factor(model: LinearModel): boolean {
    const { work } = model.subproblem.objective.system;
    timed(work, "step matrix", () => this.writeTerms(model));
    return timed(work, "factorisation", () => this.factors.factor(SHIFT));
  }

  release(): void {
    this.factors.release();
    this.assignments.clear();
  }

  private writeTerms({ subproblem, meshTerms: { stiffness } }: LinearModel): void {
    const { plan, assignments, factors: { arena } } = this, { constraint, enriched } = subproblem;
    if (!assignments.has(enriched)) {
      const arenas = [arena, constraint.arena, ...enriched === constraint ? [] : [enriched.arena]];
      const whole = { ...plan, blocks: constraint.blocks };
      assignments.set(enriched, this.grid.model.team.assign(TERM_JOB, whole, arenas));
    }
    const size = this.grid.coordinates ** 2;
    plan.elements.forEach((element, k) =>
      arena.reals.set(
        stiffness.subarray(element * size, (element + 1) * size),
        plan.stiffness + k * size,
      )
    );
    assignments.get(enriched)!(termOrder(subproblem, this.region), plan.elements.length);
  }
}
