/** The plan of a solve. */
import type { InteriorFlux } from "../dg/integrands.ts";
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
  /** How many times the shape term has been eased, from 0 to `FULLY_EASED`. */
  easing: number;
  /** The flux between elements in R. */
  flux: InteriorFlux;
  /** The steps before which the mesh is refined. */
  refineAt: number[];
}

/** From here on the shocks are taken to be found, and the stages work on accuracy. */
export const FULLY_EASED = 2;
const SEARCH_STEPS = 40;
/** By degree. Many small rounds reach small features, such as a short Mach stem. */
const REFINEMENT_STEPS = [[], [4, 6, 8, 10, 12, 14, 16], [4, 6, 8, 10, 12, 14, 16, 18]];

/** A search with the degrees and flux of `last`, and the stages that make it a judged solution. */
export function finalStages(last: Stage, search: Partial<Stage> = {}): Stage[] {
  const stage = (kind: Stage["kind"]): Stage => ({ ...last, kind });
  return [{ ...stage("search"), ...search }, stage("release"), stage("settle"), stage("judge")];
}

/** `tracked` says that the solve begins from a solution whose mesh already follows the shocks. */
export function planStages(
  { degree, mesh, unsteady }: Problem,
  options: SolverOptions,
  tracked: boolean,
): Stage[] {
  const { solution: p, geometry: q } = degree, { enrichedFlux } = options;
  // At a low degree, or where fans and contacts leave one point, the penalty on expansions would
  // drown the contacts. A corner in a steady flow needs it, or its fan keeps an expansion shock.
  const fluxAt = (easing: number): InteriorFlux =>
    enrichedFlux !== "auto"
      ? enrichedFlux
      : easing === FULLY_EASED && !unsteady && mesh.dimension > 1 && p > 0
      ? "entropic"
      : "upwind";
  const last: Stage = {
    kind: "search",
    p,
    q,
    maxIterations: SEARCH_STEPS,
    easing: FULLY_EASED,
    flux: fluxAt(FULLY_EASED),
    refineAt: [],
  };
  const start = (q: number): Stage[] => tracked ? [] : [{ ...last, kind: "start", p: 0, q }];
  if (options.frozenMesh) return [...start(q), ...finalStages(last).slice(2)];
  if (tracked) return finalStages(last);
  if (options.start === "direct") {
    return [
      ...start(q),
      ...finalStages(last, { maxIterations: Math.ceil(0.8 * options.maxIterations) }),
    ];
  }
  // A curved wall needs curved elements from the start: bending them later could invert them.
  const first = mesh.patches.every(({ shape }) => shape.type === "plane")
    ? 1
    : Math.min(mesh.degree, q);
  const searches = Array.from({ length: Math.max(p, q - first) + 1 }, (_, k): Stage => {
    const easing = Math.min(k, FULLY_EASED), refineAt = p === 0 ? [] : REFINEMENT_STEPS[k] ?? [];
    const geometry = Math.min(q, p === 0 ? first + k : Math.max(first, k));
    return { ...last, p: Math.min(k, p), q: geometry, easing, flux: fluxAt(easing), refineAt };
  });
  return [...start(first), ...searches, ...finalStages(last).slice(searches.at(-1)!.q < q ? 0 : 1)];
}
