/**
 * Solves one slab for the flow and for the paths of its fronts together. Each iteration takes a
 * Newton step for the flow and corrects the fronts' speeds. The flow hardly depends on those, since
 * each side of a front takes only the waves that leave it, so a slab needs no
 * derivatives by the mesh. Acceleration takes care of what coupling there is.
 */
import { timed, type Work } from "../../dg/work.ts";
import { Anderson } from "../../linalg/anderson.ts";
import { largest, norm } from "../../linalg/vector.ts";
import { elementMeasure } from "../../mesh/geometry.ts";
import type { Gauge } from "../gauge.ts";
import type { Setting } from "../setting.ts";
import { type Damping, type Evaluation, SlabEquations } from "./equations.ts";
import type { FrontDefect } from "./face_terms.ts";
import { type Base, meshAt, type Paths, type Slab } from "./slab.ts";
import { timeRule } from "./time_rule.ts";

/** The relative change of any unknown at which the iteration ends. */
const TOLERANCE = 1e-9;
const MAX_ITERATIONS = 50, MAX_FACTORISATIONS = 10, MAX_BACKTRACKS = 3;
/** It gives up at this change, or when this many iterations have gained nothing. */
const DIVERGED = 1e3, PATIENCE = 6;
/** The relative drift of the flow after which its factors are renewed: always, or if progress is slow. */
const STALE = { always: 0.3, ifSlow: 0.03 };
/** It is slow if a change is more than this share of the last. */
const SLOW = 0.3;

/** Paths that can be corrected. */
export interface Motion extends Paths {
  /** By how much the fronts' speeds should rise, relative to the wave speed, and a cell beside each. */
  speedErrors(fronts: FrontDefect[]): { errors: number[]; cells: number[] };
  /** Raises them by such amounts, with whatever depends on them. */
  speedUp(changes: Float64Array): void;
}

export interface SolvedSlab {
  slab: Slab;
  /** What the domain gained from sources and through its boundary, of each variable. */
  gain: Float64Array;
  /** ‖r‖, for a domain of unit size. */
  residual: number;
  iterations: number;
}

/** Why a try failed, and at which cell. */
export interface Failure {
  cause: string;
  cell: number;
}

export function solveSlab(
  setting: Setting,
  base: Base,
  motion: Motion,
  gauge: Gauge,
  damping: Damping,
  work: Work,
): SolvedSlab | Failure {
  const equations = new SlabEquations(setting, base, motion, damping, work);
  const values = heldConstant(base, equations);
  const found = iterate(equations, values, motion, gauge, work);
  equations.factors.release();
  if ("cause" in found) return found;
  const { time, mesh, degree } = base, { duration, velocities } = motion;
  const slab = { time, mesh, degree, duration, velocities, values, fronts: [] };
  settleSurpluses(slab, equations);
  const { gain, residual, iterations } = found;
  return { slab, gain, residual: norm(residual) / setting.measure, iterations };
}

/** Each prism starts from the values at its bottom. */
function heldConstant({ values, degree }: Base, { cells, size }: SlabEquations): Float64Array {
  const level = size / (degree + 1), held = new Float64Array(cells * size);
  for (let at = 0; at < held.length; at++) {
    held[at] = values[Math.floor(at / size) * level + at % level];
  }
  return held;
}

function iterate(
  equations: SlabEquations,
  values: Float64Array,
  motion: Motion,
  gauge: Gauge,
  work: Work,
): Evaluation & { iterations: number } | Failure {
  const units = gauge.unitsOf(values.length), changes: number[] = [];
  const take = (step: Float64Array, share: number): void => {
    for (let k = 0; k < values.length; k++) values[k] += share * step[k] * units[k];
    motion.speedUp(step.subarray(values.length).map((change) => share * change));
  };
  let step: Float64Array | undefined, anderson = new Anderson();
  // How far the flow has moved since its equations were last factored.
  let drift = Infinity, factorisations = 0, cell = 0;
  while (changes.length < MAX_ITERATIONS) {
    const [earlier = 0, last = Infinity] = [changes.at(-2), changes.at(-1)];
    let refresh = drift > STALE.always ||
      drift > STALE.ifSlow && earlier > 0 && last > SLOW * earlier;
    let found = equations.evaluate(values, motion, refresh);
    for (let k = 1; found.spoilt !== undefined && step && k <= MAX_BACKTRACKS; k++) {
      work.counts.lineSearchIterations++;
      take(step, -1 / 2 ** k);
      found = equations.evaluate(values, motion, refresh = true);
    }
    if (found.spoilt !== undefined) {
      return { cause: "a cell turns inside out or holds an unphysical state", cell: found.spoilt };
    }
    if (last < TOLERANCE) return { ...found, iterations: changes.length };
    if (refresh) {
      if (++factorisations > MAX_FACTORISATIONS || !equations.factor()) break;
      [anderson, drift] = [new Anderson(), 0];
    }
    work.counts.newtonIterations++;
    timed(work, "substitution", () => equations.factors.solve(found.residual));
    const ofFronts = motion.speedErrors(equations.fronts);
    const plain = new Float64Array(values.length + ofFronts.errors.length);
    for (let k = 0; k < values.length; k++) plain[k] = -found.residual[k] / units[k];
    plain.set(ofFronts.errors, values.length);
    const worst = largestAt(plain), change = Math.abs(plain[worst]);
    cell = worst < values.length
      ? Math.floor(worst / equations.size)
      : ofFronts.cells[worst - values.length];
    changes.push(change);
    if (
      !(change < DIVERGED) ||
      changes.length > PATIENCE + 3 && change > largest(changes.slice(-PATIENCE - 3, -PATIENCE))
    ) break;
    take(step = anderson.accelerate(plain), 1);
    drift += change / Math.max(1, Math.abs(values[worst] / units[worst]) || 1);
  }
  return { cause: "Newton's method does not converge", cell };
}

/** Where the entry of the largest magnitude stands, or the first that is not a number. */
function largestAt(entries: Float64Array): number {
  let worst = 0;
  for (let k = 0; k < entries.length; k++) {
    if (Number.isNaN(entries[k])) return k;
    if (Math.abs(entries[k]) > Math.abs(entries[worst])) worst = k;
  }
  return worst;
}

/**
 * What a front's two fluxes leave unbalanced is taken from the cell behind it, so that the slab
 * conserves exactly. That is round-off on a line; a curved front cannot be right at every point.
 */
function settleSurpluses(slab: Slab, { fronts, size }: SlabEquations): void {
  const top = meshAt(slab, 1), { points } = timeRule(slab.degree);
  for (const { face: { sides, front }, surplus } of fronts) {
    const m = surplus.length, [first, last] = front!.families;
    const takers = sides.filter((_, side) => m === 1 || (side ? last < m - 1 : first > 0));
    const room = takers.reduce((sum, { element }) => sum + elementMeasure(top, element), 0);
    if (!(norm(surplus) < 0.01 * room)) continue; // The cells end in this slab.
    for (const { element } of takers) {
      for (let k = 0; k < size; k++) {
        const tau = points[Math.floor(k * points.length / size)];
        slab.values[element * size + k] -= tau * surplus[k % m] / room;
      }
    }
  }
}
