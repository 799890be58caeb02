import assert from "node:assert/strict";
import { polygonMesh } from "../mesh/generators/polygon.ts";
import { guessFlow, solveFirstOrder } from "./first_order_start.ts";
import { FlowSystem } from "./flow_system.ts";
import { Model } from "./model.ts";
import { scaleMesh } from "./scales.ts";
import { noWork } from "./work.ts";

const STREAM = { type: "state", density: 1.4, velocity: [3, 0], pressure: 1 };
const RESERVOIR = { type: "total-inflow", totalDensity: 1.4, totalPressure: 1 };

/** The start's Mach numbers, in a duct whose ceiling has these heights at x = 0, 4 and 5. */
function machNumbers(inflow, [entry, throat, exit]) {
  const problem = {
    law: { type: "euler", gamma: 1.4 },
    unsteady: false,
    mesh: polygonMesh({
      points: [[0, 0], [5, 0], [5, exit], [4, throat], [0, entry]],
      edges: ["wall", "out", "wall", "wall", "in"],
      size: 0.2,
    }),
    boundaries: { in: inflow, wall: { type: "wall" }, out: { type: "outflow" } },
    degree: { solution: 0, geometry: 1 },
  };
  const model = new Model(problem, { scaling: "natural", fluxSharpness: 10, kernels: "simd" });
  const guess = guessFlow(model, scaleMesh(model.scales, problem.mesh));
  const { values } = solveFirstOrder(new FlowSystem(model, guess, noWork()), guess);
  return Array.from(
    { length: values.length / 4 },
    (_, k) => Math.sqrt(model.streamAt(values.subarray(4 * k, 4 * k + 4))[0]),
  );
}
// Without losses, a Mach 3 stream is sonic in a throat of 0.236.
Deno.test("the start leaves an inlet supersonic where its throat can pass the stream", () => {
  assert.ok(Math.min(...machNumbers(STREAM, [1, 0.3, 0.3])) > 1);
});

Deno.test("the start chokes an inlet whose throat cannot", () => {
  assert.ok(Math.min(...machNumbers(STREAM, [1, 0.2, 0.2])) < 0.5);
});

// Without losses, gas leaves an exit of twice the throat's area at Mach 2.2.
Deno.test("an outflow draws gas from a reservoir until it leaves a nozzle supersonically", () => {
  const fastest = Math.max(...machNumbers(RESERVOIR, [1, 0.4, 0.8]));
  assert.ok(fastest > 1.8 && fastest < 2.6, `Mach ${fastest}`);
});
