/** The plan of a solve. */
import type { Problem } from "../problem.ts";
import type { SolverOptions } from "./options.ts";

/**
 * search:  SQP steps with damping and the robustness measures, until progress stops.
 * release: SQP steps on a fixed topology while the damping fades, until progress stops.
 * settle:  ever shorter SQP steps, then Newton's method, until r = 0.
 * judge:   the diagnostics, which end the solve or plan another try.
 */
export interface Stage {
  kind: "search" | "release" | "settle" | "judge";
  p: number;
  q: number;
  maxIterations: number;
  /** The steps before which the mesh is refined. */
  refineAt?: number[];
}

/** The stages that turn a searched iterate into a judged solution. */
export function closingStages({ solution: p, geometry: q }: Problem["degree"]): Stage[] {
  return [
    { kind: "release", p, q, maxIterations: 40 },
    { kind: "settle", p, q, maxIterations: 25 },
    { kind: "judge", p, q, maxIterations: 0 },
  ];
}

/** `tracked` says that the starting mesh already follows the shocks. */
export function planStages(
  degree: Problem["degree"],
  options: SolverOptions,
  tracked: boolean,
): Stage[] {
  const { solution: p, geometry: q } = degree;
  const search = (p: number, q: number, refineAt: number[] = []): Stage => ({
    kind: "search",
    p,
    q,
    maxIterations: 40,
    refineAt,
  });
  if (options.frozenMesh) return closingStages(degree).slice(1);
  if (tracked) return [search(p, q), ...closingStages(degree)];
  if (options.start === "direct") {
    return [{ ...search(p, q), maxIterations: options.maxIterations }, ...closingStages(degree)];
  }
  const stages = [search(0, 1)];
  if (p > 0) stages.push(search(1, 1, [8, 12, 16]));
  for (let k = 2; k <= Math.max(p, q); k++) {
    stages.push(search(Math.min(k, p), Math.min(k, q), k === 2 && p > 0 ? [6, 9, 12, 15] : []));
  }
  return [...stages, ...closingStages(degree)];
}
