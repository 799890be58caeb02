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
  /** Whether `secondPass` follows if this search is still gaining when its steps run out. */
  mayRepeat?: boolean;
}

/** From here on the shocks are taken to be found, and the stages work on accuracy. */
export const FULLY_EASED = 2;
const SEARCH_STEPS = 40;
/** The one search of a direct start may take this share of all the steps. */
const DIRECT_SEARCH_SHARE = 0.8;
/** By degree. Many small rounds reach small features, such as a short Mach stem. */
const REFINEMENT_STEPS = [[], [4, 6, 8, 10, 12, 14, 16], [4, 6, 8, 10, 12, 14, 16, 18]];

/** A search with the degrees and flux of `last`, and the stages that make it a judged solution. */
export function finalStages(last: Stage, search: Partial<Stage> = {}): Stage[] {
  return [
    { ...last, kind: "search", ...search },
    ...stagesLike(last, "release", "settle", "judge"),
  ];
}

function stagesLike(stage: Stage, ...kinds: Stage["kind"][]): Stage[] {
  return kinds.map((kind) => ({ ...stage, kind }));
}

/** The flux between elements in R, in a stage of this easing. */
function enrichedFluxAt(
  easing: number,
  { degree, mesh, unsteady }: Problem,
  { enrichedFlux }: SolverOptions,
): InteriorFlux {
  if (enrichedFlux !== "auto") return enrichedFlux;
  // At a low degree, or where fans and contacts leave one point, the penalty on expansions would
  // drown the contacts. A corner in a steady flow needs it, or its fan keeps an expansion shock.
  const mayHaveCorners = !unsteady && mesh.dimension > 1;
  return mayHaveCorners && easing === FULLY_EASED && degree.solution > 0 ? "entropic" : "upwind";
}

/** Searches that raise the degrees, one at a time, towards those of `last`. */
function continuation(last: Stage, problem: Problem, options: SolverOptions): Stage[] {
  const { p, q } = last, { mesh } = problem;
  // A curved wall needs curved elements from the start: bending them later could invert them.
  const isStraight = mesh.patches.every(({ shape }) => shape.type === "plane");
  const first = isStraight ? 1 : Math.min(mesh.degree, q);
  return Array.from({ length: Math.max(p, q - first) + 1 }, (_, k): Stage => {
    const easing = Math.min(k, FULLY_EASED);
    return {
      ...last,
      p: Math.min(k, p),
      q: Math.min(q, p === 0 ? first + k : Math.max(first, k)),
      easing,
      flux: enrichedFluxAt(easing, problem, options),
      refineAt: p === 0 ? [] : REFINEMENT_STEPS[k] ?? [],
      mayRepeat: k === 1 && p > 0 && mesh.dimension > 1 && options.refinement.batch > 0,
    };
  });
}

/**
 * A long search at p = 1 is working on waves that the starting mesh was too coarse to hold at p = 0.
 * Only p = 0 draws a smeared wave onto one face, so both searches run again on the refined mesh.
 */
export function secondPass(search: Stage): Stage[] {
  const again = { ...search, mayRepeat: false };
  return [{ ...again, p: 0, easing: 0, refineAt: [] }, again];
}

/** `tracked` says that the solve begins from a solution whose mesh already follows the shocks. */
export function planStages(problem: Problem, options: SolverOptions, tracked: boolean): Stage[] {
  const { solution: p, geometry: q } = problem.degree;
  const last: Stage = {
    kind: "search",
    p,
    q,
    maxIterations: SEARCH_STEPS,
    easing: FULLY_EASED,
    flux: enrichedFluxAt(FULLY_EASED, problem, options),
    refineAt: [],
  };
  const start = (q: number): Stage[] => tracked ? [] : [{ ...last, kind: "start", p: 0, q }];
  if (options.frozenMesh) return [...start(q), ...stagesLike(last, "settle", "judge")];
  if (tracked) return finalStages(last);
  if (options.start === "direct") {
    const maxIterations = Math.ceil(DIRECT_SEARCH_SHARE * options.maxIterations);
    return [...start(q), ...finalStages(last, { maxIterations })];
  }
  const searches = continuation(last, problem, options);
  const ending = searches.at(-1)!.q < q
    ? finalStages(last)
    : stagesLike(last, "release", "settle", "judge");
  return [...start(searches[0].q), ...searches, ...ending];
}
