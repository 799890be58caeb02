/** The flow equations r(u, x) = 0 on one mesh topology, with the factors of ∂r/∂u. */
import { massMatrix, roughnessMatrix } from "../element/operators.ts";
import { BlockSparseMatrix, patternFromCliques } from "../linalg/block_sparse.ts";
import { SparseLU } from "../linalg/sparse_lu.ts";
import { Discretisation } from "./discretisation.ts";
import { Linearisation } from "./linearisation.ts";
import type { InteriorFlux } from "./integrands.ts";
import type { Flow, Model } from "./model.ts";
import { timed, type Work } from "./work.ts";

/** A flow whose equations may carry a viscous term inside each element. */
export interface DampedFlow extends Flow {
  /**
   * The coefficient of ∫∇ψ·∇u in each element's equations. It couples no elements, so it conserves;
   * it leads from the DG solution (at 0) to the piecewise-constant one (at ∞).
   */
  damping?: Float64Array;
}

/** The derivatives of R with the upwind flux, which give r's; and with a chosen flux. */
export interface Derivatives {
  constraint: Linearisation;
  enriched: Linearisation;
  /** Until this returns, only the blocks across faces may be read. */
  finish(): void;
}

export class FlowSystem {
  readonly grid: Discretisation;
  private readonly linearisations: Partial<Record<InteriorFlux | "apart", Linearisation>> = {};
  /** Made when first needed, since the coupled step does without. */
  private jacobian?: { matrix: BlockSparseMatrix; factors: SparseLU };

  constructor(model: Model, flow: Flow, readonly work: Work) {
    this.grid = new Discretisation(model, flow.mesh, flow.degree);
  }

  /** Room for ∂r/∂u. */
  get matrix(): BlockSparseMatrix {
    return this.analysed().matrix;
  }

  get factors(): SparseLU {
    return this.analysed().factors;
  }

  /** Whether a flow has this system's topology and degree. */
  fits(flow: Flow): boolean {
    return flow.mesh.elements === this.grid.mesh.elements && flow.degree === this.grid.degree;
  }

  /** R with the upwind flux. */
  enrichedResidual(flow: Flow): Float64Array {
    this.work.counts.residualEvaluations++;
    return timed(this.work, "residual", () => this.grid.enrichedResidual(flow));
  }

  /** R with a given flux between elements, as a new vector, from R with the upwind flux. */
  withFlux(flow: Flow, flux: InteriorFlux, upwind: Float64Array): Float64Array {
    if (flux === "upwind") return upwind.slice();
    return timed(this.work, "residual", () => this.grid.changeFlux(flow, flux, upwind));
  }

  /** r, from R. It is linear, so it also gives a change in r from changes in the values and R. */
  residual(
    flow: Pick<DampedFlow, "values" | "damping">,
    enriched: Float64Array,
    out?: Float64Array,
  ): Float64Array {
    const residual = this.grid.restrict(enriched, out);
    this.addDamping(flow.damping, flow.values, residual);
    return residual;
  }

  /** Adds the damping term of some values, which is linear and symmetric. */
  addDamping(damping: Float64Array | undefined, values: Float64Array, out: Float64Array): void {
    const { mesh, degree, elements, unknowns } = this.grid;
    if (!damping || degree === 0) return;
    const viscous = this.grid.timesNodal(roughnessMatrix(mesh.dimension, degree), values);
    for (let element = 0, at = 0; element < elements; element++) {
      for (let k = 0; k < unknowns; k++, at++) out[at] += damping[element] * viscous[at];
    }
  }

  /** The derivatives of R with the upwind flux, valid until the next call. */
  linearise(flow: Flow): Linearisation {
    const { constraint, finish } = this.startLinearising(flow, "upwind");
    finish();
    return constraint;
  }

  /**
   * Finds the blocks across faces. Helpers go on to the rest while the caller does other work. If
   * `apart`, the two are never one, so that the caller may add to the second.
   */
  startLinearising(flow: Flow, flux: InteriorFlux, apart = false): Derivatives {
    const { grid, work, linearisations: kept } = this;
    return timed(work, "jacobian", () => {
      const constraint = kept.upwind ??= new Linearisation(grid, "upwind");
      const enriched = flux !== "upwind"
        ? kept[flux] ??= new Linearisation(grid, flux, constraint)
        : apart
        ? kept.apart ??= new Linearisation(grid, flux)
        : constraint;
      const distinct = new Set([constraint, enriched]);
      for (const each of distinct) each.updateAcross(flow);
      const join = grid.model.team.overlap(() => distinct.forEach((each) => each.updateOwn()));
      return { constraint, enriched, finish: () => timed(work, "jacobian", join) };
    });
  }

  /** Hands the memory back for reuse. The system must not be used afterwards. */
  release(): void {
    this.grid.release();
    this.jacobian?.factors.release();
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

  private analysed(): { matrix: BlockSparseMatrix; factors: SparseLU } {
    if (this.jacobian) return this.jacobian;
    const { faces, elements, unknowns, model } = this.grid;
    const pattern = patternFromCliques(
      elements,
      faces.map(({ sides }) => sides.map((side) => side.element)),
    );
    const matrix = new BlockSparseMatrix(pattern, unknowns);
    return this.jacobian = { matrix, factors: new SparseLU(pattern, unknowns, model.kernels) };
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
