import assert from "node:assert/strict";
import { loadManifest, toProblem } from "../../cases/loader/load_case.ts";
import { guessFlow } from "../dg/first_order_start.ts";
import { Model } from "../dg/model.ts";
import { scaleMesh } from "../dg/scales.ts";
import { emphasisOf } from "./emphasis.ts";
import { startIterate } from "./iterate.ts";
import { solverSchema } from "./options.ts";

/** Of a uniform stream past an airfoil. */
function emphasisAt(mach) {
  const { problem } = toProblem(loadManifest({
    format: 1,
    name: "uniform",
    law: { type: "euler" },
    mesh: { type: "airfoil", naca: "0012", size: 0.2, growth: 0.6, farfield: 30 },
    boundaries: { airfoil: { type: "wall" }, farfield: { type: "stream", mach } },
    degree: { solution: 1, geometry: 2 },
  }));
  const model = new Model(problem, solverSchema.parse({}));
  return emphasisOf(model, startIterate(guessFlow(model, scaleMesh(model.scales, problem.mesh))));
}

Deno.test("R counts up to four times more near Mach 1, and nothing else does", () => {
  const slow = emphasisAt(0.3);
  for (const [mach, least, most] of [[0.7, 1, 1], [0.8, 1.1, 3], [0.99, 3.9, 4]]) {
    const { errors, ...others } = emphasisAt(mach);
    const factors = errors.map((weight, k) => weight / slow.errors[k]);
    assert.ok(factors.every((factor) => factor >= least && factor <= most), `at Mach ${mach}`);
    assert.deepEqual({ ...others, errors: slow.errors }, slow);
  }
});
