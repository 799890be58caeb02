/**
 * A solution on a mesh that does not move, with any shock spread by viscosity. Nothing is optimised,
 * so nothing can steer it towards another weak solution.
 */
import { solveFrozen } from "../dg/pseudo_time.ts";
import { makeAdmissible } from "./admissibility.ts";
import { adoptEdits, type Checkpoint } from "./checkpoint.ts";
import { residualSensor } from "./diagnostics/elements.ts";
import { adaptViscosity, dampingOf } from "./element_schedules.ts";
import { withDegrees } from "./iterate.ts";
import { fanCorners } from "./modifications/corner_fans.ts";
import { gradeSharpEdges } from "./modifications/sharp_edges.ts";
import { refine } from "./optimise.ts";
import { refinementLimits } from "./options.ts";
import { regimeOf } from "./regime.ts";
import type { Stage } from "./stages.ts";
import type { Workspace } from "./workspace.ts";

/**
 * The pseudo-time steps of the first round, which follows a change of degree, and of later ones.
 * Smooth flow allows Newton's method at once.
 */
const STEPS = {
  viscous: [{ courant: 5, maxIterations: 8 }, { courant: 100, maxIterations: 4 }],
  inviscid: [{ courant: 1e3, maxIterations: 4 }, { courant: 1e6, maxIterations: 1 }],
};
const TOLERANCE = 1e-7;
/** After the first round, viscosity moves this share of the way to its target. */
const RELAXATION = 0.5;

/** Refines the corners of the walls where this kind of flow has errors that R hardly shows. */
function prepareCorners(state: Checkpoint, { model, options }: Workspace, stage: Stage): void {
  const { iterate } = state, regime = regimeOf(model, iterate);
  if (!regime || refinementLimits(options, iterate.mesh.dimension).batch === 0) return;
  if (regime.isOneSubsonicStream) {
    const graded = gradeSharpEdges(model, iterate);
    // These elements are no part of what refinement may add.
    state.initialElements += graded.iterate.memory.length - iterate.memory.length;
    adoptEdits(state, { ...graded, collapses: 0 });
  } else if (stage.stagnation) adoptEdits(state, { ...fanCorners(model, iterate), collapses: 0 });
}

/** Each round may refine the mesh, then fits the viscosity to the flow, and the flow to that. */
export function capture(state: Checkpoint, workspace: Workspace, stage: Stage): void {
  const { model, options } = workspace, steps = STEPS[stage.inviscid ? "inviscid" : "viscous"];
  const { strength, mixing } = stage.inviscid ? { strength: 0, mixing: 0 } : options.damping;
  state.iterate = { ...withDegrees(state.iterate, stage.p, stage.q), mixing };
  prepareCorners(state, workspace, stage);
  for (let round = 0; round < stage.maxIterations; round++) {
    if (stage.refineAt.includes(round)) refine(state, workspace, stage);
    const system = workspace.system(state.iterate);
    const { iterate, enriched } = makeAdmissible(system, state.iterate);
    const sensor = residualSensor(model, iterate, enriched);
    const damped = adaptViscosity(iterate, sensor, strength, round === 0 ? 1 : RELAXATION);
    const { followsTransient } = stage;
    const limits = { ...steps[Math.min(round, 1)], tolerance: TOLERANCE, followsTransient };
    const { values } = solveFrozen(system, { ...damped, damping: dampingOf(damped) }, limits);
    state.iterate = { ...damped, values };
  }
  state.searched = state.iterate;
}
