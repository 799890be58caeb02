/** The plan of a solve. */
import type { Problem } from "../problem.ts";
import type { SolverOptions } from "./options.ts";

/**
 * start:   the p = 0 solution on the starting mesh.
 * search:  SQP steps with damping and the robustness measures, until progress stops.
 * release: SQP steps on a fixed topology while the damping fades, until progress stops.
 * settle:  Newton's method, until r = 0.
 * judge:   the diagnostics, which end the solve or plan another try.
 */
export interface Stage {
  kind: "start" | "search" | "release" | "settle" | "judge";
  p: number;
  q: number;
  maxIterations: number;
  /** How many times the shape term has been eased, from 0 to 2. */
  easing: number;
  /** The steps before which the mesh is refined. */
  refineAt: number[];
  /** Whether it begins by adding rays around pinned vertices. */
  rays?: boolean;
}

const SEARCH_STEPS = 40;

function stage(kind: Stage["kind"], p: number, q: number, details: Partial<Stage> = {}): Stage {
  return { kind, p, q, maxIterations: SEARCH_STEPS, easing: 2, refineAt: [], ...details };
}

/** A search at the final degrees, and the stages that turn it into a judged solution. */
export function finalStages(p: number, q: number, search: Partial<Stage> = {}): Stage[] {
  return [
    stage("search", p, q, search),
    stage("release", p, q),
    stage("settle", p, q),
    stage("judge", p, q),
  ];
}

/** `tracked` says that the solve begins from a solution whose mesh already follows the shocks. */
export function planStages(
  { degree, mesh }: Problem,
  options: SolverOptions,
  tracked: boolean,
): Stage[] {
  const { solution: p, geometry: q } = degree;
  if (tracked) return finalStages(p, q).slice(options.frozenMesh ? 2 : 0);
  if (options.frozenMesh) return [stage("start", 0, q), ...finalStages(p, q).slice(2)];
  if (options.start === "direct") {
    const maxIterations = Math.ceil(0.8 * options.maxIterations);
    return [stage("start", 0, q), ...finalStages(p, q, { maxIterations })];
  }
  // A curved wall needs curved elements from the start: bending them later could invert them.
  const first = mesh.patches.every(({ shape }) => shape.type === "plane")
    ? 1
    : Math.min(mesh.degree, q);
  const searches = Array.from({ length: Math.max(p, q - first) + 1 }, (_, k) => {
    const refineAt = k > p
      ? []
      : k === 1
      ? [6, 8, 10, 12, 14, 16]
      : k === 2
      ? [4, 6, 8, 10, 12, 14, 16, 18]
      : [];
    const geometry = Math.min(q, p === 0 ? first + k : Math.max(first, k));
    return stage("search", Math.min(k, p), geometry, {
      easing: Math.min(k, 2),
      refineAt,
      rays: k === 0 && p > 0 && !(globalThis as any).X?.norays,
    });
  });
  const last = searches.at(-1)!, closing = finalStages(p, q);
  return [stage("start", 0, first), ...searches, ...closing.slice(last.q < q ? 0 : 1)];
}
