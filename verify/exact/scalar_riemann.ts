/**
 * The entropy solution of uₜ + f(u)ₓ = 0 from two states, for any smooth flux. It follows the lower
 * convex envelope of f when u rises and the upper concave one when it falls (Oleinik): chords of
 * the envelope are jumps, and the rest is fans.
 */
import { joinWaves, type RiemannSolution, type Wave } from "./riemann.ts";
import { type Interval, invert, subdivide } from "./roots.ts";

export interface ScalarRiemannProblem {
  flux: (u: number) => number;
  /** f′. Without it the flux is differenced, and fans are good to about 1e-10. */
  speed?: (u: number) => number;
  left: number;
  right: number;
}

type Law = Required<ScalarRiemannProblem>;

/** Wiggles of the flux narrower than one part in this many of the jump are not seen. */
const SAMPLES = 2000;

export function scalarRiemann(problem: ScalarRiemannProblem): RiemannSolution<number> {
  const law = { ...problem, speed: problem.speed ?? differenced(problem) };
  const waves: Wave<number>[] = [];
  let reached = law.left;
  const fanTo = (right: number): void => {
    if (right === reached) return;
    waves.push({
      kind: "fan",
      speeds: [law.speed(reached), law.speed(right)],
      left: reached,
      right,
    });
  };
  for (const chord of law.left === law.right ? [] : envelopeChords(law)) {
    const jump = jumpAlong(chord, law);
    fanTo(jump.left);
    waves.push(jump);
    reached = jump.right;
  }
  fanTo(law.right);
  return joinWaves(waves, law.right, (fan, ray) => invert(law.speed, ray, [fan.left, fan.right]));
}

function differenced({ flux, left, right }: ScalarRiemannProblem): (u: number) => number {
  const h = 1e-4 * Math.max(Math.abs(left), Math.abs(right));
  return (u) => (8 * (flux(u + h) - flux(u - h)) - (flux(u + 2 * h) - flux(u - 2 * h))) / (12 * h);
}

/** The edges of the sampled envelope that skip samples, by Andrew's monotone chain. */
function envelopeChords({ flux, left, right }: Law): Interval[] {
  const states = subdivide([left, right], SAMPLES);
  const heights = states.map((u) => Math.sign(right - left) * flux(u));
  if (!heights.every(Number.isFinite)) {
    throw new RangeError(`the flux must be finite between ${left} and ${right}`);
  }
  const roundOff = 8 * Number.EPSILON * Math.max(...heights.map(Math.abs));
  const sags = (i: number, j: number, k: number): boolean =>
    heights[j] < heights[i] + (heights[k] - heights[i]) * (j - i) / (k - i) - roundOff;
  const hull: number[] = [];
  for (let k = 0; k <= SAMPLES; k++) {
    while (hull.length > 1 && !sags(hull.at(-2)!, hull.at(-1)!, k)) hull.pop();
    hull.push(k);
  }
  return hull.slice(1).flatMap((k, i) => k - hull[i] > 1 ? [[states[hull[i]], states[k]]] : []);
}

/** Slides a sampled chord's ends to the true points of tangency; this converges quadratically. */
function jumpAlong(chord: Interval, law: Law): Wave<number> {
  const slope = (a: number, b: number): number => (law.flux(b) - law.flux(a)) / (b - a);
  let [left, right] = chord;
  let speed = slope(left, right);
  const isStraight = subdivide(chord, 7)
    .every((u) => Math.abs(law.speed(u) - speed) <= 1e-9 * Math.abs(speed));
  if (isStraight) return { kind: "contact", speed, left, right };
  for (let i = 0; i < 6; i++) {
    [left, right] = chord.map((end) => tangencyNear(end, speed, law));
    speed = slope(left, right);
  }
  return { kind: "shock", speed, left, right };
}

function tangencyNear(state: number, slope: number, { speed, left, right }: Law): number {
  const step = (right - left) / SAMPLES;
  const from = state === left ? left : state - step;
  const to = state === right ? right : state + step;
  if (speed(from) >= slope) return from;
  return speed(to) <= slope ? to : invert(speed, slope, [from, to]);
}
