/** The whole state of a solve. */
import type { Work } from "../dg/work.ts";
import type { Diagnosis } from "./diagnostics/diagnose.ts";
import type { Iterate } from "./iterate.ts";
import type { Decision, Iteration } from "./result.ts";
import type { Parameters } from "./schedules.ts";
import type { Stage } from "./stages.ts";

/** A try that has been judged. */
export interface Verdict {
  iterate: Iterate;
  diagnosis: Diagnosis;
  /** Its error has grown since its search ended: the flow was bent to meet the undamped equations. */
  isBent?: boolean;
}

/** Plain data, from which a solve carries on to the same bits as if it had never stopped. */
export interface Checkpoint {
  iterate: Iterate;
  /** The current stage and those to come. */
  stages: Stage[];
  /** `StepOutcome.error` of each step of this stage; infinite where later ones do not compare. */
  errors: number[];
  parameters: Parameters;
  /** The best iterate of the current search. */
  stageBest?: { iterate: Iterate; error: number };
  /** Where the last search or capture ended. */
  searched?: Iterate;
  /** The best solution that has been judged. */
  best?: Verdict;
  /** All retries so far, and those of them that led to the latest fresh start. */
  retries: number;
  retriesBeforeStart?: number;
  initialElements: number;
  history: Iteration[];
  decisions: Decision[];
  work: Work;
}

/** Records a change of tack, for the progress table and the report. */
export function decide(state: Checkpoint, action: string, reason: string): void {
  state.decisions.push({ iteration: state.history.length, action, reason });
}

/** Goes on from an iterate that the last step did not end at, and whose elements may be others. */
export function replaceIterate(state: Checkpoint, iterate: Iterate): void {
  state.iterate = iterate;
  state.parameters = { ...state.parameters, multipliers: undefined };
}

/** Takes up a mesh that was edited between steps, and charges the edits to the last step. */
export function adoptEdits(
  state: Checkpoint,
  { iterate, splits, collapses }: { iterate: Iterate; splits: number; collapses: number },
): void {
  replaceIterate(state, iterate);
  for (const tally of [state.work.counts, ...state.history.slice(-1)]) {
    tally.splits += splits;
    tally.collapses += collapses;
  }
}
