/** The state of a solve before its first stage. */
import { guessFlow } from "../dg/first_order_start.ts";
import type { Flow, Model } from "../dg/model.ts";
import { unscalePoint } from "../dg/scales.ts";
import { noWork } from "../dg/work.ts";
import { elementCount } from "../mesh/mesh.ts";
import { showPoint } from "../mesh/points.ts";
import { refineMesh } from "../mesh/refine.ts";
import type { Solution } from "../problem.ts";
import type { Checkpoint } from "./checkpoint.ts";
import { pinDataJumps, startingMesh } from "./data_jumps.ts";
import { type Iterate, startIterate } from "./iterate.ts";
import type { SolverOptions } from "./options.ts";
import { initialParameters } from "./schedules.ts";
import type { Stage } from "./stages.ts";

/** An iterate, and the jumps in the boundary data that were pinned for it. */
interface Beginning {
  iterate: Iterate;
  pinned: number[][];
}

function begin(flow: Flow, { damping }: SolverOptions, pinned: number[][]): Beginning {
  return { iterate: startIterate({ ...flow, mixing: damping.mixing }), pinned };
}

/** On the problem's own mesh, at geometric degree q, and halved until it has `leastElements`. */
export function firstGuess(
  model: Model,
  options: SolverOptions,
  q: number,
  leastElements = 0,
): Beginning {
  const { mesh: own, added } = startingMesh(model, q);
  let mesh = own;
  while (elementCount(mesh) < leastElements) mesh = refineMesh(mesh);
  return begin(guessFlow(model, mesh), options, added);
}

function fromSolution(model: Model, options: SolverOptions, start: Solution): Beginning {
  const given = model.scale(start), { mesh: { pins }, added } = pinDataJumps(model, given.mesh);
  return begin({ ...given, mesh: { ...given.mesh, pins } }, options, added);
}

export function startingState(
  model: Model,
  options: SolverOptions,
  stages: Stage[],
  start?: Solution,
): Checkpoint {
  const { iterate, pinned } = start
    ? fromSolution(model, options, start)
    : firstGuess(model, options, stages[0].q);
  return {
    iterate,
    stages,
    errors: [],
    parameters: initialParameters(options),
    retries: 0,
    initialElements: elementCount((start ?? model.problem).mesh),
    history: [],
    decisions: pinned.map((point) => ({
      iteration: 0,
      action: `pin a vertex at ${showPoint(unscalePoint(model.scales, point), 6)}`,
      reason: "the boundary data jump there",
    })),
    work: noWork(),
  };
}
