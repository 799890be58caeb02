/** How the penalty μ, the regularisation γ and the distortion weight κ adapt. */
import { distance, largest, norm, oneNorm } from "../linalg/vector.ts";
import { boundingBox, simplexMeasure } from "../mesh/geometry.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { subtract } from "../mesh/points.ts";
import { power } from "../portable_math.ts";
import type { NeglectedSides } from "./direction/neglected_sides.ts";
import type { Step } from "./direction/step.ts";
import type { Iterate } from "./iterate.ts";
import type { LineSearch } from "./line_search.ts";
import type { Evaluation } from "./objective.ts";
import type { SolverOptions } from "./options.ts";

/** What one step hands to the next. */
export interface Parameters {
  /** γ; under the gain rule, relative to f_err per element. */
  regularisation: number;
  /** κ */
  distortionWeight: number;
  /** μ */
  penalty: number;
  /** The last step's α. */
  stepLength: number;
  /** Whether the last step was followed by a collapse or a reset. */
  disturbed: boolean;
  /** What its matrix left out. The next step is cheaper if it can leave out the same. */
  neglected?: NeglectedSides;
  /** Its λ, unless the elements have changed since. */
  multipliers?: Float64Array;
}

export function initialParameters({ regularisation, distortion }: SolverOptions): Parameters {
  return {
    regularisation: regularisation.initial,
    distortionWeight: distortion.initial,
    penalty: 0,
    stepLength: 1,
    disturbed: false,
  };
}

function errorPerElement(at: Evaluation): number {
  return at.error / at.iterate.memory.length;
}

/** The elastic modulus is inverse to an element's volume. For the paper's γ it is 1 at the mean volume. */
function meanReferenceVolume({ mesh, memory }: Iterate): number {
  const volumes = memory.map(({ reference }) => simplexMeasure(reference, mesh.dimension, 1));
  return oneNorm(volumes) / volumes.length;
}

/** The γ that multiplies the elasticity matrix. */
export function regularisationWeight(
  previous: Parameters,
  at: Evaluation,
  { rule }: SolverOptions["regularisation"],
): number {
  return previous.regularisation *
    (rule === "gain" ? errorPerElement(at) : meanReferenceVolume(at.iterate));
}

/** κ for this step (equation 56 and remark 19). */
export function nextDistortionWeight(
  previous: Parameters,
  at: Evaluation,
  { rule, share, minimum, factor, ratio }: SolverOptions["distortion"],
): number {
  if (rule === "relative") return Math.max(minimum, Math.sqrt(share * errorPerElement(at)));
  if (previous.disturbed) return Math.max(minimum, factor * Math.sqrt(at.error / at.distortion));
  const kappa = previous.distortionWeight;
  return Math.max(minimum, at.error < ratio * kappa ** 2 * at.distortion ? factor * kappa : kappa);
}

/** ϖ: μ is this much above the least that makes the step descend. */
const PENALTY_MARGIN = 1.2;

/** μ for this step (Huang & Zahr, section 5.1.1, whose ρ is the monotone rule's). */
export function nextPenalty(
  previous: Parameters,
  at: Evaluation,
  step: Step,
  options: SolverOptions["lineSearch"],
): number {
  const monotone = options.penalty === "monotone", rho = monotone ? 0.95 : 0.5;
  const needed =
    PENALTY_MARGIN * (step.slope + step.curvature / 2) / ((1 - rho) * oneNorm(at.residual)) || 0;
  if (monotone) return Math.min(Math.max(needed, previous.penalty), options.maxPenalty);
  const typicalMultiplier = norm(step.multipliers) / Math.sqrt(step.multipliers.length);
  return Math.max(needed, typicalMultiplier);
}

/** The power of τ by which γ changes: down after a good full step, and up after a short one. */
function changeByGain({ length, gain }: LineSearch): number {
  if (length === 1) return gain > 0.5 ? -1 : 0;
  if (length < 0.3) return 1;
  return length < 0.6 ? 0.25 : 0;
}

/** The same by the paper's rule, from how far the nodes moved. */
function changeByMotion(
  from: Mesh,
  to: Mesh,
  { smallMotion, largeMotion }: SolverOptions["regularisation"],
): number {
  const { min, max } = boundingBox(from);
  const motion = distance(to.nodes, from.nodes) / largest(subtract(max, min));
  return Number(motion > largeMotion) - Number(motion < smallMotion);
}

/** γ for the next step. */
export function nextRegularisation(
  previous: Parameters,
  at: Evaluation,
  search: LineSearch,
  options: SolverOptions["regularisation"],
): number {
  const change = options.rule === "gain"
    ? changeByGain(search)
    : changeByMotion(at.iterate.mesh, search.accepted.iterate.mesh, options);
  return Math.max(options.minimum, previous.regularisation * power(options.factor, change));
}
