/** Integrals over the whole domain. */
import { boundarySamples } from "../../dg/boundary_data.ts";
import type { Discretisation } from "../../dg/discretisation.ts";
import type { Model } from "../../dg/model.ts";
import { lagrangeBasis } from "../../element/basis.ts";
import { simplexQuadrature } from "../../element/quadrature.ts";
import { mul } from "../../formula/expression.ts";
import { determinant } from "../../linalg/small_matrix.ts";
import { addScaled, combine, largest, norm, smallest } from "../../linalg/vector.ts";
import { elementCoordinates, jacobianFrom } from "../../mesh/geometry.ts";
import { elementValues, type Iterate } from "../iterate.ts";

function forEachPoint(
  iterate: Iterate,
  m: number,
  visit: (weight: number, state: number[], point: number[]) => void,
): void {
  const { mesh, degree } = iterate, d = mesh.dimension, geometry = lagrangeBasis(d, mesh.degree);
  const { points, weights } = simplexQuadrature(d, degree + mesh.degree + 1);
  const basis = lagrangeBasis(d, degree);
  const tables = points.map((at) => ({
    trial: basis.values(at),
    position: geometry.values(at),
    gradients: geometry.gradients(at),
  }));
  iterate.memory.forEach((_, element) => {
    const x = elementCoordinates(mesh, element), values = elementValues(iterate, element);
    tables.forEach(({ trial, position, gradients }, k) => {
      const weight = weights[k] * determinant(jacobianFrom(x, gradients, d), d);
      visit(weight, combine(values, trial, m), combine(x, position, d));
    });
  });
}

/** The net flux through the boundary less the sources, over the total flux through it. */
export function conservationError(grid: Discretisation, iterate: Iterate): number {
  const { model: { law, scales, integrands }, components: m } = grid, net = new Float64Array(m);
  let total = 0;
  grid.faces.forEach(({ sides }, face) => {
    if (sides.length === 2) return;
    const flux = grid.faceFlux(iterate, face);
    addScaled(net, 1, flux);
    total += norm(flux);
  });
  if (law.source) {
    const source = integrands.pointwise(({ inner, point }) =>
      law.source!(inner, point).map((term, k) => mul(1 / (scales.rate * scales.state[k]), term))
    );
    forEachPoint(
      iterate,
      m,
      (weight, state, point) => addScaled(net, -weight, source(state, state, point)),
    );
  }
  return norm(net) / Math.max(total, 1e-3);
}

/**
 * The RMS of H/H∞ − 1, for a law that conserves total enthalpy. Where the inflow has a range of H,
 * only departures from that range count; where it does not fix H, the mean stands for H∞.
 */
export function enthalpyError(model: Model, iterate: Iterate): number | undefined {
  const { law, problem, components: m } = model;
  if (!law.totalEnthalpy) return undefined;
  const enthalpy = model.integrands.pointwise(({ inner }) => [law.totalEnthalpy!(inner)]);
  const weights: number[] = [], found: number[] = [];
  forEachPoint(iterate, m, (weight, state) => {
    weights.push(weight);
    found.push(enthalpy(state)[0]);
  });
  const mean = (f: (value: number) => number): number =>
    found.reduce((sum, value, k) => sum + weights[k] * f(value), 0) /
    weights.reduce((a, b) => a + b);
  const given = Object.values(problem.boundaries).some(({ type }) => type === "subsonic-inflow")
    ? [mean((value) => value)]
    : boundarySamples(problem, law).map(({ state }) => Number(law.totalEnthalpy!(state)));
  const greatest = largest(given), least = smallest(given);
  return Math.sqrt(mean((value) => Math.max(0, value / greatest - 1, 1 - value / least) ** 2));
}
