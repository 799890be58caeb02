/**
 * How much each element counts when a body lies in a far field, or gas turns a blunt corner.
 *
 * R grows with an element's size, so the large elements of the far wake would rule the objective,
 * and the cheapest way to remove a wake is to destroy the lift. Weighting them down is not enough:
 * the optimiser would then spoil the far mesh, at no cost, to change the stream that the body meets.
 * So with distance from the body R counts less and the mesh grows firmer. A few sizes away the flow
 * is captured on the mesh as it was given.
 */
import { equationWeight, type FarField, remoteness } from "../dg/far_field.ts";
import type { Model } from "../dg/model.ts";
import { lagrangeBasis } from "../element/basis.ts";
import { combine, distance } from "../linalg/vector.ts";
import { simplexMeasure } from "../mesh/geometry.ts";
import { power } from "../portable_math.ts";
import { componentCount, elementValues, type Iterate } from "./iterate.ts";

/** Factors for each element. */
export interface Emphasis {
  /** On r. It changes no solution, but only how the residual is measured. */
  equations: Float64Array;
  /** On the flaws that the diagnostics find: 1 at the body, and less further out. */
  flaws: Float64Array;
  /** On R: the same, but more on the small elements of a sharp edge or a blunt corner, and near Mach 1. */
  errors: Float64Array;
  /** On the mesh's terms and its regularisation. */
  firmness: Float64Array;
}

/**
 * Tracking fades out around this distance from the body, in its sizes. A subsonic stream carries
 * errors upstream from far away. A supersonic one does not, and has shocks that run on for ever.
 */
const REACH = { subsonic: 8, supersonic: 1.5 };
/** An element is small below this share of the body's size. */
const SMALL = 0.05;
/** Limits that keep the step's matrix well conditioned. */
const MOST_FIRMNESS = 1e4, LEAST_FADE = 1e-4;

/** In a subsonic stream R counts more as |1 − M²| falls from the first of these to the second. */
const TRANSONIC = 0.5, SONIC = 0.2;

/** R counts more within this distance of a blunt corner, and in gas up to this much thinner than most. */
const CORNER_REACH = 0.1, MOST_THINNESS = 30;

/** By their current places and sizes, elements could shed their weight by growing outwards. */
function referenceCentres({ mesh: { dimension: d }, memory }: Iterate): number[][] {
  const centre = new Float64Array(d + 1).fill(1 / (d + 1));
  return memory.map(({ reference }) => combine(reference, centre, d));
}

/** Undefined if every element counts the same. */
export function emphasisOf(model: Model, iterate: Iterate): Emphasis | undefined {
  const { corners, memory } = iterate, { farField } = model.scales;
  const far = farField && farFieldEmphasis(farField, iterate);
  if (far) far.errors = emphasised(far.errors, sonicEmphasis(model, farField, iterate));
  if (!corners) return far;
  const ones = new Float64Array(memory.length).fill(1);
  const errors = emphasised(cornerEmphasis(iterate, corners), far?.errors);
  return { equations: ones, flaws: ones, firmness: ones, ...far, errors };
}

/** The mean of each element's nodal states. */
function meanStates(iterate: Iterate): number[][] {
  const { size } = lagrangeBasis(iterate.mesh.dimension, iterate.degree);
  const evenly = new Float64Array(size).fill(1 / size), m = componentCount(iterate);
  return iterate.memory.map((_, k) => combine(elementValues(iterate, k), evenly, m));
}

/**
 * Near Mach 1 a small residual moves the flow far. Unless it counts more there, the optimiser bends
 * the elements round a supersonic pocket until their errors cancel its weak shock.
 */
function sonicEmphasis(
  { streamAt }: Model,
  { isSubsonic, strength }: FarField,
  iterate: Iterate,
): Float64Array | undefined {
  if (!isSubsonic || !streamAt) return undefined;
  return Float64Array.from(meanStates(iterate), (state) => {
    const margin = Math.abs(1 - streamAt(state)[0]);
    return margin < TRANSONIC ? power(TRANSONIC / Math.max(SONIC, margin), 1.5 * strength) : 1;
  });
}

/** R falls with an element's size and with its density, and both are small where gas turns a corner. */
function cornerEmphasis(iterate: Iterate, corners: number[][]): Float64Array {
  const densities = meanStates(iterate).map(([density]) => density);
  const median = densities.toSorted((a, b) => b - a)[densities.length >> 1];
  return Float64Array.from(referenceCentres(iterate), (centre, k) => {
    const nearness = Math.max(1, ...corners.map((at) => CORNER_REACH / distance(centre, at)));
    const thinness = Math.max(1, median / Math.max(densities[k], median / MOST_THINNESS));
    return Math.sqrt(nearness) * power(thinness, 1 / 3);
  });
}

function farFieldEmphasis(farField: FarField, iterate: Iterate): Emphasis {
  const { mesh: { dimension: d }, memory } = iterate;
  const { isSubsonic, strength, bodies: [{ size }] } = farField;
  const reach = REACH[isSubsonic ? "subsonic" : "supersonic"];
  const distances = Float64Array.from(
    referenceCentres(iterate),
    (centre) => remoteness(farField, centre),
  );
  const equations = distances.map(equationWeight), beyond = distances.map((x) => (x / reach) ** 2);
  const flaws = equations.map((weight, k) => weight * Math.max(LEAST_FADE, 1 / (1 + beyond[k])));
  const smallness = (element: number): number => {
    const volume = Math.abs(simplexMeasure(memory[element].reference, d, 1));
    return Math.max(1, SMALL * size / power(d * volume, 1 / d));
  };
  // On r too. A step holds r by a penalty beside R, and would otherwise let go of the Kutta condition.
  const enlargement = isSubsonic
    ? distances.map((_, k) => power(smallness(k), strength / 2))
    : undefined;
  return {
    equations: emphasised(equations, enlargement),
    flaws,
    errors: emphasised(flaws, enlargement),
    firmness: distances.map((x, k) =>
      Math.min(MOST_FIRMNESS, 1 + Math.max(x ** 2, beyond[k] ** 2))
    ),
  };
}

/** Each value times its element's factor, if there are factors. */
export function emphasised(values: Float64Array, factors?: Float64Array): Float64Array {
  return factors ? values.map((value, element) => value * factors[element]) : values;
}
