/**
 * The strategy: which stages run, what each switches on, and which remedy follows which failure.
 * These functions only return plans. The tracker alone holds the queue of stages.
 */
import type { Flaw } from "../physics/inspection.ts";
import { power } from "../portable_math.ts";
import type { Problem, Solution } from "../problem.ts";
import type { SolverOptions } from "./options.ts";
import type { Regime } from "./regime.ts";
import { ASCENT, FINAL, LOOPED_ASCENT, type Rung, rungsUpTo, SHORT_ASCENT } from "./searches.ts";
import { type Stage, stagesLike } from "./stages.ts";

/** The one search of a direct start may take this share of all the steps. */
const DIRECT_SEARCH_SHARE = 0.8;
/** The steps of a retry's search before which the mesh is refined. */
const RETRY_REFINEMENT = [4, 6, 8, 10, 12];
/** A neighbour's exact flow reaches this ‖R‖ in a few steps, and then only creeps to round-off. */
const EXACT_ENOUGH = 1e-10;

/** Shocks are weak if the Mach number at p = 0 stays below this. */
const WEAK_SHOCKS = 1.3;
/** The weight of the penalty against dead fluid, in a try that follows one which had some. */
const STAGNATION_PENALTY = 8;

/** All that the strategy goes by. */
export interface Brief {
  problem: Problem;
  options: SolverOptions;
}

/** A search with the settings of a rung, and no refinement. */
function search({ problem, options }: Brief, rung: Rung, p: number, q: number): Stage {
  const { steps, enoughSteps, easings, swellingOnLine, shocksFound } = rung;
  const { distortion, enrichedFlux } = options, onLine = problem.mesh.dimension === 1;
  // On a line a shock's one node can remove its defect, and no corner holds an expansion jump.
  const sharpens = shocksFound && p > 0 && !onLine;
  // Where fans and contacts leave one point in space-time, the penalty would drown the contacts.
  const automaticFlux = sharpens && !problem.unsteady ? "entropic" : "upwind";
  return {
    kind: "search",
    p,
    q,
    maxIterations: steps,
    enoughSteps,
    flux: enrichedFlux === "auto" ? automaticFlux : enrichedFlux,
    // The reduced step needs the flow to be solvable on a frozen mesh, which a lean prevents.
    lean: sharpens && options.step.method !== "reduced" ? options.fluxLean : 0,
    strictness: power(distortion.easing, easings),
    swelling: distortion.swelling * (onLine ? swellingOnLine : 1),
    refineAt: [],
    asPublished: options.start === "direct",
  };
}

/** The search at the problem's own degrees, once its shocks are found. */
export function finalSearch(brief: Brief): Stage {
  return search(brief, FINAL, brief.problem.degree.solution, brief.problem.degree.geometry);
}

/** A search, and the stages that make a judged solution of it. */
export function searchAndJudge(stage: Stage): Stage[] {
  return stagesLike(stage, "search", "release", "settle", "judge");
}

/**
 * What a small feature still sends upstream rings through the whole of a large element. A firmer lean
 * stops that, but would lose a weak shock that no return to p = 0 has sharpened.
 */
function withFirmLean(stage: Stage): Stage {
  return stage.p > 1 ? { ...stage, lean: 2 * stage.lean } : stage;
}

/** Searches that raise the degrees one at a time. `leastQ` keeps a mesh's curvature. */
function continuation(brief: Brief, ascent: Rung[], leastQ = 1): Stage[] {
  const { mesh, degree: { solution: p, geometry: q } } = brief.problem;
  // A curved wall needs curved elements from the start: bending them later could invert them.
  const isStraight = mesh.patches.every(({ shape }) => shape.type === "plane");
  const firstQ = isStraight ? 1 : Math.min(mesh.degree, q);
  // To find its shocks from p = 0, a mesh of triangles must crush some. In its current frame they
  // grow ever stiffer, and the search more often misses a small feature, such as a short Mach stem.
  const frame: Stage["frame"] = mesh.dimension === 2 ? "reference" : "current";
  const top = Math.max(p, q - firstQ);
  const searches = rungsUpTo(ascent, top).map((rung): Stage => {
    const { level } = rung, raised = p === 0 ? firstQ + level : Math.max(firstQ, level);
    const stage = search(brief, rung, Math.min(level, p), Math.max(leastQ, Math.min(q, raised)));
    return { ...stage, refineAt: p === 0 ? [] : rung.refineAt, frame };
  });
  const last = { ...finalSearch(brief), frame }, reachesQ = p === 0 || Math.max(firstQ, top) >= q;
  const stages = [...searches, ...searchAndJudge(last).slice(reachesQ ? 1 : 0)];
  return ascent === LOOPED_ASCENT ? stages.map(withFirmLean) : stages;
}

/** In space-time a return to p = 0 smears contacts, and in three dimensions it can break a bow shock. */
function ascentFor({ problem: { mesh, unsteady, degree } }: Brief): Rung[] {
  if (unsteady || degree.solution === 0 || mesh.dimension === 1) return ASCENT;
  return mesh.dimension === 2 ? LOOPED_ASCENT : SHORT_ASCENT;
}

/** What follows the first-order start. */
function afterStart(brief: Brief, leastQ = 1): Stage[] {
  const { options } = brief, last = finalSearch(brief);
  if (options.frozenMesh) return stagesLike(last, "settle", "judge");
  if (options.start === "continuation") return continuation(brief, ascentFor(brief), leastQ);
  const maxIterations = Math.ceil(DIRECT_SEARCH_SHARE * options.maxIterations);
  const release: Stage = {
    ...last,
    kind: "release",
    maxIterations: options.maxIterations - maxIterations,
  };
  return [{ ...last, maxIterations }, release, ...stagesLike(last, "settle", "judge")];
}

/** From the problem's own mesh, which knows nothing of the shocks. */
export function coldPlan(brief: Brief): Stage[] {
  const stages = afterStart(brief);
  const { options, problem } = brief;
  const mayBranch = options.start === "continuation" && !options.frozenMesh &&
    problem.degree.solution > 0;
  return [{ ...stages[0], kind: "start", p: 0, mayBranch }, ...stages];
}

/** The rounds of each kind of capture, and how many of them, the last ones, refine the mesh. */
const CAPTURES = {
  transonic: { rounds: 4, refining: 0 },
  smooth: { rounds: 7, refining: 6 },
  guarded: { rounds: 8, refining: 6 },
};

/** A capture with the degrees of a search. */
function captureLike(stage: Stage, kind: keyof typeof CAPTURES): Stage {
  const { rounds, refining } = CAPTURES[kind];
  const refineAt = Array.from({ length: refining }, (_, k) => rounds - refining + k);
  return { ...stage, kind: "capture", maxIterations: rounds, refineAt, flux: "upwind" };
}

/** The stages after a capture, which never go down to p = 0. */
function fromLinear(brief: Brief): Stage[] {
  return continuation(brief, ASCENT).slice(1).map((stage) => ({ ...stage, frame: "current" }));
}

/**
 * At p = 0 the error is large everywhere, and a search would bend a subsonic stream to lessen it. That
 * pays only to find the strong shocks of a duct.
 */
function bendsAtLowestDegree({ mach, isOneSubsonicStream, hasFarField }: Regime): boolean {
  return isOneSubsonicStream && (hasFarField || !(mach > WEAK_SHOCKS));
}

/**
 * A better rest of the plan for this kind of flow, if there is one. A stream that would bend is
 * captured first, and where it has no shocks the mesh need not move at all.
 */
export function branchFor(
  brief: Brief,
  done: Stage,
  regime: Regime,
): { action: string; stages: Stage[] } | undefined {
  if (!regime.isOneSubsonicStream) return undefined;
  const stages = fromLinear(brief), last = finalSearch(brief);
  if (done.kind === "start") {
    if (!bendsAtLowestDegree(regime)) return undefined;
    const captured = { ...captureLike(stages[0], "transonic"), mayBranch: true };
    return { action: "capture the flow at p = 1", stages: [captured, ...stages] };
  }
  if (regime.mach >= 1) return undefined;
  const smooth = { ...captureLike(last, "smooth"), inviscid: true };
  const action = "refine the mesh without moving it";
  return { action, stages: [smooth, ...stagesLike(last, "settle", "judge")] };
}

/** From a captured flow, which has no dead fluid, with a penalty that keeps it so. */
function guardedPlan(brief: Brief): Stage[] {
  const [start] = coldPlan(brief), rest = fromLinear(brief);
  const stages = [{ ...start, mayBranch: false }, captureLike(rest[0], "guarded"), ...rest];
  return stages.map((stage) => ({ ...stage, stagnation: STAGNATION_PENALTY }));
}

/** From a solution whose mesh already follows the shocks, or nearly does. */
export function warmPlan(brief: Brief): Stage[] {
  return brief.options.frozenMesh ? afterStart(brief) : searchAndJudge(finalSearch(brief));
}

/** From the result of a problem with other conditions or degrees, on the same geometry. */
export function neighbourPlan(brief: Brief, start: Solution): Stage[] {
  if (start.degree === 0) return interruptedPlan(brief, start);
  return warmPlan(brief).map((stage) => ({ ...stage, enough: EXACT_ENOUGH }));
}

/** From a state part of the way through a cold plan: the search at its degree, and all after. */
export function interruptedPlan(brief: Brief, start: Solution): Stage[] {
  const { degree } = brief.problem, reached = Math.min(start.degree, degree.solution);
  const stages = afterStart(brief, Math.min(start.mesh.degree, degree.geometry));
  return stages.slice(stages.findIndex(({ p }) => p >= reached));
}

/** A try that failed its diagnostics. */
export interface Failure {
  /** The stage that judged it. */
  stage: Stage;
  /** Whether it solves the equations. */
  solved: boolean;
  flaws: Flaw[];
  /** The number of the retry to come, from 1. */
  retry: number;
  regime?: Regime;
}

export interface Remedy {
  /**
   * start:         the starting mesh.
   * finer start:   that mesh, halved until it is finer than the last try's.
   * last search:   the end of that search, with its troubled places repaired.
   * halved search: the same, with every element halved.
   */
  from: "start" | "finer start" | "last search" | "halved search";
  stages: Stage[];
  /** How this try differs, for the record. */
  manner: string;
}

/** Equations that tries keep failing to solve, or solve only with dead fluid, may have a singular point. */
export function remedyFor(brief: Brief, failure: Failure): Remedy {
  const { problem, options } = brief;
  if (problem.mesh.dimension === 1 && options.refinement.batch !== 0) {
    return remedyOnLine(brief, failure);
  }
  const { stage, solved, flaws, retry } = failure, remedy = firstRemedy(brief, failure);
  const keepsViscosity = stage.keepsViscosity || !solved && retry > 1 ||
    flaws.includes("stagnation");
  return { ...remedy, stages: remedy.stages.map((next) => ({ ...next, keepsViscosity })) };
}

/** Whether a penalty on expansion jumps is ours to add, and this try lacked it. */
function mayPenalise({ options }: Brief, { flux }: Stage): boolean {
  return options.enrichedFlux === "auto" && flux !== "entropic";
}

/**
 * What fails on a line is short of elements, which there cost next to nothing. A weak shock can hide
 * on any mesh, beside an expansion jump that undoes it. It is sought once from there, with that penalised.
 */
function remedyOnLine(brief: Brief, { stage, solved, flaws }: Failure): Remedy {
  if (solved && flaws.includes("hidden-shock") && mayPenalise(brief, stage)) {
    const stages = searchAndJudge({ ...stage, flux: "entropic" });
    return { from: "halved search", stages, manner: "with a penalty on expansion jumps" };
  }
  return { from: "finer start", stages: coldPlan(brief), manner: "on a finer mesh" };
}

function firstRemedy(brief: Brief, { stage, flaws, regime }: Failure): Remedy {
  const again = (like: Stage): Stage[] => [
    { ...like, kind: "search", refineAt: RETRY_REFINEMENT },
    ...searchAndJudge(like).slice(1),
  ];
  const mayGoLower = stage.p > 0 && !stage.stagnation && brief.options.start === "continuation";
  if (flaws.includes("stagnation") && mayGoLower) {
    const manner = "from a captured flow, with a penalty on dead fluid";
    return { from: "start", stages: guardedPlan(brief), manner };
  }
  if (flaws.includes("expansion-jump") && mayPenalise(brief, stage)) {
    const manner = "with a penalty on expansion jumps";
    return { from: "last search", stages: again({ ...stage, flux: "entropic" }), manner };
  }
  if (!mayGoLower || regime && bendsAtLowestDegree(regime)) {
    return { from: "last search", stages: again(stage), manner: "at the same degree" };
  }
  // Only a search from p = 0 sharpens a smeared wave.
  const manner = "from the lowest degree";
  return { from: "last search", stages: afterStart(brief, stage.q), manner };
}
