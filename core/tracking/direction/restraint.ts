/**
 * Holds back the elements that a step would overstrain, so that the rest of the mesh can take all of
 * it. The bounds on strain are convex, and are met by cutting planes (Kelley, 1960). A cut is a
 * weighted sum of the bounds that are broken, and costs one solve with the step's own factors.
 */
import { addScaled, dot, largest } from "../../linalg/vector.ts";
import { elementStrains } from "../mesh_terms/mesh_terms.ts";
import { addStrainGradient } from "../mesh_terms/strain_gradient.ts";
import type { Displacement, Subproblem } from "./step.ts";

/** More cuts gain little: the line search shortens the step for what is left. */
const MOST_CUTS = 4;
/** A cut aims at this share of the allowed strain, since it meets its bounds only on average. */
const AIM = 0.8;
const DUAL_SWEEPS = 50;

/** The plane force · Δx ≤ bound, and how the step gives way to that force. */
interface Cut {
  force: Float64Array;
  bound: number;
  response: Displacement;
}

export interface Restraint {
  /** What it adds to the model's gradient by the nodes. */
  force: Float64Array;
  /** Each element's strain without it. */
  freeStrains: Float64Array;
}

/** A stiff element needs a larger force to hold it back as far. */
function cutThrough(
  { at: { iterate: { mesh, memory } }, maxStrain }: Subproblem,
  displacement: Float64Array,
  strains: Float64Array,
): Pick<Cut, "force" | "bound"> {
  const force = new Float64Array(displacement.length), aim = AIM * maxStrain;
  let bound = 0;
  strains.forEach((strain, element) => {
    if (!(strain > aim)) return;
    const weight = (strain - aim) * memory[element].stiffness;
    addStrainGradient(mesh, element, displacement, weight, force);
    bound += weight * aim;
  });
  return { force, bound };
}

/** The least multiples of the cuts' forces that bring a displacement within them, by projected Gauss-Seidel. */
function multiplesOf(cuts: Cut[], free: Float64Array): number[] {
  const excesses = cuts.map(({ force, bound }) => dot(force, free) - bound);
  const reliefs = cuts.map(({ force }) => cuts.map(({ response }) => -dot(force, response.mesh)));
  const multiples = cuts.map(() => 0);
  for (let sweep = 0; sweep < DUAL_SWEEPS; sweep++) {
    reliefs.forEach((relief, k) => {
      if (!(relief[k] > 0)) return;
      multiples[k] = Math.max(0, multiples[k] + (excesses[k] - dot(relief, multiples)) / relief[k]);
    });
  }
  return multiples;
}

/** Changes `step` in place. `respond` gives what a force on the nodes adds to it. */
export function restrain(
  subproblem: Subproblem,
  step: Displacement,
  respond: (force: Float64Array) => Displacement,
): Restraint {
  const { objective: { system }, at: { iterate }, maxStrain } = subproblem;
  const free = step.mesh.slice(),
    freeStrains = elementStrains(system.grid.model.team, iterate, free);
  const cuts: Cut[] = [];
  let multiples: number[] = [];
  for (let strains = freeStrains; largest(strains) > maxStrain;) {
    const cut = cutThrough(subproblem, step.mesh, strains);
    cuts.push({ ...cut, response: respond(cut.force) });
    multiples = multiplesOf(cuts, free);
    step.mesh.set(free);
    cuts.forEach(({ response }, k) => addScaled(step.mesh, multiples[k], response.mesh));
    if (cuts.length === MOST_CUTS) break;
    strains = elementStrains(system.grid.model.team, iterate, step.mesh);
  }
  const force = new Float64Array(free.length);
  cuts.forEach((cut, k) => {
    addScaled(step.flow, multiples[k], cut.response.flow);
    addScaled(force, multiples[k], cut.force);
  });
  return { force, freeStrains };
}
