import assert from "node:assert/strict";
import { polygonMesh } from "../mesh/generators/polygon.ts";
import { guessFlow, solveFirstOrder } from "./first_order_start.ts";
import { FlowSystem } from "./flow_system.ts";
import { Model } from "./model.ts";
import { scaleMesh } from "./scales.ts";
import { noWork } from "./work.ts";

/** The Mach numbers of the start in a Mach 3 duct whose ceiling comes down from 1 to `throat`. */
function machNumbers(throat) {
  const problem = {
    law: { type: "euler", gamma: 1.4 },
    unsteady: false,
    mesh: polygonMesh({
      points: [[0, 0], [5, 0], [5, throat], [4, throat], [0, 1]],
      edges: ["wall", "out", "wall", "wall", "in"],
      size: 0.2,
    }),
    boundaries: {
      in: { type: "state", density: 1.4, velocity: [3, 0], pressure: 1 },
      wall: { type: "wall" },
      out: { type: "outflow" },
    },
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
  assert.ok(Math.min(...machNumbers(0.3)) > 1);
});

Deno.test("the start chokes an inlet whose throat cannot", () => {
  assert.ok(Math.min(...machNumbers(0.2)) < 0.5);
});
