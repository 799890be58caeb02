import assert from "node:assert/strict";
import { loadCase, toProblem } from "../cases/loader/load_case.ts";
import { boundingBox } from "../core/mesh/geometry.ts";
import { firstSight } from "./first_sight.ts";

function sightOf(name) {
  const { problem } = toProblem(loadCase(name)), box = boundingBox(problem.mesh);
  return { ...firstSight(problem, box), ...box };
}

Deno.test("a solid is first sliced through its body, whether generated or imported", () => {
  for (const name of ["sphere", "cone-3d"]) {
    const { cut, eye, min, max } = sightOf(name);
    assert.equal(cut.axis, 2);
    assert.ok(Math.abs(cut.at) < 1e-12, `${name} is cut at z = ${cut.at}`);
    // The eye is upstream, and on the side where the flow is.
    assert.deepEqual([eye[0] < 0, eye[2] > 0], [true, min[2] + max[2] > 0]);
  }
});

Deno.test("with no body, it is sliced through the middle", () => {
  const { cut, min, max } = sightOf("advec-planar");
  assert.deepEqual(cut, { axis: 2, at: (min[2] + max[2]) / 2 });
});
