/**
 * Wrong solutions with hardly any residual. Version 0.1.0 called two of them converged: the airfoil, at
 * Mach 0.8, has a pocket on its trailing edge and 29% too little lift; the step, at Mach 4, has a wedge
 * of dead gas ahead of it. In the third, on the same step, the gas beside the wedge is supersonic.
 */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { readStored } from "../../run/records/stored_file.ts";
import { diagnosticsOf } from "../diagnostics_of.ts";

const stream = (velocity) => ({ type: "state", density: 1.4, velocity, pressure: 1 });
const BOUNDARIES = {
  "airfoil": {
    airfoil: { type: "wall" },
    farfield: stream([0.7998096216639273, 0.017451908027648896]),
  },
  "forward-step": { in: stream([4, 0]), out: { type: "outflow" }, wall: { type: "wall" } },
};

function failedDiagnostics(name, boundaries) {
  const start = readStored(fileURLToPath(new URL(`${name}.solution`, import.meta.url)), "solution");
  const problem = { ...start, boundaries, degree: { solution: 2, geometry: 2 } };
  return diagnosticsOf(problem, start).filter(({ passed }) => !passed).map(({ name }) => name);
}

for (const [name, boundaries] of Object.entries(BOUNDARIES)) {
  Deno.test(`the first release's wrong ${name} fails the diagnostics of streamlines`, () => {
    const failed = failedDiagnostics(name, boundaries);
    assert.ok(failed.includes("false entropy") && failed.includes("dead gas"), `failed: ${failed}`);
  });
}

Deno.test("a leak from a supersonic stream into dead gas is not taken for a shock", () => {
  const failed = failedDiagnostics("supersonic-wedge", BOUNDARIES["forward-step"]);
  assert.ok(failed.includes("dead gas"), `failed: ${failed}`);
});
