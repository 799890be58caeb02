/** A step's problem, posed without a tracker. */
import type { Model } from "../core/dg/model.ts";
import { noWork } from "../core/dg/work.ts";
import type { Iterate } from "../core/tracking/iterate.ts";
import { evaluate, type Evaluation, type Objective } from "../core/tracking/objective.ts";
import { solverSchema, type SolverSettings } from "../core/tracking/options.ts";
import { Workspace } from "../core/tracking/workspace.ts";

/** The objective has the upwind flux, equal weights and no damping. */
export function plainStep(
  model: Model,
  iterate: Iterate,
  settings: SolverSettings = {},
  distortionWeight = 0,
): { workspace: Workspace; objective: Objective; at: Evaluation } {
  const options = solverSchema.parse(settings), workspace = new Workspace(model, options, noWork());
  const objective: Objective = {
    system: workspace.system(iterate),
    flux: "upwind",
    weights: new Float64Array(iterate.memory.length).fill(1),
    distortionWeight,
    shape: { ...options.distortion, strictness: 1 },
  };
  return { workspace, objective, at: evaluate(objective, iterate) };
}
