import assert from "node:assert/strict";
import { assertFillsUnitBox } from "../../../testing/assert_fills_unit_box.ts";
import { assertVectorsNear } from "../../../testing/assert_vectors_near.ts";
import { unitBox, warped } from "../../../testing/mesh_fixtures.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { startIterate } from "../iterate.ts";
import { illConditioned, straighten } from "./straightening.ts";

const bare = (mesh: Mesh) => startIterate({ mesh, degree: 0, values: new Float64Array(0) });

for (const d of [1, 2, 3]) {
  const box = unitBox(d, 2, 1);
  /** The box with the node at its centre, the middle of an edge, pushed along x. */
  const bowed = () => warped(box, (at) => at.some((x) => x !== 0.5) ? at : at.with(0, 0.74));

  Deno.test(`a nearly inverted ${d}D element is found and straightened`, () => {
    const start = bare(bowed()), crooked = illConditioned(start, 0.1);
    assert.deepEqual(illConditioned(bare(box), 0.1), []);
    assert.ok(crooked.length > 0);
    const { iterate, changes } = straighten(start, crooked);
    assert.ok(changes > 0);
    assertFillsUnitBox(iterate.mesh);
    assertVectorsNear(iterate.mesh.nodes, box.nodes, 1e-14);
    assert.deepEqual(start.mesh.nodes, bowed().nodes);
  });

  if (d === 1) continue;
  Deno.test(`straightening keeps a curved ${d}D boundary`, () => {
    const patches = box.patches.with(0, { name: "wall", shape: { type: "faceted" } });
    const dent = (at: number[]) => at[0] === 0 && at[1] === 0.5 ? at.with(0, -0.02) : at;
    const start = bare({ ...warped(bowed(), dent), patches });
    const { iterate } = straighten(start, [...start.memory.keys()]);
    assertVectorsNear(iterate.mesh.nodes, warped(box, dent).nodes, 1e-14);
  });
}

Deno.test("straightening leaves the nodes of a fixed patch where they are", () => {
  const box = unitBox(2, 2, 1);
  const slid = warped(box, ([x, y]) => [x, x === 0 && y === 0.5 ? 0.7 : y]);
  for (const fixed of [true, false]) {
    const patches = box.patches.map((patch) => ({ ...patch, fixed }));
    const { iterate } = straighten(bare({ ...slid, patches }), [0, 1]);
    assertVectorsNear(iterate.mesh.nodes, (fixed ? slid : box).nodes, 1e-14);
  }
});
