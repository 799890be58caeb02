/** Quadrature points in physical space, for measuring a finished solution. */
import { barycentric, faceVertices, lagrangeBasis } from "../../element/basis.ts";
import { simplexQuadrature } from "../../element/quadrature.ts";
import { determinant, inverse } from "../../linalg/small_matrix.ts";
import { addScaled } from "../../linalg/vector.ts";
import { mapJacobian, mapPoint } from "../../mesh/geometry.ts";
import { elementCount, type Mesh } from "../../mesh/mesh.ts";
import type { Location } from "./locator.ts";

export interface VolumePoint extends Location {
  point: number[];
  /** Its share of the length, area or volume. */
  weight: number;
}

export interface FacePoint extends Location {
  point: number[];
  /** Out of the element, and as long as the point's share of the face's area. */
  normal: number[];
}

/** Gauss points of every element, `count` to a direction. */
export function* volumePoints(mesh: Mesh, count: number): Generator<VolumePoint> {
  const { points, weights } = simplexQuadrature(mesh.dimension, count);
  for (let element = 0; element < elementCount(mesh); element++) {
    for (const [k, [...reference]] of points.entries()) {
      const scale = determinant(mapJacobian(mesh, element, reference), mesh.dimension);
      const point = mapPoint(mesh, element, reference);
      yield { element, reference, point, weight: weights[k] * scale };
    }
  }
}

/** The element's reference coordinates of a point given in those of one of its faces. */
export function faceToElement(face: number, onFace: readonly number[]): number[] {
  const d = onFace.length + 1, reference = new Array<number>(d).fill(0);
  barycentric(onFace).forEach((weight, k) =>
    addScaled(reference, weight, lagrangeBasis(d, 1).points[faceVertices(d, face)[k]])
  );
  return reference;
}

/** Gauss points of one face. By Nanson's formula, n dS = −det J · J⁻ᵀ ∇λ_face dξ. */
export function facePoints(mesh: Mesh, element: number, face: number, count: number): FacePoint[] {
  const d = mesh.dimension, { points, weights } = simplexQuadrature(d - 1, count);
  return points.map((onFace, k) => {
    const reference = faceToElement(face, onFace);
    const jacobian = mapJacobian(mesh, element, reference), inverted = inverse(jacobian, d);
    const inward = lagrangeBasis(d, 1).gradients(reference).subarray(face * d);
    const scale = -weights[k] * determinant(jacobian, d), normal = new Array<number>(d).fill(0);
    for (let j = 0; j < d; j++) addScaled(normal, scale * inward[j], inverted.subarray(j * d));
    return { element, reference, point: mapPoint(mesh, element, reference), normal };
  });
}
