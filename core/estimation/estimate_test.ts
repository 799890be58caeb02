import assert from "node:assert/strict";
import { loadCase, loadManifest, toProblem } from "../../cases/loader/load_case.ts";
import { solutionHash } from "../../run/records/solution_hash.ts";
import { assertNear } from "../../testing/assert_near.ts";
import { warped } from "../../testing/mesh_fixtures.ts";
import { interpolated } from "../../testing/synthetic_solution.ts";
import { fieldError } from "../../verify/measures/field_error.ts";
import { subjectOf } from "../../verify/solve_checks.ts";
import { dot } from "../linalg/vector.ts";
import { track } from "../tracking/tracker.ts";
import { withCorrection } from "./correction.ts";
import { estimateErrors } from "./estimate.ts";
import { fieldChangeGradient, meanField } from "./field_output.ts";
import { outputsOf } from "./outputs.ts";
import { wallOutputGradients } from "./wall_outputs.ts";

/** The estimate has a safety factor of 2, and little else should separate it from the truth. */
function assertEffective(estimate, truth) {
  assert.ok(estimate > 1.4 * truth && estimate < 3 * truth, `${estimate} for an error of ${truth}`);
}

Deno.test("the nozzle's estimate follows its true error, and leaves the solution alone", () => {
  for (const set of [["degree.solution=1"], ["degree.solution=3", "mesh.cells=[24]"]]) {
    const loaded = loadCase("nozzle", set), { problem } = toProblem(loaded);
    const { solution } = track(problem), hash = solutionHash(solution);
    const { field } = estimateErrors(problem, solution);
    assertEffective(field.error, fieldError(subjectOf(loaded, solution)));
    assert.equal(solutionHash(solution), hash);
  }
});

const JUMP = loadCase("moving-jump", ["mesh.cells=[8,4]"]);

/** Exact on either side of a line of faces, which moves at `speed` where the shock moves at 0.6. */
function misplacedShock(speed) {
  const mesh = warped(
    toProblem(JUMP).problem.mesh,
    ([x, t]) => [speed * t + Math.abs(x) * (Math.sign(x) - speed * t), t],
  );
  const frame = { law: { type: "burgers" }, unsteady: true, mesh, degree: 1 };
  return interpolated(frame, (_, [x, t]) => [x < speed * t ? 1 : 0.2]);
}

Deno.test("a misplaced shock counts as its jump times its displacement, at the last time", () => {
  const solution = misplacedShock(0.601);
  const { problem } = toProblem(JUMP), truth = 0.8 * 0.001 / 2;
  assertNear(meanField(solution), (1.601 + 0.2 * 0.399) / 2, 1e-13);
  assertNear(fieldError(subjectOf(JUMP, solution)), truth, 1e-12);
  assertEffective(estimateErrors(problem, solution).field.error, truth);
  assert.ok(estimateErrors(problem, misplacedShock(0.6)).field.error < 1e-12);
});

Deno.test("the elements' shares add up to the change in an output", () => {
  const solution = misplacedShock(0.61);
  const { problem } = toProblem(JUMP);
  const [sum, whole] = withCorrection({ problem, solution }, (correction) => {
    const gradient = fieldChangeGradient(correction), { flow, mesh } = correction.change;
    const sum = correction.shares(gradient).reduce((a, b) => a + b);
    return [sum, dot(gradient.flow, flow) + dot(gradient.mesh, mesh)];
  });
  assertNear(sum / whole, 1, 1e-2);
});

Deno.test("smooth subsonic flow has no drag, and the estimate owns up to what is computed", () => {
  const { problem, settings } = toProblem(loadManifest({
    format: 1,
    name: "smooth",
    law: { type: "euler" },
    mesh: { type: "airfoil", naca: "0018", size: 0.2, growth: 0.6, farfield: 50 },
    boundaries: { airfoil: { type: "wall" }, farfield: { type: "stream", mach: 0.4 } },
    degree: { solution: 1, geometry: 2 },
    solver: { frozenMesh: true },
  }));
  const { solution } = track(problem, settings);
  const { drag } = outputsOf(problem, solution, estimateErrors(problem, solution));
  assertEffective(drag.error, drag.value);
  withCorrection({ problem, solution }, (correction) => {
    const gradient = fieldChangeGradient(correction), { flow, mesh } = correction.change;
    assert.ok(mesh.every((motion) => motion === 0));
    const sum = correction.shares(gradient).reduce((a, b) => a + b);
    assertNear(sum / dot(gradient.flow, flow), 1, 1e-6);
  });
});

Deno.test("in transonic flow the correction finds most of the lift that one more degree gains", () => {
  const solved = (degree) => {
    const { problem, settings } = toProblem(loadManifest({
      format: 1,
      name: "transonic",
      law: { type: "euler" },
      mesh: { type: "airfoil", naca: "0012", size: 0.15, growth: 0.5, farfield: 30 },
      boundaries: { airfoil: { type: "wall" }, farfield: { type: "stream", mach: 0.75, angle: 2 } },
      degree: { solution: degree, geometry: 2 },
    }));
    const { solution } = track(problem, settings);
    return { problem, solution, lift: outputsOf(problem, solution).lift.value };
  };
  const { problem, solution, lift } = solved(1), gain = solved(2).lift - lift;
  const foreseen = withCorrection({ problem, solution }, (correction) => {
    const [{ flow, mesh }] = wallOutputGradients(problem, problem.reference, correction);
    return dot(flow, correction.change.flow) + dot(mesh, correction.change.mesh);
  });
  assertNear(foreseen / gain, 1, 0.5);
});
