import assert from "node:assert/strict";
import { loadCase, toProblem } from "../../cases/loader/load_case.ts";
import { decodeJson, encodeJson } from "../../run/records/record_json.ts";
import { solutionHash } from "../../run/records/solution_hash.ts";
import { runSolve } from "../../run/run_solve.ts";
import { assertNear } from "../../testing/assert_near.ts";
import { fieldError } from "../../verify/measures/field_error.ts";
import { subjectOf } from "../../verify/solve_checks.ts";
import { track } from "../tracking/tracker.ts";

const nozzle = (...set) => loadCase("nozzle", set);

/** The checkpoints have been through JSON, as saved ones have. */
async function solveWithCheckpoints(loaded) {
  const saved = [];
  const onProgress = ({ checkpoint }) => void saved.push(encodeJson(checkpoint()));
  const solved = await runSolve(loaded, { onProgress, pictures: false });
  return { solved, states: saved.map((text) => decodeJson(text, "checkpoint")) };
}

Deno.test("without tolerances, the solution is the tracker's own", async () => {
  const { hash, status, outputs } = await runSolve(nozzle());
  assert.equal(hash, solutionHash(track(toProblem(nozzle()).problem).solution));
  assert.deepEqual([status, Object.keys(outputs)], ["converged", ["field"]]);
  assert.ok(outputs.field.error > 0);
});

Deno.test("a tolerance is met in truth, and any checkpoint resumes to the same bits", async () => {
  const loaded = nozzle("accuracy.field=1e-7");
  const { solved, states } = await solveWithCheckpoints(loaded);
  assert.equal(solved.status, "converged");
  assert.ok(solved.outputs.field.error <= 1e-7);
  assert.ok(fieldError(subjectOf(loaded, solved.solution)) <= 1e-7);
  assert.deepEqual(solved.history.map((step) => step.iteration - 1), [...solved.history.keys()]);
  assert.equal(solved.counts.sqpIterations, solved.history.length);

  const refined = states.findIndex(({ tracker }) => tracker.rounds.best);
  const gist = (
    { hash, outputs, history, decisions, counts },
  ) => [hash, outputs, history, decisions, counts];
  for (const k of [refined - 1, refined, refined + 3, -2, -1]) {
    assert.deepEqual(gist(await runSolve(loaded, { resume: states.at(k) })), gist(solved));
  }
});

Deno.test("an error bar that misses the last round's is widened, and refinement goes on", async () => {
  const loaded = nozzle("accuracy.field=1e-7");
  const { solved: plain, states } = await solveWithCheckpoints(loaded);
  const resume = states.findLast(({ tracker }) => !tracker.rounds.finished);
  resume.tracker.rounds.lastOutputs.field = {
    value: plain.outputs.field.value + 3e-6,
    error: 1e-6,
  };

  const { decisions, elements } = await runSolve(loaded, { resume, pictures: false });
  assert.ok(elements.final > plain.elements.final);
  assert.ok(decisions.some(({ reason }) => reason.includes("field ± 2.0e-6 against 1.0e-7")));
});

Deno.test("an earlier round that stays the best has its bar widened by a later one", async () => {
  const loaded = nozzle("accuracy.field=1e-9", "accuracy.maxElements=30");
  const { solved: plain, states } = await solveWithCheckpoints(loaded);
  const later = plain.outputs.field;
  const resume = states.findLast(({ tracker }) => !tracker.rounds.finished);
  const { rounds } = resume.tracker;
  const earlier = { value: later.value + 1.5 * later.error, error: 2e-9 };
  rounds.best.result.outputs.field = rounds.lastOutputs.field = earlier;
  rounds.best.excess = 2;

  const { status, outputs, diagnostics } = await runSolve(loaded, { resume, pictures: false });
  assert.deepEqual([status, outputs.field.value], ["inaccurate", earlier.value]);
  assertNear(outputs.field.error / (0.5 * later.error), 1, 1e-6);
  assert.equal(diagnostics.find(({ passed }) => !passed).value, outputs.field.error);
});

Deno.test("no round is spent on the last few elements that fit", async () => {
  const { elements: { final } } = await runSolve(nozzle(), { pictures: false });
  const loaded = nozzle("accuracy.field=1e-9", `accuracy.maxElements=${final + 1}`);
  const { status, elements, decisions } = await runSolve(loaded, { pictures: false });
  assert.deepEqual([status, elements.final], ["inaccurate", final]);
  assert.match(decisions.at(-1).reason, /too few more elements fit/);
});

Deno.test("a tolerance out of reach ends inaccurate, with the best solution and why", async () => {
  const capped = await runSolve(nozzle("accuracy.field=1e-9", "accuracy.maxElements=30"));
  assert.deepEqual([capped.status, capped.elements.final], ["inaccurate", 30]);
  assert.deepEqual(
    capped.diagnostics.filter(({ passed }) => !passed).map((d) => [d.name, d.value, d.limit]),
    [["error of field", capped.outputs.field.error, 1e-9]],
  );
  const roundOff = await runSolve(
    loadCase("moving-jump", ["accuracy.field=1e-30", "mesh.cells=[4,2]"]),
  );
  assert.equal(roundOff.status, "inaccurate");
  assert.match(roundOff.decisions.at(-1).reason, /no gain/);
});

Deno.test("a solve that never tracks stays untracked, and has no error bar", async () => {
  const set = ["solver.frozenMesh=true", "accuracy.field=1", "mesh.cells=[4,2]"];
  const { status, outputs } = await runSolve(loadCase("moving-jump", set));
  assert.deepEqual([status, outputs.field.error], ["untracked", null]);
});
