/** A step's quadratic program as products with vectors: minimise gᵀΔz + ½ΔzᵀBΔz where r + JΔz = 0. */
import type { Discretisation } from "../../dg/discretisation.ts";
import { addScaled, dot, norm } from "../../linalg/vector.ts";
import type { MeshModel } from "../mesh_terms/mesh_terms.ts";
import { applyWeights } from "../objective.ts";
import { type Displacement, modelMeshTerms, type Step, type Subproblem } from "./step.ts";

/** Linear changes in W·R and in r. */
export interface Effect {
  weighted: Float64Array;
  residual: Float64Array;
}

/** Δu and Δx as views of one vector, in that order. */
export interface JoinedDisplacement extends Displacement {
  all: Float64Array;
}

export class LinearModel {
  readonly grid: Discretisation;
  readonly meshTerms: MeshModel;
  /** Room for `fromEquations`. */
  private readonly room: Float64Array;

  constructor(readonly subproblem: Subproblem) {
    this.grid = subproblem.objective.system.grid;
    this.meshTerms = modelMeshTerms(subproblem);
    this.room = new Float64Array(subproblem.at.residual.length);
  }

  zero(): JoinedDisplacement {
    const { elements, unknowns, coordinateCount } = this.grid, n = elements * unknowns;
    const all = new Float64Array(n + coordinateCount);
    return { all, flow: all.subarray(0, n), mesh: all.subarray(n) };
  }

  /** By default its vectors are new. */
  pushForward(by: Displacement, out?: Effect): Effect {
    const { objective, at, constraint, enriched } = this.subproblem, rows = constraint.product(by);
    const residual = this.toEquations(rows, by.flow, out?.residual);
    const weighted = out?.weighted ?? new Float64Array(at.weighted.length);
    weighted.set(enriched === constraint ? rows : enriched.product(by));
    return { weighted: applyWeights(weighted, objective.weights), residual };
  }

  /** The transpose of `pushForward`. It overwrites `weighted`, which is zero if left out. */
  pullBack(emphasised: Float64Array, weighted?: Float64Array): JoinedDisplacement {
    const { objective, constraint, enriched } = this.subproblem, gradient = this.zero();
    const { residual, weighted: rows } = this.fromEquations(emphasised);
    if (weighted) {
      applyWeights(weighted, objective.weights);
      if (enriched === constraint) addScaled(rows, 1, weighted);
      else enriched.addTransposeProduct(weighted, gradient);
    }
    constraint.addTransposeProduct(rows, gradient);
    objective.system.addDamping(objective.damping, residual, gradient.flow);
    return gradient;
  }

  /**
   * Writes the `residual` of `pushForward`, and adds to `gradient` the `pullBack` of its W·R with some
   * multipliers, at less cost than the two.
   */
  roundTrip(
    by: Displacement,
    multipliers: Float64Array,
    gradient: Displacement,
    residual: Float64Array,
  ): void {
    const { objective: { system, damping, weights }, constraint, enriched } = this.subproblem;
    const { residual: plain, weighted: rows } = this.fromEquations(multipliers);
    const isOne = enriched === constraint;
    if (!isOne) enriched.addRoundTrip(by, gradient, { weights });
    const image = constraint.addRoundTrip(by, gradient, isOne ? { rows, weights } : { rows });
    system.addDamping(damping, plain, gradient.flow);
    this.toEquations(image, by.flow, residual);
  }

  /** The elements' matrices over the mesh, times a displacement. */
  meshForce(displacement: Float64Array): Float64Array {
    const { coordinates: n, coordinateIndices: places } = this.grid, { stiffness } = this.meshTerms;
    const force = new Float64Array(displacement.length), local = new Float64Array(n);
    for (let first = 0; first < places.length; first += n) {
      for (let j = 0; j < n; j++) local[j] = displacement[places[first + j]];
      // Two rows at a time, whose sums do not wait for each other.
      for (let row = first; row < first + n; row += 2) {
        const upper = row * n, isPair = row + 1 < first + n, lower = isPair ? upper + n : upper;
        let above = 0, below = 0;
        for (let j = 0; j < n; j++) {
          above += stiffness[upper + j] * local[j], below += stiffness[lower + j] * local[j];
        }
        force[places[row]] += above;
        if (isPair) force[places[row + 1]] += below;
      }
    }
    return force;
  }

  /** g + Jᵀλ, over the motions that are allowed. */
  stationarity(multipliers: Float64Array): Displacement {
    const { at, motion } = this.subproblem,
      gradient = this.pullBack(multipliers, at.weighted.slice());
    addScaled(gradient.mesh, 1, this.meshTerms.gradient);
    motion.project(gradient.mesh);
    return gradient;
  }

  /** The figures of a solution, given the `change` that it makes in W·R. */
  describe(
    { flow, mesh }: Displacement,
    change: Float64Array,
    multipliers: Float64Array,
  ): Omit<Step, "iterations" | "correction" | "influence"> {
    const stationarity = this.stationarity(multipliers);
    return {
      flow,
      mesh,
      change,
      slope: dot(this.subproblem.at.weighted, change) + dot(this.meshTerms.gradient, mesh),
      curvature: dot(change, change) + dot(mesh, this.meshForce(mesh)),
      multipliers,
      optimality: Math.hypot(norm(stationarity.flow), norm(stationarity.mesh)),
    };
  }

  /** Each element's residuals, weighted by an output's adjoint: its change in W·R, and its λ. */
  influence(change: Float64Array, multipliers: Float64Array): Float64Array {
    const { at } = this.subproblem, { elements, tests, unknowns } = this.grid;
    const within = (a: Float64Array, b: Float64Array, element: number, rows: number): number =>
      dot(a.subarray(element * rows, (element + 1) * rows), b.subarray(element * rows));
    return Float64Array.from(
      { length: elements },
      (_, element) =>
        within(change, at.weighted, element, tests) +
        within(multipliers, at.residual, element, unknowns),
    );
  }

  /** The change in r, from the one that a change of flow and mesh makes in the upwind R. */
  toEquations(rows: Float64Array, flow: Float64Array, out?: Float64Array): Float64Array {
    const { system, damping, emphasis } = this.subproblem.objective;
    return applyWeights(system.residual({ values: flow, damping }, rows, out), emphasis?.equations);
  }

  /** Multipliers of the emphasised r, as those of r itself and of R. Both are borrowed. */
  private fromEquations(emphasised: Float64Array): Effect {
    const { room: residual, subproblem: { objective: { emphasis } } } = this;
    residual.set(emphasised);
    return { residual, weighted: this.grid.prolong(applyWeights(residual, emphasis?.equations)) };
  }
}
