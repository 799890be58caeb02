/** A tally of the work that a solve has done. */

/** These repeat exactly from run to run. */
export interface Counts {
  sqpIterations: number;
  lineSearchIterations: number;
  krylovIterations: number;
  /** Pseudo-time and Newton steps on a frozen mesh. */
  newtonIterations: number;
  residualEvaluations: number;
  factorisations: number;
  collapses: number;
  splits: number;
  resets: number;
}

export interface Work {
  counts: Counts;
  /** Wall-clock seconds by phase. */
  phaseSeconds: Record<string, number>;
}

export function noWork(): Work {
  const counts = {
    sqpIterations: 0,
    lineSearchIterations: 0,
    krylovIterations: 0,
    newtonIterations: 0,
    residualEvaluations: 0,
    factorisations: 0,
    collapses: 0,
    splits: 0,
    resets: 0,
  };
  return { counts, phaseSeconds: {} };
}

/** Runs a task and charges its time to a phase. Phases do not nest. */
export function timed<Result>(work: Work, phase: string, task: () => Result): Result {
  const start = performance.now(), result = task();
  work.phaseSeconds[phase] = (work.phaseSeconds[phase] ?? 0) + (performance.now() - start) / 1000;
  return result;
}
