/** Solves the nozzle with artificial viscosity: pseudo-time Newton steps on ever finer meshes. */
import { solveBlockTridiagonal } from "./block_tridiagonal.ts";
import { BLOCK, legendre } from "./nozzle_element.ts";
import { type Nozzle, type Viscosity, ViscousNozzle } from "./viscous_nozzle.ts";

/**
 * From a scan of all three. Less viscosity stops Newton converging; more, or a lower threshold,
 * raises the error.
 */
const TUNED_VISCOSITY: Viscosity = { strength: 0.1, threshold: -4.5, halfWidth: 0.5 };
/** Meshes are halved until they are this coarse; each solve starts from the one before. */
const COARSEST = 25;
const MAX_STEPS = 300;
/** Limits on ‖r‖: far below the discretisation error, and looser on the way to the last mesh. */
const TOLERANCE = { final: 1e-6, coarse: 1e-3 };

export interface CapturedNozzle {
  converged: boolean;
  unknowns: number;
  density(x: number): number;
}

function densityAt(q: Float64Array, fraction: number): number {
  const elements = q.length / BLOCK, e = Math.min(elements - 1, Math.floor(fraction * elements));
  const shapes = legendre(fraction * elements - e), at = e * BLOCK;
  return q[at] + shapes[1] * q[at + 3] + shapes[2] * q[at + 6];
}

/** A start that knows nothing of the shock: the inlet's gas, at rest. */
function gasAtRest({ gamma, inlet }: Nozzle, elements: number): Float64Array {
  const q = new Float64Array(elements * BLOCK);
  for (let at = 0; at < q.length; at += BLOCK) {
    q.set([inlet.density, 0, inlet.pressure / (gamma - 1)], at);
  }
  return q;
}

/** The same polynomials on elements of half the size. */
function halveElements(coarse: Float64Array): Float64Array {
  const fine = new Float64Array(2 * coarse.length);
  for (let child = 0; child < fine.length / BLOCK; child++) {
    const side = child % 2 ? 1 : -1;
    for (let c = 0; c < 3; c++) {
      const from = (child >> 1) * BLOCK + c, to = child * BLOCK + c;
      fine[to] = coarse[from] + side * Math.sqrt(3) / 2 * coarse[from + 3];
      fine[to + 3] = coarse[from + 3] / 2 + side * Math.sqrt(15) / 4 * coarse[from + 6];
      fine[to + 6] = coarse[from + 6] / 4;
    }
  }
  return fine;
}

/** Improves q in place, and says if it converged. A step that doubles ‖r‖ is not taken. */
function relax(
  equations: ViscousNozzle,
  q: Float64Array,
  courant: number,
  tolerance: number,
): boolean {
  const change = new Float64Array(q.length);
  let residual = equations.assemble(q);
  for (let steps = 0; residual > tolerance && steps < MAX_STEPS; steps++) {
    equations.addPseudoTime(courant);
    solveBlockTridiagonal(equations.system, change);
    for (let i = 0; i < q.length; i++) change[i] = q[i] - change[i];
    const next = equations.assemble(change);
    if (next < 2 * residual) {
      courant *= next < residual ? Math.max(2, residual / next) : 0.7;
      residual = next;
      q.set(change);
    } else {
      courant /= 4;
      equations.assemble(q);
    }
  }
  return residual <= tolerance;
}

export function captureNozzle(nozzle: Nozzle, elements: number): CapturedNozzle {
  let coarsest = elements;
  while (coarsest > COARSEST && coarsest % 2 === 0) coarsest /= 2;
  let q = gasAtRest(nozzle, coarsest);
  for (let count = coarsest;; count *= 2) {
    const equations = new ViscousNozzle(nozzle, count, TUNED_VISCOSITY);
    const tolerance = count === elements ? TOLERANCE.final : TOLERANCE.coarse;
    const converged = relax(equations, q, count === coarsest ? 1 : 10, tolerance);
    if (count === elements) {
      return { converged, unknowns: q.length, density: (x) => densityAt(q, x / nozzle.length) };
    }
    q = halveElements(q);
  }
}
