/** How each element's own stiffness and viscosity adapt. */
import type { DampedFlow } from "../dg/flow_system.ts";
import { largest } from "../linalg/vector.ts";
import { faceSizes } from "../mesh/geometry.ts";
import type { Step } from "./direction/step.ts";
import type { Iterate } from "./iterate.ts";
import { type LineSearch, strayOf } from "./line_search.ts";
import { elementNorms, type Evaluation } from "./objective.ts";

const MAX_STIFFNESS = 1e4;
/** An element that takes this share of the allowed strain is overstrained. */
const OVERSTRAINED = 0.7;
/** Factors on an element's stiffness. */
const STIFFENING = { relaxed: 0.7, perStrain: 1.4, most: 10, strayed: 4 };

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
  const strayed = search.backtracks > 0 &&
    elementNorms(strayOf(search.first, at, step, tried), strains.length);
  const furthest = strayed ? largest(strayed.filter(Number.isFinite)) : 0;
  const memory = iterate.memory.map((own, element) => {
    const strain = (step.freeStrains ?? strains)[element] / maxStrain;
    let factor = strain > OVERSTRAINED
      ? Math.min(STIFFENING.most, STIFFENING.perStrain * strain)
      : STIFFENING.relaxed;
    const shortenedTheStep = strayed && !(strayed[element] < furthest / 2);
    if (shortenedTheStep) factor = Math.max(factor, STIFFENING.strayed);
    return { ...own, stiffness: Math.min(MAX_STIFFNESS, Math.max(1, factor * own.stiffness)) };
  });
  return { ...iterate, memory };
}

/** Below this, viscosity falls with the square of the residual, and leaves smooth flow alone. */
const WEAK_RESIDUAL = 0.003;

/**
 * Moves each element's viscosity part of the way to `strength` times its enriched residual. That is
 * of the order of the jump where a shock crosses it, and falls at high order as the mesh aligns.
 * With no sensor it moves towards zero.
 */
export function adaptViscosity(
  iterate: Iterate,
  sensor: Float64Array | undefined,
  strength: number,
  relaxation: number,
): Iterate {
  const memory = iterate.memory.map((own, element) => ({
    ...own,
    viscosity: (1 - relaxation) * own.viscosity +
      (sensor
        ? relaxation * strength * sensor[element] ** 2 / (sensor[element] + WEAK_RESIDUAL)
        : 0),
  }));
  return { ...iterate, memory };
}

/** An element that still needs this much viscosity after a search holds a singular point. */
const SINGULAR = 0.005;

/**
 * Makes the viscosity of such elements last. Round a sharp corner the pressure can fall a
 * thousandfold within one element. No polynomial follows that and stays positive, so without damping
 * the equations there may have no solution. The diagnostics still judge the flow by the undamped R.
 */
export function keepViscosity(iterate: Iterate): Iterate {
  const sizes = faceSizes(iterate.mesh);
  const memory = iterate.memory.map((own, element) =>
    own.viscosity > SINGULAR ? { ...own, lastingDamping: sizes[element] * own.viscosity } : own
  );
  return { ...iterate, memory };
}

/** The part of each element's damping that stays in the final equations, if any has one. */
export function lastingDampingOf({ memory }: Iterate): Float64Array | undefined {
  if (!memory.some(({ lastingDamping }) => lastingDamping)) return undefined;
  return Float64Array.from(memory, ({ lastingDamping = 0 }) => lastingDamping);
}

/** The flow as the final equations see it. */
export function withLastingDamping(iterate: Iterate): DampedFlow {
  return { ...iterate, damping: lastingDampingOf(iterate) };
}

/** The coefficient of each element's viscous term. */
export function dampingOf({ mesh, memory }: Iterate): Float64Array {
  return faceSizes(mesh).map((size, element) =>
    size * memory[element].viscosity + (memory[element].lastingDamping ?? 0)
  );
}
