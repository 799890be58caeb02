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

const PROBLEMS: Record<string, Problem> = {
  "1D nozzle": {
    law: { type: "nozzle", gamma: 1.4, area: "1 + 2*(2*x - 1)^2" },
    unsteady: false,
    mesh: boxMesh({ min: [0], max: [1], cells: [8] }, ["x"]),
    boundaries: {
      xmin: { type: "subsonic-inflow", density: 1, pressure: 1 },
      xmax: { type: "subsonic-outflow", pressure: 0.7 },
    },
    degree: { solution: 2, geometry: 1 },
  },
  "2D moving shock": movingShock(),
  "3D advection": {
    law: { type: "advection", velocity: [0.2, 1, 0] },
    unsteady: false,
    mesh: boxMesh({ min: [0, 0, 0], max: [1, 1, 1], cells: [2, 2, 1] }, ["x", "y", "z"]),
    boundaries: Object.fromEntries(
      ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"]
        .map((side) => [side, { type: "state", u: "x < 0.5 + 0.2*y ? 1 : 0" }]),
    ),
    degree: { solution: 0, geometry: 1 },
  },
};

for (const [name, problem] of Object.entries(PROBLEMS)) {
  Deno.test(`SIMD and plain kernels give the same bits: ${name}`, () => {
    const simd = track(problem, { kernels: "simd" });
    assert.ok(simd.history.length > 0 && simd.solution.values.every(Number.isFinite));
    assert.deepEqual(untimed(track(problem, { kernels: "plain" })), untimed(simd));
  });

  Deno.test(`resuming from a checkpoint after every step gives the same bits: ${name}`, () => {
    let tracker = new Tracker(problem);
    while (!tracker.finished) {
      tracker.advance();
      tracker = new Tracker(problem, {}, { checkpoint: tracker.checkpoint() });
    }
    assert.deepEqual(untimed(tracker.result()), untimed(track(problem)));
  });
}

Deno.test("a moving shock is tracked exactly in any units, even over a very short time", () => {
  for (const [length, time] of [[1, 1], [0.3, 7e-4], [1, 1e-9], [2e4, 86400]]) {
    assertExact(track(movingShock(length, time)), length, time);
  }
});

Deno.test("a solution on a frozen mesh is refused, however small its residual", () => {
  const { residual, status } = track(movingShock(), { frozenMesh: true });
  assert.ok(residual <= 1e-8, `‖r‖ = ${residual}`);
  assert.equal(status, "untracked");
});

Deno.test("a weak smeared shock is refused, though no one face is far out", () => {
  const inflow = { type: "state" as const, density: 1.4, velocity: [3, -0.15], pressure: 1 };
  const { status, diagnostics } = track({
    law: { type: "euler", gamma: 1.4 },
    unsteady: false,
    mesh: boxMesh({ min: [0, 0], max: [1, 0.5], cells: [40, 20] }, ["x", "y"]),
    boundaries: { xmin: inflow, ymax: inflow, ymin: { type: "wall" }, xmax: { type: "outflow" } },
    degree: { solution: 0, geometry: 1 },
  }, { frozenMesh: true });
  assert.equal(status, "untracked");
  const passes = (wanted: string) => diagnostics.find(({ name }) => name === wanted)!.passed;
  assert.deepEqual(["Rankine-Hugoniot", "total defect"].map(passes), [true, false]);
});
