/** The flow equations r(u, x) = 0 on one mesh topology, with the factors of ∂r/∂u. */
import { applyNodal, massMatrix, roughnessMatrix } from "../element/operators.ts";
import { BlockSparseMatrix, patternFromCliques } from "../linalg/block_sparse.ts";
import { SparseLU } from "../linalg/sparse_lu.ts";
import { Discretisation } from "./discretisation.ts";
import { Linearisation } from "./linearisation.ts";
import type { Flow, InteriorFlux, Model } from "./model.ts";
import { timed, type Work } from "./work.ts";

/** A flow whose equations may carry a viscous term inside each element. */
export interface DampedFlow extends Flow {
  /**
   * The coefficient of ∫∇ψ·∇u in each element's equations. It couples no elements, so it conserves;
   * it leads from the DG solution (at 0) to the piecewise-constant one (at ∞).
   */
  damping?: Float64Array;
}

export class FlowSystem {
  readonly grid: Discretisation;
  readonly matrix: BlockSparseMatrix;
  readonly factors: SparseLU;
  private readonly linearisations: Partial<Record<InteriorFlux, Linearisation>> = {};

  constructor(model: Model, flow: Flow, readonly work: Work) {
    this.grid = new Discretisation(model, flow.mesh, flow.degree);
    const pairs = this.grid.faces.map(({ sides }) => sides.map((side) => side.element));
    const pattern = patternFromCliques(this.grid.elements, pairs);
    this.matrix = new BlockSparseMatrix(pattern, this.grid.unknowns);
    this.factors = new SparseLU(pattern, this.grid.unknowns, model.kernels);
  }

  /** Whether a flow has this system's topology and degree. */
  fits(flow: Flow): boolean {
    return flow.mesh.elements === this.grid.mesh.elements && flow.degree === this.grid.degree;
  }

  /** R */
  enrichedResidual(flow: Flow, flux?: InteriorFlux): Float64Array {
    this.work.counts.residualEvaluations++;
    return timed(this.work, "residual", () => this.grid.enrichedResidual(flow, flux));
  }

  /** r, from R. */
  residual(flow: DampedFlow, enriched: Float64Array): Float64Array {
    const { grid } = this, residual = grid.restrict(enriched), { damping } = flow;
    if (!damping || flow.degree === 0) return residual;
    const roughness = roughnessMatrix(flow.mesh.dimension, flow.degree), m = grid.components;
    const viscous = applyNodal(roughness, grid.unknowns / m, flow.values, m);
    for (let element = 0, at = 0; element < grid.elements; element++) {
      for (let k = 0; k < grid.unknowns; k++, at++) residual[at] += damping[element] * viscous[at];
    }
    return residual;
  }

  /** R and its derivatives, valid until the next call with the same flux. */
  linearise(flow: Flow, flux: InteriorFlux = "upwind"): Linearisation {
    const { grid, linearisations } = this;
    return timed(
      this.work,
      "jacobian",
      () =>
        grid.linearise(
          flow,
          linearisations[flux] ??= new Linearisation(grid, grid.model.kernels),
          flux,
        ),
    );
  }

  /** Hands the memory back for reuse. The system must not be used afterwards. */
  release(): void {
    this.factors.release();
    for (const linearisation of Object.values(this.linearisations)) linearisation.release();
  }

  /** Factors ∂r/∂u, plus `inertia` times each element's mass matrix. False if it is singular. */
  factor(flow: DampedFlow, linearisation: Linearisation, inertia?: Float64Array): boolean {
    const d = flow.mesh.dimension;
    this.work.counts.factorisations++;
    return timed(this.work, "factorisation", () => {
      linearisation.writeFlowJacobian(this.matrix);
      if (flow.damping) this.addToDiagonal(roughnessMatrix(d, flow.degree), flow.damping);
      if (inertia) this.addToDiagonal(massMatrix(d, flow.degree), inertia);
      return this.factors.factor(this.matrix);
    });
  }

  private addToDiagonal(nodal: Float64Array, coefficients: Float64Array): void {
    const { unknowns, components: m } = this.grid, nodes = unknowns / m, { values } = this.matrix;
    coefficients.forEach((coefficient, element) => {
      const block = this.matrix.offset(element, element);
      for (let i = 0; i < nodes; i++) {
        for (let j = 0; j < nodes; j++) {
          for (let a = 0; a < m; a++) {
            values[block + (i * m + a) * unknowns + j * m + a] += coefficient *
              nodal[i * nodes + j];
          }
        }
      }
    });
  }
}
