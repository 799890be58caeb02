/**
 * The last steps: Newton's method for r = 0 that changes R and the mesh as little as it can. On a
 * frozen mesh ∂r/∂u is nearly singular along a tracked shock, and a tiny motion cures that.
 */
import { solveFrozen } from "../dg/pseudo_time.ts";
import { Anderson } from "../linalg/anderson.ts";
import { norm } from "../linalg/vector.ts";
import { makeAdmissible } from "./admissibility.ts";
import type { Direction, Displacement } from "./direction/step.ts";
import { lastingDampingOf } from "./element_schedules.ts";
import { mayFactorWhole } from "./direction/step_size.ts";
import { emphasisOf } from "./emphasis.ts";
import type { Iterate } from "./iterate.ts";
import { displaced, isValidMesh } from "./line_search.ts";
import { dampedFlow, evaluate, type Evaluation, type Objective } from "./objective.ts";
import type { Workspace } from "./workspace.ts";

/** γ of these steps, relative to f_err per element. */
const REGULARISATION = 20;
/** They aim this far below the tolerance, so that it also holds in units other than the solver's. */
const MARGIN = 1e-5;
const SHORTEST_STEP = 0.003;
/** Unless they end this many times below the tolerance, pseudo-time steps follow. */
const SETTLED = 100;
const PSEUDO_TIME = { courant: 10, steps: 15, stepsWithoutTracking: 100 };

/** A step with earlier factors is a setback if it leaves more than this share of the least ‖r‖ so far. */
const WORTH_REUSING = 0.6;
/** After so many, new factors are found. */
const MOST_SETBACKS = 3;
/** Each linearisation neglects blocks this much fainter than the last did, or a search does. */
const NEGLECT = 0.1;

/** A point with a smaller ‖r‖ along a direction, or undefined if none is found. */
function descend(
  objective: Objective,
  at: Evaluation,
  { motion, step }: Direction,
): Evaluation | undefined {
  for (let length = 1; length > SHORTEST_STEP; length /= 2) {
    const trial = evaluate(objective, displaced(at.iterate, motion, length, step));
    const falls = norm(trial.residual) < (1 - length / 4) * norm(at.residual);
    if (falls && isValidMesh(trial.iterate)) return trial;
  }
}

/**
 * Steps with the factors of an earlier point (the chord method), while they gain enough, and returns
 * the best. Along a tracked shock a few modes are far from what those factors foresee. A step may then
 * raise ‖r‖, but it shows the acceleration where they lie.
 */
function reuseFactors(
  objective: Objective,
  at: Evaluation,
  { motion, step }: Direction,
  target: number,
): Evaluation {
  const anderson = new Anderson();
  let best = at;
  for (let setbacks = 0; setbacks < MOST_SETBACKS && norm(best.residual) > target;) {
    const change = accelerated(anderson, step.correction(at.residual));
    at = evaluate(objective, displaced(at.iterate, motion, 1, change));
    const share = norm(at.residual) / norm(best.residual);
    if (!Number.isFinite(share) || !isValidMesh(at.iterate)) break;
    if (share < 1) best = at;
    if (share > WORTH_REUSING) setbacks++;
  }
  return best;
}

function accelerated(anderson: Anderson, { flow, mesh }: Displacement): Displacement {
  const plain = new Float64Array(flow.length + mesh.length);
  plain.set(flow), plain.set(mesh, flow.length);
  const taken = anderson.accelerate(plain);
  return { flow: taken.subarray(0, flow.length), mesh: taken.subarray(flow.length) };
}

/** The point of least ‖r‖ that so many linearisations reach, on their way to a target. */
function project(
  workspace: Workspace,
  objective: Objective,
  at: Evaluation,
  { target, maxIterations }: { target: number; maxIterations: number },
): Evaluation {
  for (let k = 0, share = NEGLECT; k < maxIterations && norm(at.residual) > target; k++) {
    const unchanged = { ...at, weighted: new Float64Array(at.weighted.length), error: 0 };
    workspace.work.counts.newtonIterations++;
    const regularisation = REGULARISATION * at.error / at.iterate.memory.length;
    const direction = workspace.searchDirection(objective, unchanged, regularisation, { share });
    const next = direction && descend(objective, at, direction);
    if (next) at = reuseFactors(objective, next, direction, target);
    else if (!direction?.neglected?.includes(1)) break;
    // A step that failed is tried again with nothing neglected.
    share *= next ? NEGLECT : 0;
  }
  return at;
}

/** The nearest solution of the undamped equations; failing that, the least residual found. */
export function settle(workspace: Workspace, given: Iterate, maxIterations: number): Iterate {
  const { tolerance: { residual: tolerance }, frozenMesh, distortion } = workspace.options;
  const system = workspace.system(given),
    { iterate, enriched } = makeAdmissible(system, { ...given, mixing: 0 });
  const emphasis = emphasisOf(workspace.model, iterate);
  const objective: Objective = {
    system,
    flux: "upwind",
    weights: emphasis?.errors ?? new Float64Array(iterate.memory.length).fill(1),
    emphasis,
    damping: lastingDampingOf(iterate),
    distortionWeight: 0,
    shape: { ...distortion, strictness: 1 },
  };
  let at = evaluate(objective, iterate, enriched);
  if (!frozenMesh) {
    at = project(workspace, objective, at, { target: MARGIN * tolerance, maxIterations });
  }
  if (norm(at.residual) <= tolerance / SETTLED) return at.iterate;
  if (!frozenMesh && !mayFactorWhole(system.grid)) return at.iterate;
  const limits = {
    tolerance: MARGIN * tolerance,
    maxIterations: frozenMesh ? PSEUDO_TIME.stepsWithoutTracking : PSEUDO_TIME.steps,
    courant: PSEUDO_TIME.courant,
  };
  return {
    ...at.iterate,
    values: solveFrozen(system, dampedFlow(objective, at.iterate), limits).values,
  };
}
