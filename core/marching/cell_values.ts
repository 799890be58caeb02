/** Operations on the nodal values of cells. */
import { inverse, Matrix } from "ml-matrix";
import { lagrangeBasis } from "../element/basis.ts";
import { applyNodal, massMatrix } from "../element/operators.ts";
import { simplexQuadrature } from "../element/quadrature.ts";
import { determinant } from "../linalg/small_matrix.ts";
import { addScaled, combine } from "../linalg/vector.ts";
import { memoize } from "../memoize.ts";
import { elementCoordinates, jacobianFrom } from "../mesh/geometry.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import { cellMean } from "./gauge.ts";
import type { Setting } from "./setting.ts";
import { spaceRule } from "./slab/space_rule.ts";

/** A state at a reference point, with the share of the cell that it stands for. */
export interface Weighted {
  at: readonly number[];
  share: number;
  state: ArrayLike<number>;
}

const inverseMass = memoize((d: number, p: number) => {
  const { size } = lagrangeBasis(d, p);
  return Float64Array.from(
    inverse(Matrix.from1DArray(size, size, [...massMatrix(d, p)])).to1DArray(),
  );
});

export function stateIn(setting: Setting, values: Float64Array, at: readonly number[]): number[] {
  const { dimension, components } = setting.physics;
  return combine(values, lagrangeBasis(dimension, setting.degree).values(at), components);
}

export function interpolated(
  { physics, degree }: Setting,
  stateAt: (at: readonly number[]) => number[],
): Float64Array {
  return Float64Array.from(lagrangeBasis(physics.dimension, degree).points.flatMap(stateAt));
}

/** A function at the points of a Gauss rule over the whole cell. */
export function gaussSamples(
  { physics: { dimension }, degree }: Setting,
  stateAt: (at: readonly number[]) => number[],
): Weighted[] {
  const { points, weights } = simplexQuadrature(dimension, degree + 2);
  return points.map((at, k) => ({ at, share: dimension * weights[k], state: stateAt(at) }));
}

/** The L² projection, which keeps the mean. */
export function projected({ physics, degree }: Setting, samples: Weighted[]): Float64Array {
  const { dimension: d, components: m } = physics, basis = lagrangeBasis(d, degree);
  // Working with departures from one state keeps a uniform flow uniform to the bit.
  const moments = new Float64Array(basis.size * m), [{ state: level }] = samples;
  for (const { at, share, state } of samples) {
    const shapes = basis.values(at);
    for (let k = 0; k < moments.length; k++) {
      moments[k] += share * shapes[Math.floor(k / m)] * (state[k % m] - level[k % m]);
    }
  }
  return applyNodal(inverseMass(d, degree), basis.size, moments, m).map((x, k) => x + level[k % m]);
}

/** The integral of each variable over a mesh, and of its magnitude. */
export function totals(setting: Setting, mesh: Mesh, values: Float64Array): [number[], number[]] {
  const { components: m, dimension: d } = setting.physics, cells = elementCount(mesh);
  const signed = new Array<number>(m).fill(0), unsigned = [...signed];
  for (let cell = 0; cell < cells; cell++) {
    const x = elementCoordinates(mesh, cell), own = values.subarray(cell * values.length / cells);
    for (const { weight, trial, geometryGradients } of spaceRule(d, setting.degree, mesh.degree)) {
      const size = weight * determinant(jacobianFrom(x, geometryGradients, d), d);
      const state = combine(own, trial, m);
      addScaled(signed, size, state);
      addScaled(unsigned, size, state.map(Math.abs));
    }
  }
  return [signed, unsigned];
}

export function isPhysicalCell({ physics, degree }: Setting, values: Float64Array): boolean {
  const m = physics.components;
  for (let at = 0; at < values.length; at += m) {
    if (!physics.isPhysical(values.subarray(at, at + m))) return false;
  }
  return spaceRule(physics.dimension, degree, 1)
    .every(({ trial }) => physics.isPhysical(combine(values, trial, m)));
}

/** Draws a cell towards its mean until it is physical throughout (after Zhang & Shu, 2010). */
export function madePhysical(setting: Setting, values: Float64Array): Float64Array {
  if (isPhysicalCell(setting, values)) return values;
  const mean = cellMean(setting, values), m = mean.length;
  const drawn = (share: number): Float64Array =>
    values.map((value, at) => mean[at % m] + share * (value - mean[at % m]));
  const share = [0.9, 0.7, 0.5, 0.25].find((share) => isPhysicalCell(setting, drawn(share)));
  return drawn(0.9 * (share ?? 0));
}
