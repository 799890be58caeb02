/** A job is plain data that a worker can turn into part of a record, with no help from any other. */
import type { LoadedCase } from "../../cases/loader/load_case.ts";
import type { Overrides, TwinSpec } from "../../cases/loader/verification_spec.ts";
import { trueErrors } from "../measures/true_errors.ts";
import type { RatePlan } from "../rates.ts";
import { watchTracking } from "../reproduction/tracked_by.ts";
import { subjectOf } from "../solve_checks.ts";
import type { Check, RunRecord } from "../../run/records/record.ts";
import { runSolve, type Solved, type SolveOptions } from "../../run/run_solve.ts";

interface Common {
  id: string;
  loaded: LoadedCase;
  /** A guess at its time, in no unit, for starting the longest jobs first. */
  cost: number;
}

/** One solve that must pass its case's checks. */
export interface GatedJob extends Common {
  type: "gated";
  /** Starts the names of a variant's checks. */
  label?: string;
}

/** A variant, and a further solve whose outputs must lie near its own. */
export interface TwinsJob extends Common {
  type: "twins";
  label: string;
  twin: Omit<TwinSpec, "set"> & { loaded: LoadedCase };
}

export interface LadderJob extends Common {
  type: "ladder";
  /** Cells a side at each level; or undefined, to refine the last level's result. */
  levels: (number | undefined)[];
  /** Its first level is the case as it stands, and so takes the case's checks too. */
  standsForCase: boolean;
  /** It is an experiment with the paper's settings, and has no gates. */
  paperWay: boolean;
}

export interface ExperimentJob extends Common {
  type: "experiment";
  table: "ablation" | "direct-start";
  label: string;
}

/** A run of the robustness suite, which counts towards some rates. */
export interface TrialJob extends Common {
  type: "trial";
  rates: RatePlan[];
  keepSolution: boolean;
  /** A built-in case is right if it passes its checks; a drawn problem has a judge instead. */
  byOwnChecks?: boolean;
}

/** A run on a frozen mesh, which the judge must find wrong. */
export interface FrozenJob extends Common {
  type: "frozen";
}

/** One flow in two systems of units. */
export interface UnitsJob extends Common {
  type: "units";
  twin: LoadedCase;
}

export type Job = GatedJob | TwinsJob | LadderJob | ExperimentJob | TrialJob | FrozenJob | UnitsJob;

export type Findings = Partial<Pick<RunRecord, "solves" | "checks" | "studies" | "rates">>;

/** Takes a line of progress. */
export type Log = (line: string) => void;

const SECONDS_BETWEEN_LINES = 5;

/** In the form that `--set` takes. */
export function asSettings(overrides: Overrides = {}): string[] {
  return Object.entries(overrides).map(([path, value]) => `${path}=${JSON.stringify(value)}`);
}

interface Attempt extends SolveOptions {
  id: string;
  /** Whether to find the step by which it tracks, which costs a measurement at every step. */
  watched?: boolean;
}

/** A solve; or, so that one breakdown does not end a suite, the message that stopped it. */
export async function attemptSolve(
  loaded: LoadedCase,
  { watched, ...options }: Attempt,
  log: Log,
): Promise<Solved | string> {
  let due = SECONDS_BETWEEN_LINES;
  const watch = watched ? watchTracking(loaded) : undefined;
  const onProgress: SolveOptions["onProgress"] = ({ history, seconds, current }) => {
    const last = history.at(-1);
    watch?.see(history.length, current());
    if (!last || seconds < due) return;
    due = seconds + SECONDS_BETWEEN_LINES;
    const [r, R] = [last.residual, last.enrichedResidual].map((norm) => norm.toExponential(1));
    const reached = last.slab
      ? `slab ${last.iteration}, t = ${Number(last.slab.time.toPrecision(6))}`
      : `iteration ${last.iteration}`;
    log(`${options.id}: ${reached}, ‖r‖ ${r}, ‖R‖ ${R}`);
  };
  try {
    const solved = await runSolve(loaded, { pictures: false, ...options, onProgress });
    const { status, counts, seconds } = solved;
    log(
      `${options.id}: ${status} after ${counts.sqpIterations} iterations, ${seconds.toFixed(1)} s`,
    );
    return withTrueErrors(loaded, watch ? { ...solved, trackedBy: watch.since() } : solved);
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    log(`${options.id}: stopped: ${message}`);
    return message;
  }
}

function withTrueErrors(loaded: LoadedCase, solved: Solved): Solved {
  const { status, solution, outputs } = solved;
  if (status === "untracked" || status === "unconverged") return solved;
  const subject = subjectOf(loaded, solution);
  return { ...solved, trueErrors: trueErrors(subject, outputs, loaded.manifest.checks) };
}

export function stoppedCheck({ manifest }: LoadedCase, id: string, message: string): Check {
  const reason = `${id} stopped: ${message}`;
  return { case: manifest.name, name: "status", status: "failed", tolerance: "converged", reason };
}

export function withoutSolution({ solution: _, ...solve }: Solved): Omit<Solved, "solution"> {
  return solve;
}
