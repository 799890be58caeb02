import assert from "node:assert/strict";
import { assertFillsUnitBox } from "../../../testing/assert_fills_unit_box.ts";
import { assertVectorsNear } from "../../../testing/assert_vectors_near.ts";
import { unitBox } from "../../../testing/mesh_fixtures.ts";
import { interpolated } from "../../../testing/synthetic_solution.ts";
import { elementCount, type Mesh } from "../../mesh/mesh.ts";
import { startIterate } from "../iterate.ts";
import { elementsToSplit, splitElements } from "./refinement.ts";

const field = (mesh: Mesh, u: (at: number[]) => number) =>
  startIterate(interpolated({ law: { type: "burgers" }, mesh, degree: 2 }, (at) => [u(at)]));

Deno.test("only errors that stand out ask for a split, the largest first", () => {
  const start = field(unitBox(2, 1, 4), ([x]) => x), even = new Float64Array(32).fill(1);
  assert.deepEqual(elementsToSplit(start, even), []);
  const requests = elementsToSplit(start, even.with(3, 50).with(20, 100));
  assert.deepEqual(requests, [20, 3]);
});

for (const d of [1, 2, 3]) {
  Deno.test(`${d}D splits keep the domain and a quadratic field, within the limit`, () => {
    const u = (at: number[]) => at[0] ** 2 - 2 * at[d - 1];
    const start = field(unitBox(d, 2, 2), u), count = elementCount(start.mesh);
    const all = [...start.memory.keys()];
    const split = (most: number, limit: number) =>
      splitElements(start, all, { most, limit, coarsen: true });
    const { iterate, splits, collapses } = split(Infinity, 1.5 * count);
    assert.ok(splits > 0 && collapses === 0);
    assert.ok(elementCount(iterate.mesh) > count && elementCount(iterate.mesh) <= 1.5 * count);
    assertFillsUnitBox(iterate.mesh);
    assertVectorsNear(iterate.values, field(iterate.mesh, u).values, 1e-13);
    assert.equal(split(1, Infinity).splits, 1);
    assert.equal(split(Infinity, count).iterate, start);
  });
}

Deno.test("a full mesh makes room where the flow is uniform, if it may", () => {
  const u = ([x]: number[]) => Math.max(0, 0.25 - x), start = field(unitBox(2, 1, 4), u);
  const split = (coarsen: boolean) => splitElements(start, [0], { most: 2, limit: 32, coarsen });
  assert.equal(split(false).iterate, start);
  const { iterate, splits, collapses } = split(true);
  assert.ok(splits === 1 && collapses > 0 && elementCount(iterate.mesh) <= 32);
  assertFillsUnitBox(iterate.mesh);
  assertVectorsNear(iterate.values, field(iterate.mesh, u).values, 1e-13);
});
