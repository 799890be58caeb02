import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { nozzleFlow } from "../../verify/exact/nozzle.ts";
import { formulaFunction } from "../formula/parse.ts";
import { boxMesh } from "../mesh/generators/box.ts";
import { elementCoordinates } from "../mesh/geometry.ts";
import { track } from "./tracker.ts";

const AREA = "1 + 3.649 * (1 - cos(2.4 * (x - 5.253) / 5)) / 2", EXIT_PRESSURE = 0.9877;

/** Its shock, at Mach 1.2, is half an element behind the throat. */
const NOZZLE = {
  law: { type: "nozzle", gamma: 1.4, area: AREA },
  unsteady: false,
  mesh: boxMesh({ min: [0], max: [10], cells: [13] }, ["x"]),
  boundaries: {
    xmin: { type: "subsonic-inflow", density: 1, pressure: 1 },
    xmax: { type: "subsonic-outflow", pressure: EXIT_PRESSURE },
  },
  degree: { solution: 1, geometry: 1 },
};

Deno.test("a weak shock that lies inside an element of a duct fails a diagnostic", () => {
  const { status, trackedFaces, diagnostics } = track(NOZZLE, { retries: 0 });
  assert.deepEqual([status, trackedFaces], ["untracked", []]);
  assert.ok(!diagnostics.find(({ name }) => name === "hidden shock").passed);
});

Deno.test("a retry halves the duct's elements, and finds that shock", () => {
  const { shock } = nozzleFlow({
    gamma: 1.4,
    area: formulaFunction(AREA, ["x"]),
    domain: [0, 10],
    inlet: { density: 1, pressure: 1 },
    exitPressure: EXIT_PRESSURE,
  });
  const { status, solution, trackedFaces } = track(NOZZLE);
  assert.equal(status, "converged");
  const { element, face } = trackedFaces.find(({ kind }) => kind === "shock");
  assertNear(elementCoordinates(solution.mesh, element)[1 - face], shock.position, 0.05);
});

Deno.test("a shock within an element of the exit is found on a finer start", () => {
  const area = "1 + 2 * ((x - 5) / 5)^2", exitPressure = 0.47;
  const { shock } = nozzleFlow({
    gamma: 1.4,
    area: formulaFunction(area, ["x"]),
    domain: [0, 10],
    inlet: { density: 1, pressure: 1 },
    exitPressure,
  });
  const duct = {
    ...NOZZLE,
    law: { ...NOZZLE.law, area },
    mesh: boxMesh({ min: [0], max: [10], cells: [9] }, ["x"]),
    boundaries: {
      ...NOZZLE.boundaries,
      xmax: { type: "subsonic-outflow", pressure: exitPressure },
    },
    degree: { solution: 2, geometry: 1 },
  };
  assert.ok(shock.position > 9);
  assert.notEqual(track(duct, { retries: 0 }).status, "converged");
  const { status, solution, trackedFaces } = track(duct);
  assert.equal(status, "converged");
  const { element, face } = trackedFaces.find(({ kind }) => kind === "shock");
  assertNear(elementCoordinates(solution.mesh, element)[1 - face], shock.position, 0.005);
});
