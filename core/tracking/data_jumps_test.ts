import assert from "node:assert/strict";
import { assertFillsUnitBox } from "../../testing/assert_fills_unit_box.ts";
import { assertVectorsNear } from "../../testing/assert_vectors_near.ts";
import { modelOf } from "../../testing/flow_fixtures.ts";
import { unitBox } from "../../testing/mesh_fixtures.ts";
import { distance } from "../linalg/vector.ts";
import { elementCount, elementNodes, type Mesh, nodePoint } from "../mesh/mesh.ts";
import type { BoundarySpec } from "../problem.ts";
import { pinDataJumps } from "./data_jumps.ts";

/** Pins the jumps of data given on the bottom side. */
function pinned(u: string, mesh: Mesh) {
  const boundaries = Array<BoundarySpec>(4).fill({ type: "outflow" }).with(2, { type: "state", u });
  return pinDataJumps(
    modelOf({ law: { type: "burgers" }, unsteady: true, boundaries }, mesh, "none"),
    mesh,
  );
}

Deno.test("a jump in the data gets a pinned vertex, whether on, near or far from one", () => {
  for (const q of [1, 2]) {
    for (const places of [[0.5], [0.51], [0.37], [0.05], [0.3, 0.42]]) {
      const u = places.map((x) => `(x < ${x} ? 1 : 0)`).join(" + ");
      const { mesh, added } = pinned(u, unitBox(2, q, 4));
      assertFillsUnitBox(mesh);
      assertVectorsNear(added.toSorted().flat(), places.flatMap((x) => [x, 0]), 1e-12);
      const vertices = Array.from({ length: elementCount(mesh) }, (_, e) => elementNodes(mesh, e))
        .flatMap((nodes) => [...nodes.subarray(0, 3)].map((node) => nodePoint(mesh, node)));
      assert.deepEqual(mesh.pins, added.map((point) => ({ point })));
      for (const point of added) assert.ok(vertices.some((at) => distance(at, point) < 1e-12));
      assert.deepEqual(pinned(u, mesh).added, []);
    }
  }
});

Deno.test("steep or kinked data are not pinned", () => {
  for (const u of ["tanh(200*(x - 0.4))", "abs(x - 0.3)"]) {
    assert.deepEqual(pinned(u, unitBox(2, 1, 4)).added, []);
  }
});
