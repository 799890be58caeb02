/** The states on either side of a face, at its quadrature points. */
import { lagrangeBasis } from "../element/basis.ts";
import { simplexQuadrature } from "../element/quadrature.ts";
import { combine, norm } from "../linalg/vector.ts";
import { memoize } from "../memoize.ts";
import { borrowCoordinates } from "../mesh/geometry.ts";
import type { FaceSample } from "../physics/inspection.ts";
import { type Face, faceUnknowns } from "./faces.ts";
import type { Flow } from "./model.ts";

const faceRule = memoize((rank: number, p: number, q: number) => {
  const { points, weights } = simplexQuadrature(rank, p + q + 1), geometry = lagrangeBasis(rank, q);
  return points.map((point, k) => ({
    weight: weights[k],
    trial: lagrangeBasis(rank, p).values(point),
    position: geometry.values(point),
    tangents: Array.from(
      { length: rank },
      (_, axis) => geometry.gradients(point).filter((_, at) => at % rank === axis),
    ),
  }));
});

/** The vector normal to 0, 1 or 2 tangents, as long as the measure that they span. */
function normalTo([a, b]: number[][]): number[] {
  if (!a) return [1];
  if (!b) return [a[1], -a[0]];
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The entries at some places, counted from `first`. */
function picked(all: Float64Array, first: number, places: Int32Array): number[] {
  const entries: number[] = [];
  for (let k = 0; k < places.length; k++) entries.push(all[first + places[k]]);
  return entries;
}

export function faceSamples({ mesh, degree, values }: Flow, m: number, face: Face): FaceSample[] {
  const d = mesh.dimension, unknowns = lagrangeBasis(d, degree).size * m, [inner] = face.sides;
  const own = borrowCoordinates(mesh, inner.element);
  const coordinates = picked(own, 0, faceUnknowns(inner, mesh.degree, d));
  const nodal = face.sides.map((side) =>
    picked(values, side.element * unknowns, faceUnknowns(side, degree, m))
  );
  return faceRule(d - 1, degree, mesh.degree).map(({ weight, trial, position, tangents }) => {
    const normal = normalTo(tangents.map((along) => combine(coordinates, along, d)));
    const size = norm(normal);
    return {
      weight: weight * size,
      point: combine(coordinates, position, d),
      normal: normal.map((part) => face.orientation * part / size),
      states: nodal.map((side) => combine(side, trial, m)),
    };
  });
}
