import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { assertValidMesh } from "../../testing/assert_valid_mesh.ts";
import { lagrangeBasis } from "../element/basis.ts";
import { boxMesh } from "../mesh/generators/box.ts";
import { elementCentre, mapPoint } from "../mesh/geometry.ts";
import { elementCount } from "../mesh/mesh.ts";
import type { Problem } from "../problem.ts";
import type { TrackingResult } from "./result.ts";
import { track, Tracker } from "./tracker.ts";

/** Burgers' shock from u = 0.75 down to 0, on x = 0.25 + 0.375 t, in units of length and time. */
function movingShock(length = 1, time = 1): Problem {
  const u = `x < ${0.25 * length} ? ${0.75 * length / time} : 0`;
  const given = { type: "state", u } as const;
  return {
    law: { type: "burgers" },
    unsteady: true,
    mesh: boxMesh({ min: [0, 0], max: [length, time], cells: [4, 3] }, ["x", "t"]),
    boundaries: { xmin: given, xmax: given, tmin: given, tmax: { type: "outflow" } },
    degree: { solution: 1, geometry: 1 },
  };
}

/** Every element lies on one side of the exact shock, and holds that side's state. */
function assertExact({ status, solution }: TrackingResult, length = 1, time = 1) {
  const { mesh, values } = solution,
    beyond = ([x, t]: number[]) => x / length - 0.25 - 0.375 * t / time;
  assert.equal(status, "converged");
  assertValidMesh(mesh, 1e-11 * Math.max(length, time));
  for (let element = 0; element < elementCount(mesh); element++) {
    const side = Math.sign(beyond(elementCentre(mesh, element)));
    lagrangeBasis(2, 1).points.forEach((at, node) => {
      assert.ok(
        side * beyond(mapPoint(mesh, element, at)) > -1e-6,
        `${element} straddles the shock`,
      );
      assertNear(values[3 * element + node] * time / length, side < 0 ? 0.75 : 0, 1e-6);
    });
  }
}

const untimed = (result: TrackingResult) => ({ ...result, phaseSeconds: {} });

Deno.test("a moving shock is tracked exactly, to the same bits with SIMD and plain kernels", () => {
  const simd = track(movingShock(), { kernels: "simd" });
  assertExact(simd);
  assert.deepEqual(untimed(track(movingShock(), { kernels: "plain" })), untimed(simd));
});

Deno.test("a solve resumed from a checkpoint after every step gives the same bits", () => {
  const problem = movingShock();
  let tracker = new Tracker(problem);
  while (!tracker.finished) {
    tracker.advance();
    tracker = new Tracker(problem, {}, { checkpoint: tracker.checkpoint() });
  }
  assert.deepEqual(untimed(tracker.result()), untimed(track(problem)));
});

Deno.test("the answer does not depend on the units, even for a very short time span", () => {
  for (const [length, time] of [[0.3, 7e-4], [1, 1e-9], [2e4, 86400]]) {
    assertExact(track(movingShock(length, time)), length, time);
  }
});

Deno.test("a solution on a frozen mesh is refused, however small its residual", () => {
  const { residual, status } = track(movingShock(), { frozenMesh: true });
  assert.ok(residual <= 1e-8, `‖r‖ = ${residual}`);
  assert.equal(status, "untracked");
});
