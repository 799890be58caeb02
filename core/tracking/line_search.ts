/** Backtracking on the ℓ₁ merit function f + μ‖r‖₁ (Nocedal & Wright, 2006, section 18.3). */
import { oneNorm, plusScaled } from "../linalg/vector.ts";
import { determinantRanges } from "../mesh/geometry.ts";
import type { Motion } from "../mesh/motion.ts";
import type { Displacement, Step } from "./direction/step.ts";
import type { Iterate } from "./iterate.ts";
import { evaluate, type Evaluation, type Objective, objectiveValue } from "./objective.ts";

export interface LineSearchOptions {
  /** μ */
  penalty: number;
  /** The first length to try. */
  longest: number;
  sufficientDecrease: number;
  maxBacktracks: number;
  /** How many times a trial may be pulled back towards its linear model with the step's factors. */
  corrections: number;
  /** The ratio of least to greatest Jacobian at which an element is removed (c₄), or 0. */
  removalRatio: number;
}

export interface LineSearch {
  /** The accepted point; the starting point if none was found. */
  accepted: Evaluation;
  /** α; 0 if none was found. */
  length: number;
  backtracks: number;
  /** The fall in the merit function, over the fall that the quadratic model predicts. */
  gain: number;
  /** The longest trial, which shows where the linearisation fails. */
  first: Evaluation;
}

/** det J is only sampled; this margin keeps it positive between the samples. */
const LEAST_JACOBIAN_RATIO = 0.005;

/** Elements that are removed at a smaller ratio than the usual margin must be let reach it. */
export function isValidMesh({ mesh }: Iterate, removalRatio = 0): boolean {
  const margin = Math.min(LEAST_JACOBIAN_RATIO, removalRatio / 10 || Infinity);
  return determinantRanges(mesh).every(([least, greatest]) => least > margin * greatest);
}

export function displaced(
  iterate: Iterate,
  motion: Motion,
  length: number,
  by: Displacement,
): Iterate {
  const mesh = motion.move(iterate.mesh, length, by.mesh);
  return { ...iterate, mesh, values: plusScaled(iterate.values, length, by.flow) };
}

/** The part of a trial's W·R that the step's linear model did not foresee. */
export function strayOf(
  { weighted: to }: Evaluation,
  { weighted: from }: Evaluation,
  { change }: Step,
  length: number,
): Float64Array {
  const stray = new Float64Array(change.length);
  for (let i = 0; i < stray.length; i++) stray[i] = to[i] - from[i] - length * change[i];
  return stray;
}

/**
 * Each trial is corrected for the curvature of r, and of R too, so that the search follows a bent
 * valley (the geodesic acceleration of Transtrum & Sethna, 2012).
 */
export function searchLine(
  objective: Objective,
  start: Evaluation,
  step: Step,
  motion: Motion,
  options: LineSearchOptions,
): LineSearch {
  const { system } = objective, { penalty } = options;
  const merit = (at: Evaluation): number =>
    objectiveValue(objective, at) + penalty * oneNorm(at.residual);
  const slope = step.slope - penalty * oneNorm(start.residual), initial = merit(start);

  const trialAt = (length: number): Evaluation => {
    let trial = evaluate(objective, displaced(start.iterate, motion, length, step));
    for (let k = 0; k < options.corrections && Number.isFinite(merit(trial)); k++) {
      // The linearised constraint foresees (1 − α) r.
      const unforeseen = plusScaled(trial.residual, length - 1, start.residual);
      const correction = step.correction(unforeseen, () => strayOf(trial, start, step, length));
      const better = evaluate(objective, displaced(trial.iterate, motion, 1, correction));
      if (!(merit(better) < merit(trial))) break;
      trial = better;
    }
    return trial;
  };

  let length = options.longest, first: Evaluation | undefined;
  for (let backtracks = 0; backtracks <= options.maxBacktracks; backtracks++, length /= 2) {
    system.work.counts.lineSearchIterations++;
    const trial = trialAt(length), fall = initial - merit(trial);
    first ??= trial;
    const fallsEnough = fall >= options.sufficientDecrease * length * Math.abs(slope);
    if (!fallsEnough || !isValidMesh(trial.iterate, options.removalRatio)) continue;
    const predicted = -length * slope - length * length * step.curvature / 2;
    return { accepted: trial, length, backtracks, gain: fall / predicted, first };
  }
  return { accepted: start, length: 0, backtracks: options.maxBacktracks, gain: 0, first: first! };
}
