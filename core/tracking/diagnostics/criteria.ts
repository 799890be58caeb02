/** What a solution must meet to count as converged. Jumps are relative to the local state. */

const REFINE = "Refine the mesh near this place, or raise solver.refinement.growth.";

export const CRITERIA = {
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
  "positivity": {
    description: "Largest share of an element in which density or pressure is not positive",
    limit: 1e-6,
    advice: `The flow nears a vacuum, or a very strong shock is not aligned. ${REFINE}`,
  },
  "maximum principle": {
    description: "Largest excursion of a scalar beyond the range of its data",
    limit: 0.05,
    advice: `An element oscillates. ${REFINE}`,
  },
  "smeared contact": {
    description: "Largest change of density at constant pressure inside a thin element",
    limit: 0.003,
    advice:
      "A contact is spread over thin elements, unless the flow truly has so steep a layer. Refine the mesh where the contact begins.",
  },
  "total enthalpy": {
    description: "RMS departure of total enthalpy from that of the inflow",
    limit: 0.01,
    advice: "The flow is under-resolved. Refine the mesh or raise the degree.",
  },
} satisfies Record<string, { description: string; limit: number; advice: string }>;

export type Criterion = keyof typeof CRITERIA;
