import assert from "node:assert/strict";
import { runJobs } from "./jobs/pool.ts";
import { plotRows, reproductionRows } from "./reproduction.ts";
import { planCases } from "./suites.ts";

function solve(id: string, changes: object = {}) {
  return {
    id,
    case: "advec-planar",
    status: "converged",
    diagnostics: [],
    manifest: { degree: { solution: 0 } },
    elements: { initial: 324, final: 324 },
    counts: { sqpIterations: 60 },
    unscaled: { residual: 1e-15, enrichedResidual: 9e-8 },
    ...changes,
  };
}

const verdicts = (record: object, rows = reproductionRows) =>
  rows({ suite: "paper", checks: [], studies: [], ...record })
    .map(({ figure, paperWay, defaults }) => `${figure}: ${paperWay.verdict}, ${defaults.verdict}`);

Deno.test("each figure gets a verdict, and a failed solve reproduces nothing", () => {
  const manifest = { degree: { solution: 0 }, solver: { start: "direct" } };
  const failed = solve("e", { manifest, status: "untracked" });
  const studies = [{ type: "outcomes", id: "direct-start", rows: [{ solve: "e" }] }];
  assert.deepEqual(verdicts({ solves: [solve("advec-planar"), failed], studies }), [
    "shocks tracked: not reproduced, reproduced",
    "final elements: not reproduced, reproduced",
    "SQP steps: not reproduced, not reproduced",
    "‖r‖: not reproduced, better",
    "‖R‖: not reproduced, reproduced",
  ]);
});

Deno.test("a converged experiment that misses a check reproduces nothing", () => {
  const solves = [solve("e", { manifest: { degree: { solution: 0 }, solver: {} } })];
  const row = { solve: "e", checks: [{ name: "drag", status: "failed" }] };
  const studies = [{ type: "outcomes", id: "direct-start", rows: [row] }];
  const [tracking, elements] = reproductionRows({ suite: "paper", checks: [], solves, studies });
  assert.deepEqual(tracking.paperWay, {
    ours: "no",
    verdict: "not reproduced",
    why: "misses drag",
  });
  assert.equal(elements.paperWay.verdict, "not reproduced");
});

Deno.test("ladders are compared by their orders, and by their errors at equal h", () => {
  const ladder = (sizes: number[], factor: number, order: number) =>
    sizes.map((h) => ({ h, error: factor * h ** order }));
  const paper = ladder([0.4, 0.2, 0.1], 1, 3);
  const study = (points: object[], fittedOrder: number, more: object) => (
    {
      type: "convergence",
      case: "nozzle",
      title: "L1",
      ...more,
      series: [{ label: "p = 2", points, fittedOrder, paper }],
    }
  );
  const defaults = study(ladder([0.36, 0.18, 0.09], 1e-3, 2), 2, { id: "a" });
  const [coarse, fine] = ladder([0.4, 0.2], 1.5, 3);
  const record = (...points: object[]) => (
    { solves: [], studies: [defaults, study(points, 3, { id: "b", repeats: "a" })] }
  );
  assert.deepEqual(verdicts(record(coarse, fine)), ["order of L1: reproduced, not reproduced"]);
  const flawed = record({ ...coarse, failure: "untracked" }, fine);
  assert.deepEqual(verdicts(flawed), ["order of L1: not reproduced, not reproduced"]);
  assert.deepEqual(verdicts(flawed, plotRows), [
    "L1, at h = 0.4: not reproduced, better",
    "L1, at h = 0.2: reproduced, better",
    "L1, at h = 0.1: not measured, better",
  ]);
});

Deno.test("the paper suite gives every preset all its steps, and the quick suite runs none", () => {
  const experiments = (suite) =>
    planCases(suite, [], []).filter((job) => job.type === "experiment" || job.paperWay);
  assert.deepEqual(experiments("quick"), []);
  const manifests = experiments("paper").filter(({ table }) => table === "direct-start")
    .map(({ loaded }) => loaded.manifest);
  assert.ok(
    ["sphere", "scramjet-fine"].every((slow) => manifests.some(({ name }) => name === slow)),
  );
  assert.ok(manifests.every(({ solver }) => solver.maxIterations === 200));
});

Deno.test("a ladder in the paper's way gates nothing, and a direct start tells when it tracked", async () => {
  const set = { solver: { preset: "paper:iburg-acc", maxIterations: 30 } };
  const [, ...jobs] = planCases("paper", ["iburg-acc"], [
    `study.ladders=${JSON.stringify([{ paperWay: true, set, cells: [6] }])}`,
    `study.experiments=${JSON.stringify([{ table: "direct-start", name: "direct", set }])}`,
    "study.variants=[]",
  ]);
  const [{ studies, checks = [] }, { solves: [{ trackedBy }] }] = await runJobs(jobs, 1, () => {});
  assert.deepEqual(checks, []);
  assert.deepEqual(studies.map(({ repeats, id }) => repeats ?? id), [
    "iburg-acc/0",
    "iburg-acc/1",
    "paper-ladders",
  ]);
  // The first-order start is smeared, and the paper has the shock tracked by step 30.
  assert.ok(trackedBy > 1 && trackedBy <= 30, `tracked by ${trackedBy}`);
});
