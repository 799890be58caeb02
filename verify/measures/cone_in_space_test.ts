import { deepEqual, throws } from "node:assert/strict";
import { loadCase, toProblem } from "../../cases/loader/load_case.ts";
import { Sampler } from "../../core/dg/sampling/sampler.ts";
import { boxMesh } from "../../core/mesh/generators/box.ts";
import { withDegree } from "../../core/mesh/with_degree.ts";
import { assertClose } from "../../testing/assert_near.ts";
import { warped } from "../../testing/mesh_fixtures.ts";
import { conserved, interpolated } from "../../testing/synthetic_solution.ts";
import { conicalFlow } from "../exact/cone.ts";
import { coneInSpace } from "./cone_in_space.ts";

const { problem } = toProblem(loadCase("cone-3d"));
const SPEC = { boundary: "cone", beyond: 0.4, relative: 0.01, within: 0.2 };
const radians = (degrees) => degrees * Math.PI / 180;

/** Two layers of cells round the 20° cone, which meet on a cone of `shock` degrees. Each pressure is a number or a function of the angle. */
function measured(shock, behind, ahead = 1) {
  const cube = boxMesh({ min: [0.3, 0, 0], max: [1, 1, 2], cells: [1, 3, 2] }, ["x", "y", "z"]);
  const [wall, front] = [20, shock].map((angle) => Math.tan(radians(angle)));
  const mesh = warped(withDegree(cube, 2), ([x, y, z]) => {
    const radius = x * (wall + z * (front - wall));
    return [x, radius * Math.sin(y), radius * Math.cos(y)];
  });
  mesh.patches.find(({ name }) => name === "zmin").name = "cone";
  const solution = interpolated(
    { law: problem.law, mesh, degree: 2 },
    (point, [x, y, z]) => {
      const given = Math.hypot(y, z) < front * x ? behind : ahead;
      const ray = Math.atan2(Math.hypot(point[1], point[2]), point[0]);
      return conserved(1, [2, 0, 0], typeof given === "number" ? given : given(ray));
    },
  );
  return coneInSpace({ problem, sampler: new Sampler(solution) }, SPEC);
}

Deno.test("the cone's measures know Taylor–Maccoll's figures, and see an error in either", () => {
  const [pressure, angle] = measured(33.8233, 2.18064);
  assertClose(pressure.exact, 2.18064, 1e-5);
  assertClose(angle.exact, 33.8233, 1e-4);
  deepEqual([pressure.passed, angle.passed], [true, true]);
  deepEqual(measured(34.1, 2.18064).map(({ passed }) => passed), [true, false]);
  deepEqual(measured(33.8233, 2.21).map(({ passed }) => passed), [false, true]);
  const subject = { problem, sampler: { solution: problem } };
  throws(() => coneInSpace(subject, { ...SPEC, boundary: "out" }), /to be a circular cone/);
});

Deno.test("the exact flow counts as tracked, and one with a fifth of its jump smeared does not", () => {
  const flow = conicalFlow(2.35, radians(20), 1.4), exact = (ray) => flow.at(ray).pressureRatio;
  deepEqual(measured(33.8233, exact).map(({ passed }) => passed), [true, true]);
  const fifth = (exact(flow.shockAngle) - 1) / 5;
  const smeared = (ray) => ray < flow.shockAngle + 0.01 ? 1 + fifth : 1;
  deepEqual(measured(33.8233, exact, smeared).map(({ passed }) => passed), [true, false]);
});
