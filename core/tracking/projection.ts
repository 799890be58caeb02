/**
 * The last steps: Newton's method for r = 0 that changes R and the mesh as little as it can. On a
 * frozen mesh ∂r/∂u is nearly singular along a tracked shock, and a tiny motion cures that.
 */
import { norm } from "../linalg/vector.ts";
import type { Iterate } from "./iterate.ts";
import { displaced, isValidMesh } from "./line_search.ts";
import { evaluate, type Objective } from "./objective.ts";
import type { SolverOptions } from "./options.ts";
import type { Workspace } from "./workspace.ts";

/** γ of these steps, relative to f_err per element. */
const REGULARISATION = 100;

/** An iterate with a smaller ‖r‖, or undefined if none is found. */
export function projectionStep(
  workspace: Workspace,
  iterate: Iterate,
  options: SolverOptions,
): { iterate: Iterate; residual: number } | undefined {
  const objective: Objective = {
    system: workspace.system(iterate),
    flux: "upwind",
    weights: new Float64Array(iterate.memory.length).fill(1),
    distortionWeight: 0,
    shape: options.distortion,
  };
  const at = evaluate(objective, iterate);
  const unchanged = { ...at, weighted: new Float64Array(at.weighted.length), error: 0 };
  workspace.work.counts.newtonIterations++;
  const direction = workspace.searchDirection(
    objective,
    unchanged,
    REGULARISATION * 2 * at.error / iterate.memory.length,
  );
  for (let length = 1; direction && length > 0.01; length /= 2) {
    const trial = displaced(iterate, direction.motion, length, direction.step);
    const residual = norm(evaluate(objective, trial).residual);
    if (residual < (1 - length / 4) * norm(at.residual) && isValidMesh(trial)) {
      return { iterate: trial, residual };
    }
  }
}
