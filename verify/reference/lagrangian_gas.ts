/**
 * A gas between two walls, on cells that move with it (von Neumann & Richtmyer, 1950). Contacts stay
 * sharp and densities positive, so on a fine mesh it is a reference where no exact solution is known.
 */
import type { GasFields, Grid } from "./finite_volume.ts";

const COURANT = 0.5;
/** The artificial pressure in compression is ρ|Δv| (quadratic · |Δv| + linear · c). */
const VISCOSITY = { quadratic: 1.5, linear: 0.2 };
/** The scheme spreads a jump over this many cells, and a spike of false density over at most this many. */
const WIDTHS = { jump: 4, spike: 8 };

/** The places of the cells' ends, and each cell's density. */
export interface LagrangianCells {
  nodes: Float64Array;
  density: Float64Array;
}

/** The cells at the last time. */
export function lagrangianGas(
  { from, to, cells, endTime }: Grid,
  gamma: number,
  initial: GasFields,
): LagrangianCells {
  const width = (to - from) / cells;
  const nodes = new Float64Array(cells + 1).map((_, k) => from + k * width);
  const [density, drift, pressure] = [initial.density, initial.velocity, initial.pressure]
    .map((field) => new Float64Array(cells).map((_, k) => field(from + (k + 0.5) * width)));
  const mass = density.map((value) => value * width), viscous = new Float64Array(cells);
  const mobility = nodes.map((_, k) => k === 0 || k === cells ? 0 : 2 / (mass[k - 1] + mass[k]));
  const velocity = mobility.map((per, k) =>
    per && per * (mass[k - 1] * drift[k - 1] + mass[k] * drift[k]) / 2
  );
  // A step of no length finds the first step's.
  for (let left = endTime, step = 0, last = 0; left > 0;) {
    for (let k = 1; k < cells; k++) {
      const push = pressure[k - 1] + viscous[k - 1] - pressure[k] - viscous[k];
      velocity[k] += (step + last) / 2 * mobility[k] * push;
      nodes[k] += step * velocity[k];
    }
    let fastest = 0;
    for (let k = 0; k < cells; k++) {
      const size = nodes[k + 1] - nodes[k], spread = velocity[k + 1] - velocity[k];
      const squeeze = Math.max(0, -spread), sound = Math.sqrt(gamma * pressure[k] / density[k]);
      const signal = VISCOSITY.quadratic * squeeze + VISCOSITY.linear * sound;
      const work = (gamma - 1) * step * spread;
      viscous[k] = density[k] * squeeze * signal;
      pressure[k] = (pressure[k] * (size - step * spread - work / 2) - work * viscous[k]) /
        (size + work / 2);
      density[k] = mass[k] / size;
      fastest = Math.max(fastest, (sound + 2 * signal + 4 * Math.abs(spread)) / size);
    }
    left -= last = step;
    step = Math.min(left, COURANT / fastest);
  }
  return { nodes, density };
}

/** The density at the midpoints of as many equal intervals as there are cells. */
export function evenProfile({ nodes, density }: LagrangianCells): Float64Array {
  const from = nodes[0], width = (nodes.at(-1)! - from) / density.length;
  let cell = 0;
  return density.map((_, k) => {
    while (nodes[cell + 1] < from + (k + 0.5) * width) cell++;
    return density[cell];
  });
}

/**
 * Each run of a few cells over which the density rises or falls by more than `least`. A fan spans
 * many cells, however thin it is squeezed, and so is not listed.
 *
 * Where a shock starts, reflects or meets another, the viscosity gives a few cells a wrong entropy,
 * which they keep (Noh's "wall heating", 1987). More cells make that spike narrower but no lower. A
 * running median removes it, and leaves every step as it is.
 */
export function densityJumps(
  { nodes, density }: LagrangianCells,
  least: number,
): { from: number; to: number; rise: number }[] {
  const { jump, spike } = WIDTHS, window = 2 * spike + 1;
  const medians = density.map((_, k) => {
    const first = Math.max(0, Math.min(density.length - window, k - spike));
    return density.slice(first, first + window).sort()[spike];
  });
  return Array.from(medians.subarray(jump), (value, k) => (
    { from: nodes[k + 1], to: nodes[k + jump], rise: value - medians[k] }
  )).filter(({ rise }) => Math.abs(rise) > least);
}
