/** Integrates one integrand over one element or face, against a set of test functions. */
import { lagrangeBasis } from "../element/basis.ts";
import { simplexQuadrature } from "../element/quadrature.ts";
import { DenseProduct } from "../linalg/dense_product.ts";
import type { KernelChoice } from "../linalg/kernels/arena.ts";
import { FLUX_SETTINGS, type FluxSettings, type Integrand } from "./integrands.ts";

export interface IntegratorShape {
  components: number;
  dimension: number;
  /** Degrees of the solution, the geometry and the test functions. */
  trial: number;
  geometry: number;
  test: number;
  pointsPerDirection: number;
}

function concatenate(rows: Float64Array[]): Float64Array {
  return Float64Array.from(rows.flatMap((row) => [...row]));
}

/**
 * The caller fills `states` and `coordinates`, runs `integrate`, and reads `residual`
 * and `jacobian`. Below, m counts components, d coordinates, and e the simplex's own dimensions.
 */
export class Integrator {
  /** At [(side * trialNodes + node) * m + component]. */
  readonly states: Float64Array;
  /** At [node * d + axis]. */
  readonly coordinates: Float64Array;
  /** At [testNode * m + component]. */
  readonly residual: Float64Array;
  /** Row-major ∂residual/∂(states, coordinates). */
  readonly jacobian: Float64Array;
  readonly columns: number;

  private readonly m: number;
  private readonly d: number;
  private readonly points: number;
  /** The inputs that the terms are differentiated by. */
  private readonly unknowns: number;
  private readonly trialNodes: number;
  private readonly geometryNodes: number;
  private readonly trialValues: Float64Array;
  private readonly geometryValues: Float64Array;
  private readonly geometryGradients: Float64Array;
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  /** (weighted test functions) × (derivatives of the terms), over points and slots. */
  private readonly product: DenseProduct;

  constructor(
    private readonly integrand: Integrand,
    shape: IntegratorShape,
    kernels: KernelChoice,
  ) {
    const { sides, rank, slots } = integrand, m = shape.components, d = shape.dimension;
    const { points, weights } = simplexQuadrature(rank, shape.pointsPerDirection);
    const [trial, geometry, test] = [shape.trial, shape.geometry, shape.test]
      .map((degree) => lagrangeBasis(rank, degree));
    this.m = m;
    this.d = d;
    this.points = points.length;
    this.trialNodes = trial.size;
    this.geometryNodes = geometry.size;
    this.trialValues = concatenate(points.map(trial.values));
    this.geometryValues = concatenate(points.map(geometry.values));
    this.geometryGradients = concatenate(points.map(geometry.gradients));
    this.states = new Float64Array(sides * trial.size * m);
    this.coordinates = new Float64Array(geometry.size * d);
    this.columns = this.states.length + this.coordinates.length;
    this.residual = new Float64Array(test.size * m);
    const unknowns = sides * m + d + d * rank, depth = points.length * slots.length;
    this.unknowns = unknowns;
    this.input = new Float64Array(unknowns + 1 + FLUX_SETTINGS.length);
    this.output = new Float64Array(1 + slots.length * m * (1 + unknowns));
    this.product = new DenseProduct(test.size, depth, m * this.columns, kernels);
    this.jacobian = this.product.result;
    points.forEach((point, q) => {
      const values = test.values(point), gradients = test.gradients(point);
      slots.forEach((slot, s) =>
        values.forEach((value, i) => {
          const factor = slot === "value" ? value : gradients[i * rank + slot];
          this.product.left[i * depth + q * slots.length + s] = weights[q] * factor;
        })
      );
    });
  }

  /** False if the state is not physical, or the element is inverted, at some point. */
  integrate(orientation: number, settings: FluxSettings, withJacobian: boolean): boolean {
    const { input, output } = this;
    const kernel = withJacobian ? this.integrand.linearise : this.integrand.evaluate;
    input[this.unknowns] = orientation;
    input[this.unknowns + 1] = settings.dissipation ?? 0;
    input[this.unknowns + 2] = settings.mixing ?? 0;
    input[this.unknowns + 3] = settings.lean ?? 0;
    this.residual.fill(0);
    for (let q = 0; q < this.points; q++) {
      this.interpolate(q);
      kernel(input, output);
      if (!(output[0] > 0)) return false;
      this.accumulate(q);
      if (withJacobian) this.chainRule(q);
    }
    if (withJacobian) this.product.multiply();
    return true;
  }

  /** The states, position and tangents at point q. */
  private interpolate(q: number): void {
    const { m, d, input, states, coordinates, trialNodes, geometryNodes } = this;
    const { trialValues, geometryValues, geometryGradients } = this;
    const { sides, rank: e } = this.integrand;
    for (let side = 0; side < sides; side++) {
      for (let a = 0; a < m; a++) {
        let sum = 0;
        for (let j = 0; j < trialNodes; j++) {
          sum += trialValues[q * trialNodes + j] * states[(side * trialNodes + j) * m + a];
        }
        input[side * m + a] = sum;
      }
    }
    const first = q * geometryNodes;
    for (let i = 0; i < d; i++) {
      let sum = 0;
      for (let n = 0; n < geometryNodes; n++) {
        sum += geometryValues[first + n] * coordinates[n * d + i];
      }
      input[sides * m + i] = sum;
      for (let k = 0; k < e; k++) {
        sum = 0;
        for (let n = 0; n < geometryNodes; n++) {
          sum += geometryGradients[(first + n) * e + k] * coordinates[n * d + i];
        }
        input[sides * m + d + i * e + k] = sum;
      }
    }
  }

  private accumulate(q: number): void {
    const { m, output, residual } = this, tests = this.product.left;
    const slots = this.integrand.slots.length, depth = this.points * slots;
    for (let s = 0; s < slots; s++) {
      for (let a = 0; a < m; a++) {
        const term = output[1 + s * m + a];
        for (let row = a, at = q * slots + s; row < residual.length; row += m, at += depth) {
          residual[row] += tests[at] * term;
        }
      }
    }
  }

  /** Each term's derivatives at point q with respect to the nodal states and coordinates. */
  private chainRule(q: number): void {
    const { m, d, output, trialNodes, geometryNodes } = this, right = this.product.right;
    const { trialValues, geometryValues, geometryGradients } = this;
    const { sides, rank: e } = this.integrand;
    const terms = this.integrand.slots.length * m, unknowns = this.unknowns;
    for (let term = 0; term < terms; term++) {
      const from = 1 + terms + term * unknowns, position = from + sides * m;
      let to = (q * terms + term) * this.columns;
      for (let side = 0; side < sides; side++, to += trialNodes * m) {
        for (let b = 0; b < m; b++) {
          const slope = output[from + side * m + b];
          for (let j = 0; j < trialNodes; j++) {
            right[to + j * m + b] = slope * trialValues[q * trialNodes + j];
          }
        }
      }
      for (let i = 0; i < d; i++) {
        const tangent = position + d + i * e;
        for (let n = 0, at = q * geometryNodes; n < geometryNodes; n++, at++) {
          let sum = output[position + i] * geometryValues[at];
          for (let k = 0; k < e; k++) sum += output[tangent + k] * geometryGradients[at * e + k];
          right[to + n * d + i] = sum;
        }
      }
    }
  }
}
