import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { assertValidMesh } from "../../testing/assert_valid_mesh.ts";
import { assertVectorsNear } from "../../testing/assert_vectors_near.ts";
import { centralDifference } from "../../testing/finite_differences.ts";
import { tinyMesh, unitBox, warped } from "../../testing/mesh_fixtures.ts";
import { randomVector } from "../../testing/random_vector.ts";
import { dot } from "../linalg/vector.ts";
import { determinantRange, mapJacobian, mapPoint, meshMeasure } from "./geometry.ts";
import { nodeCount } from "./mesh.ts";
import { simplexQuality } from "./quality.ts";
import { withDegree } from "./with_degree.ts";

for (const d of [1, 2, 3]) {
  const point = Float64Array.of(0.2, 0.3, 0.1).slice(0, d);

  Deno.test(`the ${d}D map's Jacobian matches finite differences`, () => {
    const mesh = tinyMesh(d, 3), v = randomVector(d, 1), jacobian = mapJacobian(mesh, 1, point);
    const expected = centralDifference((at) => Float64Array.from(mapPoint(mesh, 1, at)), point, v);
    assertVectorsNear(v.map((_, i) => dot(v, jacobian.subarray(i * d))), expected, 1e-8);
  });

  Deno.test(`curved ${d}D elements have exact measures and Jacobian ranges`, () => {
    // x → x + x² in every coordinate maps the unit box onto one of side 2.
    const mesh = warped(unitBox(d, 2, 1), (at) => at.map((x) => x + x * x));
    assertNear(meshMeasure(mesh), 2 ** d);
    const stretched = warped(unitBox(d, 2, 1), (at) => at.with(0, at[0] + at[0] ** 2));
    assertVectorsNear(determinantRange(stretched, 0), [1, 3], 1e-12);
  });

  Deno.test(`raising the degree of a ${d}D mesh shares its nodes and keeps its shape`, () => {
    for (const q of [2, 3, 4]) assert.equal(nodeCount(unitBox(d, q, 2)), (2 * q + 1) ** d);
    const mesh = tinyMesh(d, 2), raised = withDegree(mesh, 3);
    assertValidMesh(raised);
    assertVectorsNear(mapPoint(raised, 2, point), mapPoint(mesh, 2, point), 1e-13);
  });
}

Deno.test("quality is 1 for a regular simplex of any size, and 0 for an inverted one", () => {
  const quality = (d: number, ...x: number[]) => simplexQuality(Float64Array.from(x), d, 1);
  assertNear(quality(2, 0, 0, 4, 0, 2, Math.sqrt(12)), 1);
  assertNear(quality(3, 0, 0, 0, 1, 1, 0, 0, 1, 1, 1, 0, 1), 1);
  // 4√3 area over the sum of the squared sides.
  assertNear(quality(2, 0, 0, 4, 0, 0, 3), 4 * Math.sqrt(3) * 6 / 50);
  assert.equal(quality(2, 0, 0, 0, 3, 4, 0), 0);
});
