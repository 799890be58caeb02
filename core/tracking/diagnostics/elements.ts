/** Measures of single elements. */
import type { Model } from "../../dg/model.ts";
import { lagrangeBasis } from "../../element/basis.ts";
import { applyNodal, enrichmentRows, meanWeights } from "../../element/operators.ts";
import { norm } from "../../linalg/vector.ts";
import { combine, faceScales } from "../../mesh/geometry.ts";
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
  const { mesh, degree } = iterate, scales = faceScales(mesh);
  const modes = enrichmentRows(mesh.dimension, degree),
    rows = modes.length / lagrangeBasis(mesh.dimension, degree + 1).size;
  return elementNorms(applyNodal(modes, rows, enriched, model.components), scales.length).map(
    (residual, element) => {
      const mean = combine(
        elementValues(iterate, element),
        meanWeights(mesh.dimension, degree),
        model.components,
      );
      return residual / (scales[element] * localSize(model, norm(mean)));
    },
  );
}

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
    const slack = 1.5 * Math.max(...others.map(([low, high]) => high - low));
    const greatest = Math.max(...others.flat()) + slack, least = Math.min(...others.flat()) - slack;
    return Math.max(0, Math.max(...values) - greatest, least - Math.min(...values)) /
      localSize(model, greatest);
  });
}
