/** A solution as a law's own diagnostics see it. */
import { boundarySamples } from "../../dg/boundary_data.ts";
import type { Discretisation } from "../../dg/discretisation.ts";
import { faceSamples } from "../../dg/face_samples.ts";
import { lagrangeBasis } from "../../element/basis.ts";
import { simplexQuadrature } from "../../element/quadrature.ts";
import { determinant } from "../../linalg/small_matrix.ts";
import { combine } from "../../linalg/vector.ts";
import {
  elementCoordinates,
  elementMeasure,
  faceSizes,
  jacobianFrom,
} from "../../mesh/geometry.ts";
import type { ElementSurvey, FaceSurvey, Survey } from "../../physics/inspection.ts";
import { elementValues, type Iterate } from "../iterate.ts";

export function surveyOf(grid: Discretisation, iterate: Iterate, emphasis?: Float64Array): Survey {
  const { problem, law, scales, integrands, components: m } = grid.model;
  let faces: FaceSurvey[] | undefined;
  return {
    elements: surveyElements(iterate, m, emphasis),
    get faces(): FaceSurvey[] {
      return faces ??= grid.faces.map((face) => ({
        elements: face.sides.map(({ element }) => element),
        condition: face.sides.length === 1
          ? problem.boundaries[iterate.mesh.patches[face.patch].name]
          : undefined,
        samples: () => faceSamples(iterate, m, face),
      }));
    },
    conditions: Object.values(problem.boundaries),
    data: boundarySamples(problem, law, "extreme").map(({ state }) => state),
    units: scales,
    pointwise: (build) => integrands.pointwise(build),
  };
}

function surveyElements(iterate: Iterate, m: number, emphasis?: Float64Array): ElementSurvey[] {
  const { mesh, degree } = iterate, d = mesh.dimension, sizes = faceSizes(mesh);
  const basis = lagrangeBasis(d, degree), geometry = lagrangeBasis(d, mesh.degree);
  const gauss = simplexQuadrature(d, degree + 1).points;
  const gaussTables = gauss.map(basis.values), gaussPositions = gauss.map(geometry.values);
  const { points, weights } = simplexQuadrature(d, degree + mesh.degree + 1);
  const tables = points.map((at) => ({
    trial: basis.values(at),
    position: geometry.values(at),
    gradients: geometry.gradients(at),
  }));
  const jacobian = new Float64Array(d * d);
  return iterate.memory.map((_, element) => {
    const x = elementCoordinates(mesh, element), values = elementValues(iterate, element);
    return {
      emphasis: emphasis?.[element] ?? 1,
      thickness: d * elementMeasure(mesh, element) / sizes[element],
      nodalStates: basis.points.map((_, node) => [...values.subarray(node * m, (node + 1) * m)]),
      gaussStates: gaussTables.map((at) => combine(values, at, m)),
      gaussPoints: gaussPositions.map((at) => combine(x, at, d)),
      samples: tables.map(({ trial, position, gradients }, k) => ({
        weight: weights[k] * determinant(jacobianFrom(x, gradients, d, jacobian), d),
        state: combine(values, trial, m),
        point: combine(x, position, d),
      })),
    };
  });
}
