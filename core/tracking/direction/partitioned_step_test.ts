import assert from "node:assert/strict";
import { loadCase, toProblem } from "../../../cases/loader/load_case.ts";
import { decodeJson, encodeJson } from "../../../run/records/record_json.ts";
import { modelOf, roughFlow } from "../../../testing/flow_fixtures.ts";
import { curvedBox } from "../../../testing/mesh_fixtures.ts";
import { plainStep } from "../../../testing/step_fixtures.ts";
import { conserved } from "../../../testing/synthetic_solution.ts";
import { distance } from "../../linalg/vector.ts";
import { startIterate } from "../iterate.ts";
import { displaced } from "../line_search.ts";
import { Tracker } from "../tracker.ts";

const law = { type: "euler", gamma: 1.4 } as const;
/** A stream at about Mach 2, with waves that the mesh does not resolve. */
const wavy = { type: "state", density: 1.4, velocity: [2, 0], pressure: "1 + sin(9*y)/5" } as const;
const model = modelOf({ law, unsteady: false, boundaries: [wavy] }, curvedBox([4, 4], 1));

function directionFrom(iterate, step, lastMultipliers?: Float64Array) {
  const { workspace, objective, at } = plainStep(model, iterate, { step }, 0.02);
  return workspace.searchDirection(objective, at, 1, { lastMultipliers })!;
}

Deno.test("near the equations, a few iterations find the multipliers better from the last step's", () => {
  const exactly = { tolerance: 1e-10 };
  let iterate = startIterate(roughFlow(model, conserved(1.4, [2, 0], 1), 1, 0)), last;
  for (let k = 0; k < 5; k++) {
    const { step, motion } = directionFrom(iterate, exactly);
    iterate = displaced(iterate, motion, 1, step), last = step.multipliers;
  }
  const exact = directionFrom(iterate, exactly).step;
  const briefly = { ...exactly, regionElements: 4, maxGmresIterations: 3 };
  const [cold, warm] = [undefined, last].map((start) =>
    distance(directionFrom(iterate, briefly, start).step.multipliers, exact.multipliers)
  );
  assert.ok(warm < cold / 5, `${warm} against ${cold}`);
});

Deno.test("steps in regions resume to the same bits, also across refinement", () => {
  const { problem } = toProblem(loadCase("cylinder"));
  const settings = { step: { regionElements: 30 }, maxIterations: 30, retries: 0 };
  const whole = new Tracker(problem, settings);
  let resumed = new Tracker(problem, settings);
  while (!whole.finished) {
    whole.advance(), resumed.advance();
    const checkpoint = decodeJson(encodeJson(resumed.checkpoint()), "checkpoint");
    resumed = new Tracker(problem, settings, { checkpoint });
  }
  assert.ok(whole.history.some(({ degree, splits }) => degree.solution > 0 && splits > 0));
  assert.ok(whole.history.every(({ stepLength }) => stepLength > 0));
  assert.deepEqual(resumed.current().values, whole.current().values);
});
