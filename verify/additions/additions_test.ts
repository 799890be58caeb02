import assert from "node:assert/strict";
import { toProblem } from "../../cases/loader/load_case.ts";
import { solverSchema } from "../../core/tracking/options.ts";
import { assertNear } from "../../testing/assert_near.ts";
import { ADDITIONS } from "./additions.ts";
import { planAdditions } from "./plan.ts";
import { weighAdditions } from "./weigh.ts";

Deno.test("every pass solves the control's problems, with settings of its own", () => {
  const jobs = planAdditions([], 3, []), passes = Map.groupBy(jobs, ({ id }) => id.split("/")[0]);
  assert.deepEqual([...passes.keys()], ["defaults", ...Object.keys(ADDITIONS)]);
  const problems = (pass) => pass.map(({ loaded }) => ({ ...loaded.manifest, solver: undefined }));
  const settings = new Set();
  for (const pass of passes.values()) {
    assert.deepEqual(problems(pass), problems(passes.get("defaults")));
    settings.add(JSON.stringify(solverSchema.parse(toProblem(pass[0].loaded).settings)));
  }
  assert.equal(settings.size, passes.size);
  assert.throws(() => planAdditions(["viscocity"], 3, []), /Did you mean "viscosity"/);
});

Deno.test("a pass is compared with the control over the problems that both solve", () => {
  const runs = {
    "defaults": [["converged", true, 1e-4, 10], ["converged", true, 1e-4, 30], ["converged", true]],
    "lean": [["converged", true, 2e-4, 20], ["converged", true, 8e-4, 40], ["converged", false]],
  };
  const record = { suite: "additions", rates: [], solves: [] };
  for (const [settings, own] of Object.entries(runs)) {
    const rate = { settings, total: own.length, runs: [] };
    own.forEach(([status, right, value = 1, sqpIterations = 1000], k) => {
      const id = `${settings}/wedge/${k}`;
      rate.runs.push({ id, status, right, figures: [{ name: "mean error", value }] });
      record.solves.push({ id, counts: { sqpIterations } });
    });
    record.rates.push(rate);
  }
  const [control, lean] = weighAdditions(record);
  assert.deepEqual([control.solved, lean.solved, lean.wrongButConverged], [3, 2, 1]);
  assertNear(lean.errorRatio, 4, 1e-12);
  assertNear(lean.stepRatio, 1.5, 1e-12);
});
