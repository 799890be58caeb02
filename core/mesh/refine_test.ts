import { deepEqual, equal, ok } from "node:assert/strict";
import { assertClose } from "../../testing/assert_near.ts";
import { assertValidMesh } from "../../testing/assert_valid_mesh.ts";
import { bentSolution } from "../../testing/bent_solution.ts";
import { distance } from "../linalg/vector.ts";
import { boxLessBallMesh } from "./generators/box_less_ball.ts";
import { straightMesh } from "./generators/straight_mesh.ts";
import { elementMeasure, meshMeasure } from "./geometry.ts";
import { elementCount, elementNodes, type Mesh, nodePoint, type Patch } from "./mesh.ts";
import { refineMesh } from "./refine.ts";
import { withDegree } from "./with_degree.ts";

Deno.test("children fill their curved parent, and keep its patches and pins", () => {
  for (const d of [1, 2, 3]) {
    for (const q of [1, 2, 3]) {
      const mesh = { ...bentSolution(d, 0, q).mesh, pins: [{ point: Array(d).fill(0) }] };
      const refined = refineMesh(mesh), litter = 2 ** d;
      assertValidMesh(refined);
      deepEqual([refined.patches, refined.pins], [mesh.patches, mesh.pins]);
      equal(elementCount(refined), litter * elementCount(mesh));
      for (let e = 0; e < elementCount(mesh); e++) {
        const parts = Array.from(
          { length: litter },
          (_, k) => elementMeasure(refined, e * litter + k),
        );
        assertClose(parts.reduce((a, b) => a + b), elementMeasure(mesh, e), 1e-14);
      }
    }
  }
});

Deno.test("a refined sphere's volume converges at order 2q", () => {
  const ball = { name: "ball", centre: [0, 0, 0], radius: 1 };
  const shell = { min: [0, 0, 0], max: [2, 2, 2], ball, cells: 2, layers: 2 };
  const error = (mesh: Mesh) => Math.abs(meshMeasure(mesh) - (8 - Math.PI / 6));
  for (const q of [1, 2]) {
    const coarse = withDegree(boxLessBallMesh(shell, ["x", "y", "z"]), q),
      fine = refineMesh(coarse);
    assertValidMesh(fine);
    assertClose(Math.log2(error(coarse) / error(fine)), 2 * q, 0.2);
  }
});

Deno.test("tetrahedra stop flattening as refinement repeats", () => {
  const worst = (mesh: Mesh) =>
    Math.min(...Array.from({ length: elementCount(mesh) }, (_, e) => {
      const corners = [...elementNodes(mesh, e)].map((node) => nodePoint(mesh, node));
      const longest = Math.max(...corners.flatMap((a) => corners.map((b) => distance(a, b))));
      return elementMeasure(mesh, e) / longest ** 3;
    }));
  const corners = [[0, 0, 0], [1, 0.1, 0], [0.3, 0.9, 0], [0.7, 0.2, 0.8]];
  const patches: Patch[] = [{ name: "all", shape: { type: "faceted" } }];
  const once = refineMesh(straightMesh(corners, [[0, 1, 2, 3]], patches, () => 0));
  ok(worst(refineMesh(refineMesh(refineMesh(once)))) > 0.999 * worst(once));
});

Deno.test("a sliver on a curved wall is left off the true shape rather than inverted", () => {
  const patches: Patch[] = [
    { name: "wall", shape: { type: "sphere", centre: [0, 0], radius: 1 } },
    { name: "rest", shape: { type: "faceted" } },
  ];
  const corners = [[0.8, 0.6], [0.8, -0.6], [0.81, 0]];
  const sliver = straightMesh(corners, [[0, 1, 2]], patches, (face) => Number(face.includes(2)));
  assertValidMesh(refineMesh(sliver), 0.21);
});
