/** Judges a given solution, without taking a step. */
import type { Problem, Solution } from "../core/problem.ts";
import type { Diagnostic } from "../core/tracking/result.ts";
import { finalSearch } from "../core/tracking/strategy.ts";
import { Tracker } from "../core/tracking/tracker.ts";

export function diagnosticsOf(problem: Problem, start: Solution): Diagnostic[] {
  const tracker = new Tracker(problem, {}, {
    start,
    plan: (brief) => [{ ...finalSearch(brief), kind: "judge" }],
  });
  tracker.advance();
  return tracker.result().diagnostics;
}
