import assert from "node:assert/strict";
import { loadManifest, toProblem } from "../../cases/loader/load_case.ts";
import { track } from "../../core/tracking/tracker.ts";
import { judge } from "./judge.ts";
import { drawFamily } from "./plan.ts";

Deno.test("a first try that is wrong, but passes narrowly, is not taken for the answer", () => {
  // A regression case: this draw's first try leaves part of Burgers' shock off its faces.
  const loaded = loadManifest(drawFamily("three-dimensional", 6104)[0]);
  const { problem } = toProblem(loaded);
  const first = track(problem, { retries: 0 }), last = track(problem);
  assert.deepEqual([first.status, judge(loaded, first).right], ["converged", false]);
  assert.deepEqual([last.status, judge(loaded, last).right], ["converged", true]);
  assert.ok(last.decisions.some(({ reason }) => reason.includes("passed only narrowly")));
});
