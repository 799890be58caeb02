import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { assertVectorsNear } from "../../testing/assert_vectors_near.ts";
import { dot } from "../linalg/vector.ts";
import { barycentric, faceVertices, lagrangeBasis, subsimplexNodes } from "./basis.ts";

for (const d of [1, 2, 3]) {
  const point = [0.21, 0.13, 0.37].slice(0, d);

  Deno.test(`${d}D shape functions are 1 at their own node and 0 at the others`, () => {
    for (let p = 0; p <= 6; p++) {
      const { points, values } = lagrangeBasis(d, p);
      points.forEach((at, i) =>
        assertVectorsNear(values(at), points.map((_, j) => +(i === j)), 1e-13)
      );
    }
  });

  Deno.test(`${d}D bases reproduce every monomial of their degree, and its gradient`, () => {
    for (let p = 0; p <= 5; p++) {
      const basis = lagrangeBasis(d, p), gradients = basis.gradients(point);
      assert.equal(basis.size, [1, 2, 3].slice(0, d).reduce((n, k) => n * (p + k) / k, 1));
      for (const [, ...powers] of basis.indices) {
        const monomial = (at: readonly number[]) =>
          at.reduce((all, x, k) => all * x ** powers[k], 1);
        const nodal = basis.points.map(monomial);
        assertNear(dot(nodal, basis.values(point)), monomial(point));
        point.forEach((x, axis) => {
          const slope = dot(nodal, gradients.filter((_, at) => at % d === axis));
          assertNear(slope, powers[axis] * monomial(point) / x);
        });
      }
    }
  });

  Deno.test(`a ${d}D basis, on a face in either order, is that face's own basis`, () => {
    const onFace = point.slice(1), weights = barycentric(onFace);
    for (let p = 1; p <= 4; p++) {
      for (let face = 0; face <= d; face++) {
        for (const vertices of [faceVertices(d, face), faceVertices(d, face).toReversed()]) {
          const inElement = point.map((_, axis) => weights[vertices.indexOf(axis + 1)] ?? 0);
          const expected = new Float64Array(lagrangeBasis(d, p).size);
          const own = lagrangeBasis(d - 1, p).values(onFace);
          subsimplexNodes(d, p, ...vertices).forEach((node, k) => expected[node] = own[k]);
          assertVectorsNear(lagrangeBasis(d, p).values(inElement), expected, 1e-13);
        }
      }
    }
  });
}
