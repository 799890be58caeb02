/** What a solution of any law must meet to count as converged. Each law adds its own. */
import { type Criterion, REFINE } from "../../physics/inspection.ts";

const CRITERIA = {
  "residual": {
    description: "‖r‖ of the scaled problem",
    limit: 1e-8,
    advice:
      "Check that the boundary conditions allow a solution; then try a lower degree, a finer mesh near this place, or a larger solver.maxIterations.",
  },
  "conservation": {
    description: "Net flux through the boundary, less sources, over the total flux",
    limit: 1e-6,
    advice: "The equations are not solved; see the residual.",
  },
  "Rankine-Hugoniot": {
    description: "Largest jump in normal flux across a face",
    limit: 0.02,
    advice: `A jump lies on a face that does not follow it. ${REFINE}`,
  },
  "total defect": {
    description: "Jump in normal flux summed over the faces, times its share of all their jumps",
    limit: 0.0025,
    advice:
      "A jump is smeared along much of its length, or the flow is under-resolved. Raise the degree, or start from a better mesh.",
  },
  "entropy": {
    description: "Strongest expansion jump on a face",
    limit: 0.03,
    advice: `An expansion stands as a jump, where it should be a fan. Raise the degree. ${REFINE}`,
    flaw: "expansion-jump",
  },
  "overshoot": {
    description: "Largest excursion of an element beyond the range of its neighbours",
    limit: 0.05,
    advice: `An element oscillates, or is a sliver inside a shock. ${REFINE}`,
  },
  "untracked jump": {
    description: "Largest enriched residual of an element, per unit of its size",
    limit: 0.02,
    advice: `A jump or a steep wave crosses an element. ${REFINE}`,
  },
  "distortion": {
    description: "Worst element distortion: 1 for a regular simplex, infinite for a flat one",
    limit: 1000,
    advice: "An element is nearly flat. Improve the starting mesh near this place.",
  },
  "boundary condition": {
    description:
      "Largest difference between the flux that a boundary imposes and the solution's own",
    limit: 0.02,
    advice:
      `The flow does not meet this condition: a shock may stand on the boundary. Check its data. ${REFINE}`,
  },
} satisfies Record<string, Omit<Criterion, "name">>;

export function criterion(name: keyof typeof CRITERIA): Criterion {
  return { name, ...CRITERIA[name] };
}
