/** The jobs of the robustness suite. */
import { type LoadedCase, toProblem } from "../../cases/loader/load_case.ts";
import { boundingBox } from "../../core/mesh/geometry.ts";
import {
  attemptSolve,
  type Findings,
  type FrozenJob,
  type Log,
  stoppedCheck,
  type TrialJob,
  type UnitsJob,
  withoutSolution,
} from "../jobs/job.ts";
import { domainMean, exactAt } from "../measures/errors.ts";
import { atMost, type Measurement } from "../measures/measurement.ts";
import type { Subject } from "../measures/subject.ts";
import { short } from "../number_text.ts";
import { tally } from "../rates.ts";
import type { RateRun } from "../../run/records/record.ts";
import { slicesOf } from "../slices.ts";
import type { Solved } from "../../run/run_solve.ts";
import { checkSolve, subjectOf, toCheck } from "../solve_checks.ts";
import { capturedFlow, judgeForces } from "./airfoils.ts";
import { judge, meanError, type Verdict } from "./judge.ts";

/** Two answers agree when they differ by so many times the first one's error, or by the floor. */
const AGREEMENT = { errors: 3, floor: 1e-6 };

export async function runTrial(job: TrialJob, log: Log): Promise<Findings> {
  const { id, loaded } = job, description = loaded.manifest.title ?? id;
  const rates = (run: RateRun): Findings["rates"] => job.rates.map((plan) => tally(plan, [run]));
  const solved = await attemptSolve(loaded, { id, pictures: job.keepSolution }, log);
  if (typeof solved === "string") {
    const lost = { status: "stopped" as const, right: false, miss: Infinity, figures: [] };
    return { rates: rates({ id, description: `${description} (${solved})`, ...lost }) };
  }
  const { note, ...verdict } = verdictOf(job, solved);
  // A wrong run with default settings is the one that a reader will want to see.
  const shown = job.keepSolution || (!verdict.right && job.rates[0].required !== undefined);
  const slices = shown && slicesOf(loaded.manifest, subjectOf(loaded, solved.solution));
  return {
    solves: [slices ? { ...solved, slices } : withoutSolution(solved)],
    rates: rates({ id, description: description + note, status: solved.status, ...verdict }),
  };
}

function verdictOf({ loaded, byOwnChecks }: TrialJob, solved: Solved): Verdict & { note: string } {
  if (byOwnChecks) {
    const missed = checkSolve(loaded, solved).filter(({ status }) => status !== "passed");
    const note = missed.length > 0 ? ` (misses: ${missed.map(({ name }) => name).join("; ")})` : "";
    return { right: missed.length === 0, miss: 0, figures: [], note };
  }
  const { exact, time } = loaded.manifest;
  return exact || time ? { ...judge(loaded, solved), note: "" } : againstCaptured(loaded, solved);
}

/** Agreement shows little by itself, so such a run must also be `converged` to be right. */
function againstCaptured(loaded: LoadedCase, tracked: Solved): Verdict & { note: string } {
  const reference = capturedFlow(loaded);
  if (!reference) {
    // With nothing to miss, the run is neither right nor grossly wrong.
    return { right: false, miss: 0, figures: [], note: " (the captured forces did not settle)" };
  }
  const verdict = judgeForces(toProblem(loaded).problem, tracked.solution, reference);
  return { ...verdict, right: verdict.right && tracked.status === "converged", note: "" };
}

function worstFigure({ figures, miss }: Verdict): string {
  const { name, value } = figures.find(({ value, limit }) => !(value / limit < miss))!;
  return `${name} is ${short(value)}`;
}

export async function runFrozen({ id, loaded }: FrozenJob, log: Log): Promise<Findings> {
  const solved = await attemptSolve(loaded, { id }, log);
  if (typeof solved === "string") return { checks: [stoppedCheck(loaded, id, solved)] };
  const verdict = judge(loaded, solved);
  const check = toCheck(loaded.manifest.name, {
    name: "a frozen mesh misses its limits, by a factor",
    value: verdict.miss,
    tolerance: "> 1",
    passed: !verdict.right,
    reason: `${worstFigure(verdict)}; status ${solved.status}`,
  });
  return { solves: [withoutSolution(solved)], checks: [{ ...check, solve: id }] };
}

export async function runUnits({ id, loaded, twin }: UnitsJob, log: Log): Promise<Findings> {
  const plain = await attemptSolve(loaded, { id: `${id}/plain` }, log);
  if (typeof plain === "string") return { checks: [stoppedCheck(loaded, id, plain)] };
  const scaled = await attemptSolve(twin, { id }, log);
  if (typeof scaled === "string") return { checks: [stoppedCheck(twin, id, scaled)] };
  const checks = [
    agreement(subjectOf(loaded, plain.solution), subjectOf(twin, scaled.solution)),
    rightness(twin, scaled),
  ].map(({ name, ...measured }) => ({
    ...toCheck("units", { ...measured, name: `${twin.manifest.title}: ${name}` }),
    solve: id,
  }));
  return { solves: [plain, scaled].map(withoutSolution), checks };
}

function rightness(loaded: LoadedCase, solved: Solved): Measurement {
  const verdict = judge(loaded, solved);
  return atMost("worst figure over its limit", verdict.miss, 1, worstFigure(verdict));
}

/** The mean difference in density, against the plain run's own mean error. */
function agreement(plain: Subject, scaled: Subject): Measurement {
  const [from, to] = [plain, scaled].map(({ problem }) => boundingBox(problem.mesh));
  const convert = (point: number[]): number[] =>
    point.map((x, axis) => x * to.max[axis] / from.max[axis]);
  const unit = exactAt(scaled, to.min)[0] / exactAt(plain, from.min)[0];
  const difference = domainMean(
    plain,
    (fields, point) =>
      Math.abs(fields[0] - (scaled.sampler.sample(convert(point))?.[0] ?? NaN) / unit),
  );
  const error = meanError(plain), limit = Math.max(AGREEMENT.errors * error, AGREEMENT.floor);
  const reason = `the error in plain units is ${short(error)}`;
  return atMost("mean difference from plain units", difference, limit, reason);
}
