/** How the penalty μ, the regularisation γ, the distortion weight κ and the damping adapt. */
import { distance, largest, norm, oneNorm } from "../linalg/vector.ts";
import { boundingBox } from "../mesh/geometry.ts";
import type { Step } from "./direction/step.ts";
import type { Iterate } from "./iterate.ts";
import type { LineSearch } from "./line_search.ts";
import { elementNorms, type Evaluation } from "./objective.ts";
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

/** The γ that multiplies the elasticity matrix. */
export function regularisationWeight(
  previous: Parameters,
  at: Evaluation,
  { rule }: SolverOptions["regularisation"],
): number {
  return previous.regularisation * (rule === "gain" ? errorPerElement(at) : 1);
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

/** μ for this step, large enough that the step descends. */
export function nextPenalty(
  previous: Parameters,
  at: Evaluation,
  step: Step,
  options: SolverOptions["lineSearch"],
): number {
  const margin = 1.2, monotone = options.penalty === "monotone", rho = monotone ? 0.95 : 0.5;
  const needed = margin * (step.slope + step.curvature / 2) / ((1 - rho) * oneNorm(at.residual)) ||
    0;
  return monotone
    ? Math.min(Math.max(needed, previous.penalty), options.maxPenalty)
    : Math.max(needed, norm(step.multipliers) / Math.sqrt(step.multipliers.length));
}

/** γ for the next step. */
export function nextRegularisation(
  previous: Parameters,
  at: Evaluation,
  { accepted, length, gain }: LineSearch,
  options: SolverOptions["regularisation"],
): number {
  let power: number;
  if (options.rule === "gain") {
    power = length === 1 ? -Number(gain > 0.5) : length < 0.3 ? 1 : length < 0.6 ? 0.25 : 0;
  } else {
    const { min, max } = boundingBox(at.iterate.mesh);
    const motion = distance(accepted.iterate.mesh.nodes, at.iterate.mesh.nodes) /
      largest(max.map((x, axis) => x - min[axis]));
    power = Number(motion > options.largeMotion) - Number(motion < options.smallMotion);
  }
  return Math.max(options.minimum, previous.regularisation * options.factor ** power);
}

const MAX_STIFFNESS = 1e4;
/** Below this, viscosity falls with the square of the residual, and leaves smooth flow alone. */
const WEAK_RESIDUAL = 0.003;

/**
 * A trust region for each element. Those that the step would have overstrained, or whose residual
 * strayed furthest from its linear model, become stiffer; the rest relax. One troubled element then
 * does not hold back the whole mesh.
 */
export function adaptStiffness(
  at: Evaluation,
  step: Step,
  strains: Float64Array,
  search: LineSearch,
  maxStrain: number,
): Iterate {
  const { iterate } = search.accepted, tried = Math.min(1, maxStrain / largest(strains));
  const strayed = elementNorms(
    search.first.weighted.map((value, k) => value - at.weighted[k] - tried * step.change[k]),
    strains.length,
  );
  const furthest = largest(strayed.filter(Number.isFinite));
  const memory = iterate.memory.map((own, element) => {
    const excess = strains[element] / maxStrain;
    let factor = excess > 0.7 ? Math.min(10, 1.4 * excess) : 0.7;
    if (search.backtracks > 0 && !(strayed[element] < furthest / 2)) factor = Math.max(factor, 4);
    return { ...own, stiffness: Math.min(MAX_STIFFNESS, Math.max(1, factor * own.stiffness)) };
  });
  return { ...iterate, memory };
}

/**
 * Moves each element's viscosity part of the way to `strength` times its enriched residual. That is
 * of the order of the jump where a shock crosses it, and falls at high order as the mesh aligns.
 */
export function adaptViscosity(
  iterate: Iterate,
  sensor: Float64Array,
  strength: number,
  relaxation: number,
): Iterate {
  const memory = iterate.memory.map((own, element) => ({
    ...own,
    viscosity: (1 - relaxation) * own.viscosity +
      relaxation * strength * sensor[element] ** 2 / (sensor[element] + WEAK_RESIDUAL),
  }));
  return { ...iterate, memory };
}
