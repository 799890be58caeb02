/** The performance targets, each judged from figures that one run measured side by side. */
import { atLeast, atMost, type Measurement } from "../verify/measures/measurement.ts";
import { short } from "../verify/number_text.ts";
import type { TimedFlops } from "./jobs/factorisation.ts";
import type { IterationCost } from "./jobs/iteration_cost.ts";
import type { CaseCost, Ladder, Race, Rung } from "./results.ts";
import { median } from "./statistics.ts";

export const TARGETS = {
  diamondSpeedUp: 5,
  burgersError: 1e-4,
  burgersSpeedUp: 10,
  nozzleErrorRatio: 100,
  mathjsSpeedUp: 40,
  shareOfDenseRate: 0.5,
  scalingTime: 50,
  scalingMemory: 30,
  suiteSeconds: { quick: 90, paper: 45 * 60 },
  gigabytesPerSolve: 3,
} as const;

export const DIAMOND_CHECK = "times faster than OpenFOAM on 12,000 cells, with lower errors";

/** A converged tracking solve. */
interface Finisher {
  label: string;
  errors: number[];
  seconds: number;
}

/** Fastest first. */
function finishers({ ladders }: Race): Finisher[] {
  return ladders.filter(({ method }) => method === "tracking").flatMap(({ label, rungs }) =>
    rungs.filter(({ converged }) => converged).map(({ errors, seconds, unknowns }) => ({
      label: `${label}, ${unknowns} unknowns`,
      errors,
      seconds: median(seconds),
    }))
  ).sort((a, b) => a.seconds - b.seconds);
}

function rival({ ladders }: Race): Ladder {
  return ladders.find(({ method }) => method === "capturing")!;
}

/** The y at `x` on the log-log line between two points. */
function logInterpolate([x0, y0]: number[], [x1, y1]: number[], x: number): number {
  return y0 * (y1 / y0) ** (Math.log(x / x0) / Math.log(x1 / x0));
}

/** The time that a ladder needs for an error, between the rungs on either side; NaN if none does. */
export function secondsToReach(rungs: Rung[], error: number): number {
  const points = rungs.map(({ errors, seconds }) => [errors[0], median(seconds)]);
  const first = points.findIndex(([reached]) => reached <= error);
  if (first < 0) return NaN;
  return first === 0 ? points[0][1] : logInterpolate(points[first - 1], points[first], error);
}

/**
 * The least error that a ladder reaches in a time. A ladder is given the benefit of the doubt:
 * between rungs it gets the interpolated error, and before its first rung that rung's. NaN when
 * every rung is quicker, since a finer mesh might do better.
 */
export function errorWithin(rungs: Rung[], seconds: number): number {
  const points = rungs.map(({ errors, seconds }) => [median(seconds), errors[0]]);
  const last = points.findLastIndex(([time]) => time <= seconds);
  if (last < 0) return points[0][1];
  if (last === points.length - 1) return NaN;
  const reached = points.slice(0, last + 1).map(([, error]) => error);
  return Math.min(...reached, logInterpolate(points[last], points[last + 1], seconds));
}

function speedUp(name: string, target: number, theirs: number, ours?: Finisher): Measurement {
  if (!ours) return atLeast(name, NaN, target, "no converged solve was accurate enough");
  const errors = ours.errors.map((error) => short(error, 2)).join(" and ");
  const reason = `${short(ours.seconds)} s against ${short(theirs)} s; ${ours.label}: ${errors}`;
  return atLeast(name, theirs / ours.seconds, target, reason);
}

export function diamondTarget(race: Race): Measurement {
  const finest = rival(race).rungs.at(-1)!;
  const ours = finishers(race).find(({ errors }) => errors.every((e, k) => e < finest.errors[k]));
  return speedUp(DIAMOND_CHECK, TARGETS.diamondSpeedUp, median(finest.seconds), ours);
}

export function burgersTarget(race: Race): Measurement {
  const { burgersError, burgersSpeedUp } = TARGETS;
  const name = `times faster than finite volumes to an L1 error of ${short(burgersError)}`;
  const ours = finishers(race).find(({ errors }) => errors[0] <= burgersError);
  return speedUp(name, burgersSpeedUp, secondsToReach(rival(race).rungs, burgersError), ours);
}

/** Judged at the tracking solve that gains the most. */
export function nozzleTarget(race: Race): Measurement {
  const name = "times smaller error than artificial viscosity in the same time";
  const [best] = finishers(race).map((ours) => {
    const theirs = errorWithin(rival(race).rungs, ours.seconds);
    return { ...ours, theirs, ratio: theirs / ours.errors[0] };
  }).filter(({ ratio }) => ratio > 0).sort((a, b) => b.ratio - a.ratio);
  const reason = best
    ? `${short(best.errors[0], 2)} against ${short(best.theirs, 2)} in ${short(best.seconds)} s; ` +
      best.label
    : "no solve converged within the time of the baseline's finest mesh";
  return atLeast(name, best?.ratio ?? NaN, TARGETS.nozzleErrorRatio, reason);
}

export function mathjsTarget(ours: number[], mathjs: number[]): Measurement {
  const [a, b] = [median(ours), median(mathjs)], reason = `${short(a)} s against ${short(b)} s`;
  return atLeast("times faster than mathjs at factorising", b / a, TARGETS.mathjsSpeedUp, reason);
}

export function gigaflops({ flops, seconds }: TimedFlops): number {
  return flops / median(seconds) / 1e9;
}

export function denseRateTarget(sparse: TimedFlops, dense: TimedFlops): Measurement {
  const [a, b] = [gigaflops(sparse), gigaflops(dense)];
  const name = "factorisation's share of the dense kernel's rate";
  return atLeast(name, a / b, TARGETS.shareOfDenseRate, `${short(a)} against ${short(b)} GFlop/s`);
}

export function scalingTargets(small: IterationCost, large: IterationCost): Measurement[] {
  const ratio = (what: string, a: number, b: number, unit: string, limit: number): Measurement =>
    atMost(
      `${what} of an iteration, ${large.elements} elements over ${small.elements}`,
      a / b,
      limit,
      `${short(a)} against ${short(b)} ${unit}`,
    );
  return [
    ratio("time", median(large.seconds), median(small.seconds), "s", TARGETS.scalingTime),
    ratio("memory", large.bytes / 1e6, small.bytes / 1e6, "MB", TARGETS.scalingMemory),
  ];
}

/** A suite that fails its own checks meets no target, however quick it is. */
export function suiteTarget(suite: "quick" | "paper", seconds: number, ok: boolean): Measurement {
  const time = atMost("wall-clock seconds with two jobs", seconds, TARGETS.suiteSeconds[suite]);
  return ok ? time : { ...time, passed: false, reason: "the suite did not pass" };
}

export function caseTargets({ status, peakBytes }: CaseCost): Measurement[] {
  const passed = status === "converged";
  return [
    { name: "status", tolerance: "converged", passed, reason: passed ? undefined : status },
    atMost("peak memory in GB", peakBytes / 1e9, TARGETS.gigabytesPerSolve),
  ];
}
