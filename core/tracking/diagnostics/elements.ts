/** Measures of single elements. */
import { boundarySamples } from "../../dg/boundary_data.ts";
import type { Discretisation } from "../../dg/discretisation.ts";
import { faceSamples } from "../../dg/face_samples.ts";
import type { Model } from "../../dg/model.ts";
import { lagrangeBasis } from "../../element/basis.ts";
import { applyNodal, enrichmentRows, meanWeights } from "../../element/operators.ts";
import { simplexQuadrature } from "../../element/quadrature.ts";
import { mul } from "../../formula/expression.ts";
import { addScaled, combine, largest, norm, smallest } from "../../linalg/vector.ts";
import { elementMeasure, faceSizes } from "../../mesh/geometry.ts";
import { elementNodes } from "../../mesh/mesh.ts";
import { elementValues, type Iterate } from "../iterate.ts";
import { elementNorms } from "../objective.ts";
import { localSize } from "./jumps.ts";

/** Each element's enriched residual, as a jump in the state that would cause it. */
export function residualSensor(
  model: Model,
  iterate: Iterate,
  enriched: Float64Array,
): Float64Array {
  const { mesh, degree } = iterate, sizes = faceSizes(mesh);
  const modes = enrichmentRows(mesh.dimension, degree),
    rows = modes.length / lagrangeBasis(mesh.dimension, degree + 1).size;
  return elementNorms(applyNodal(modes, rows, enriched, model.components), sizes.length).map(
    (residual, element) => {
      const mean = combine(
        elementValues(iterate, element),
        meanWeights(mesh.dimension, degree),
        model.components,
      );
      return residual / (sizes[element] * localSize(model, norm(mean)));
    },
  );
}

/** A smooth field may leave its neighbours' range by this many times their own variation. */
const SMOOTH_EXCURSION = 1.5;

/**
 * How far the first variable in each element goes beyond its range in the elements that touch it.
 * A vertex that no other element has is left out, since a smooth field may peak there.
 */
export function overshoots(model: Model, iterate: Iterate): Float64Array {
  const { mesh, degree, memory } = iterate, d = mesh.dimension, m = model.components;
  const vertices = memory.map((_, element) => [...elementNodes(mesh, element).subarray(0, d + 1)]);
  const around = Map.groupBy(
    vertices.flatMap((own, element) => own.map((vertex) => ({ vertex, element }))),
    ({ vertex }) => vertex,
  );
  const { indices } = lagrangeBasis(d, degree);
  const nodal = memory.map((_, element) =>
    elementValues(iterate, element).filter((_, at) => at % m === 0)
  );
  const ranges = nodal.map((values) => [Math.min(...values), Math.max(...values)]);
  return Float64Array.from(vertices, (own, element) => {
    const others = own.flatMap((vertex) => around.get(vertex)!)
      .filter((other) => other.element !== element).map((other) => ranges[other.element]);
    const alone = own.map((vertex) => around.get(vertex)!.length === 1);
    const values = nodal[element].filter((_, k) => !indices[k].some((n, v) => n > 0 && alone[v]));
    const slack = SMOOTH_EXCURSION * Math.max(...others.map(([low, high]) => high - low));
    const greatest = Math.max(...others.flat()) + slack, least = Math.min(...others.flat()) - slack;
    return Math.max(0, Math.max(...values) - greatest, least - Math.min(...values)) /
      localSize(model, greatest);
  });
}

/** The largest mean difference, over each element's open boundary faces, between the imposed flux and its own. */
export function boundaryMismatch(grid: Discretisation, iterate: Iterate): Float64Array {
  const { model, components: m } = grid, mismatch = new Float64Array(grid.elements);
  const ownFlux = model.integrands.pointwise(({ inner, point, normal }) =>
    model.law.flux(inner, point, normal).map((flux, k) => mul(1 / model.scales.state[k], flux))
  );
  grid.faces.forEach((face, index) => {
    if (face.sides.length === 2) return;
    if (model.problem.boundaries[iterate.mesh.patches[face.patch].name].type === "wall") return;
    const difference = grid.faceFlux(iterate, index), { element } = face.sides[0];
    let size = 0;
    for (const { weight, point, normal, states: [state] } of faceSamples(iterate, m, face)) {
      addScaled(difference, -weight, ownFlux(state, state, point, normal));
      size += weight * localSize(model, norm(state));
    }
    mismatch[element] = Math.max(mismatch[element], norm(difference) / size);
  });
  return mismatch;
}

/** The states at each element's Gauss points. */
function gaussStates({ components }: Model, iterate: Iterate): number[][][] {
  const { mesh: { dimension: d }, degree } = iterate;
  const tables = simplexQuadrature(d, degree + 1).points.map(lagrangeBasis(d, degree).values);
  return iterate.memory.map((_, element) =>
    tables.map((at) => combine(elementValues(iterate, element), at, components))
  );
}

/** The share of each element's Gauss points at which density or pressure is not positive. */
export function unphysicalShares(model: Model, iterate: Iterate): Float64Array {
  const positives = model.integrands.pointwise(({ inner }) => model.law.positives(inner, 0));
  const isUnphysical = (state: number[]): boolean => !positives(state).every((value) => value > 0);
  return Float64Array.from(
    gaussStates(model, iterate),
    (states) => states.filter(isUnphysical).length / states.length,
  );
}

function spread(values: number[]): number {
  return Math.max(...values) - Math.min(...values);
}

/** Elements thicker than this, the domain being of size 1, may hold a smooth layer of entropy. */
const THIN = 0.01;

/**
 * The change of density at constant pressure across each thin element. A contact that is smeared
 * over such elements solves the equations as well as a sharp one, so no residual shows it.
 */
export function smearedContacts(model: Model, iterate: Iterate): Float64Array {
  const { mesh } = iterate, sizes = faceSizes(mesh);
  const entropy = model.integrands.pointwise(({ inner }) => [model.law.entropy!(inner)]);
  return Float64Array.from(gaussStates(model, iterate), (states, element) => {
    const densities = states.map(([rho]) => rho),
      change = spread(states.map((state) => entropy(state)[0]));
    // In a fan the density changes far more than the entropy, whose change there is mere error.
    const share = change / Math.max(change, spread(densities.map(Math.log)), Number.MIN_VALUE);
    const thickness = mesh.dimension * elementMeasure(mesh, element) / sizes[element];
    return Math.min(...densities) * change * share * Math.min(1, THIN / thickness) ** 2;
  });
}

/** How far a scalar leaves the range of its data in each element, however small the element. */
export function rangeExcess(model: Model, iterate: Iterate): Float64Array {
  const data = boundarySamples(model.problem, model.law).map(({ state }) =>
    state[0] / model.scales.state[0]
  );
  const greatest = largest(data), least = smallest(data);
  return Float64Array.from(iterate.memory, (_, element) => {
    const values = elementValues(iterate, element);
    return Math.max(0, largest(values) - greatest, least - Math.min(...values));
  });
}
