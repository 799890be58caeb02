/** The p = 0 solution on the starting mesh, from which tracking begins. */
import { distance } from "../linalg/vector.ts";
import { elementCentre } from "../mesh/geometry.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import { boundarySamples } from "./boundary_data.ts";
import type { FlowSystem } from "./flow_system.ts";
import type { Flow, Model } from "./model.ts";
import { solveFrozen } from "./pseudo_time.ts";
import { scalePoint } from "./scales.ts";

/** Each element of a scaled mesh takes the state of the nearest boundary that gives one. */
export function guessFlow(model: Model, mesh: Mesh): Flow {
  const { scales } = model;
  const samples = boundarySamples(model.problem, model.law).map(({ point, state }) => ({
    point: scalePoint(scales, point),
    state: state.map((value, k) => value / scales.state[k]),
  }));
  const states = Array.from({ length: elementCount(mesh) }, (_, element) => {
    const centre = elementCentre(mesh, element);
    const gaps = samples.map(({ point }) => distance(point, centre));
    return samples[gaps.reduce((best, gap, k) => gap < gaps[best] ? k : best, 0)].state;
  });
  return { mesh, degree: 0, values: Float64Array.from(states.flat()) };
}

/**
 * A dissipative flux keeps density and pressure positive far from the answer; it is then removed.
 * It can also choke a narrow duct for good, which a `gentle` start avoids by using little of it.
 */
export function solveFirstOrder(system: FlowSystem, guess: Flow, gentle = false): Flow {
  const ladder = gentle
    ? [[0.05, 0.5, 1e-4], [0, 20, 1e-9]]
    : [[1, 1, 1e-4], [0.2, 20, 1e-4], [0, 20, 1e-9]];
  let { values } = guess;
  for (const [dissipation, courant, tolerance] of ladder) {
    const options = { courant, tolerance, maxIterations: 150 };
    ({ values } = solveFrozen(system, { ...guess, values, dissipation }, options));
  }
  return { ...guess, values };
}
