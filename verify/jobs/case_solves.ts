/** Single solves of a case: those that must pass its checks, and experiments that need not. */
import type { LoadedCase } from "../../cases/loader/load_case.ts";
import { slicesOf } from "../slices.ts";
import type { Solved } from "../../run/run_solve.ts";
import { checkSolve, subjectOf } from "../solve_checks.ts";
import {
  attemptSolve,
  type ExperimentJob,
  type Findings,
  type GatedJob,
  type Log,
  stoppedCheck,
  withoutSolution,
} from "./job.ts";
import { outcomeStudy } from "./outcomes.ts";

/** A solve with its slices, and its checks. */
export function examine(loaded: LoadedCase, solved: Solved, label?: string): Required<
  Pick<Findings, "solves" | "checks">
> {
  const slices = slicesOf(loaded.manifest, subjectOf(loaded, solved.solution));
  const checks = checkSolve(loaded, solved).map((check) => ({
    ...check,
    name: label ? `${label}: ${check.name}` : check.name,
    solve: solved.id,
  }));
  return { solves: [{ ...solved, slices }], checks };
}

export async function runGated({ id, loaded, label }: GatedJob, log: Log): Promise<Findings> {
  const solved = await attemptSolve(loaded, { id, pictures: true, watched: !label }, log);
  if (typeof solved === "string") return { checks: [stoppedCheck(loaded, id, solved)] };
  return examine(loaded, solved, label);
}

export async function runExperiment(job: ExperimentJob, log: Log): Promise<Findings> {
  const { id, loaded, table, label } = job;
  const solved = await attemptSolve(loaded, { id, watched: table === "direct-start" }, log);
  return {
    solves: typeof solved === "string" ? [] : [withoutSolution(solved)],
    studies: [outcomeStudy(table, label, loaded, solved, checkSolve)],
  };
}
