/**
 * The Riemann problem of any system whose families are genuinely nonlinear or linearly degenerate
 * (Lax, 1957). The two states are drawn apart from their mean in steps, and at each step Newton's
 * method finds the strengths at which the waves from the left meet those from the right.
 */
import { norm } from "../../linalg/vector.ts";
import { dampedLeastSquares } from "../../linalg/least_squares.ts";
import { type Heading, LONGEST_FAN, WaveCurves, type WavePath } from "./wave_curves.ts";
import { between, NEAR_VACUUM, type Ray, type Waves } from "./waves.ts";

/** A family whose speed changes by less than this share of the pace along its eigenvector is linear. */
const DEGENERATE = 1e-4;
const NEWTON = { steps: 10, tolerance: 1e-7, nudge: 1e-6 };
const SHORTEST_STRIDE = 1e-4, MAX_STRIDES = 200;
/** A fan has a ray after every this many of its jumps. */
const JUMPS_PER_RAY = 3;
/** By this share of the pace a jump may break Lax's condition, and two contacts differ in speed. */
const SPEED_SLACK = 1e-5;

/** One wave of each family: its signed length along its curve, and where that curve sets out. */
interface Pattern {
  strengths: number[];
  headings: Heading[];
}

class RiemannProblem {
  readonly start: Pattern;
  private readonly mean: number[];
  private readonly pace: number;
  private readonly curves: WaveCurves;
  private readonly isLinear: boolean[];
  private readonly sizes: number[];
  /** Families below this one are followed from the left state, and the rest from the right. */
  private readonly middle: number;

  constructor(readonly waves: Waves, readonly left: number[], readonly right: number[]) {
    const mean = this.mean = between(left, right, 0.5);
    const all = [left, right, mean].map((state) => waves.sizes(state, NEAR_VACUUM));
    const sizes = this.sizes = mean.map((_, k) => Math.max(...all.map((size) => size[k])));
    this.pace = waves.physics.pace(mean, waves.point) || waves.physics.speed;
    this.curves = new WaveCurves(waves, sizes, this.pace);
    this.middle = Math.ceil(mean.length / 2);
    const headings = this.headingsAt(mean);
    this.isLinear = headings.map(({ rise }) => rise < DEGENERATE * this.pace);
    this.start = { strengths: mean.map(() => 0), headings };
  }

  /** Each family's eigenvector, turned so that its speed rises along it, and the rate of that rise. */
  private headingsAt(state: number[]): (Heading & { rise: number })[] {
    const { waves, sizes } = this, { speeds, vectors } = waves.characteristics(state);
    return vectors.map((vector, family) => {
      const [behind, ahead] = [-1e-4, 1e-4]
        .map((step) => waves.speedOf(family, state.map((value, k) => value + step * vector[k])));
      const direction = vector.map((part, k) => part / sizes[k]), rise = (ahead - behind) / 2e-4;
      const length = rise < 0 ? -norm(direction) : norm(direction);
      return {
        direction: direction.map((part) => part / length),
        speed: speeds[family],
        rise: Math.abs(rise),
      };
    });
  }

  /** The pattern for states that are a share `apart` of the way from their mean. */
  solve(apart: number, guess: Pattern): Pattern | undefined {
    let pattern = guess;
    for (let step = 0; step < NEWTON.steps; step++) {
      const paths = this.paths(apart, pattern);
      if (!paths) return undefined;
      const { strengths } = pattern, headings = paths.map(({ heading }) => heading);
      const sizes = this.waves.sizes(paths[this.middle].states.at(-1)!, NEAR_VACUUM);
      const gap = this.gap(paths, sizes);
      if (norm(gap) < NEWTON.tolerance * Math.min(1, 10 * norm(strengths))) {
        return this.isAdmissible(paths) ? { strengths, headings } : undefined;
      }
      const nudge = -NEWTON.nudge * Math.min(...sizes.map((size) => Math.min(1, size)));
      const columns = strengths.map((strength, k) => {
        const by = strength < 0 ? -nudge : nudge;
        const near = this.paths(apart, { strengths: strengths.with(k, strength + by), headings });
        return near
          ? this.gap(near, sizes).map((part, i) => (gap[i] - part) / by)
          : gap.map(() => 0);
      });
      const change = dampedLeastSquares(columns, 1e-9)(gap);
      pattern = { strengths: strengths.map((strength, k) => strength + change[k]), headings };
    }
  }

  rays(pattern: Pattern): Ray[] {
    const rays: Ray[] = [];
    this.paths(1, pattern)!.forEach((path, family) => {
      const states = this.leftToRight(path, family), { speed } = path.heading, last = rays.at(-1);
      if (path.isFan) return rays.push(...this.fanRays(states, family));
      const [before, after] = states, kind = this.isLinear[family] ? "contact" : "shock";
      const joinsLast = kind === "contact" && last?.front?.kind === kind &&
        Math.abs(speed - last.speed) < SPEED_SLACK * this.pace;
      if (!joinsLast) {
        return rays.push({
          speed,
          before,
          after,
          family,
          front: { kind, families: [family, family] },
        });
      }
      last.after = after;
      last.front!.families[1] = family;
    });
    return rays;
  }

  /** Whether the outermost waves are fans that have all but emptied the middle. */
  nearsVacuum(apart: number, pattern: Pattern): boolean {
    const paths = this.paths(apart, pattern)!, outer = [paths[0], paths.at(-1)!];
    return outer.every(({ isFan }) => isFan) &&
      outer.some(({ states }) => states.length > 0.8 * LONGEST_FAN);
  }

  private fanRays(states: number[][], family: number): Ray[] {
    const jumps = states.length - 1, count = Math.ceil(jumps / JUMPS_PER_RAY);
    return Array.from({ length: count + 1 }, (_, k) => {
      const state = states[Math.round(k * jumps / count)];
      return { speed: this.waves.speedOf(family, state), before: state, after: state, family };
    });
  }

  private leftToRight({ states }: WavePath, family: number): number[][] {
    return family < this.middle ? states : states.toReversed();
  }

  /** By family. */
  private paths(apart: number, { strengths, headings }: Pattern): WavePath[] | undefined {
    const families = [...strengths.keys()], paths: WavePath[] = [];
    for (const sense of [1, -1]) {
      let state = between(this.mean, sense > 0 ? this.left : this.right, apart);
      const own = sense > 0
        ? families.slice(0, this.middle)
        : families.slice(this.middle).reverse();
      for (const k of own) {
        const isFan = !this.isLinear[k] && sense * strengths[k] > 0;
        const path = this.curves.follow(state, strengths[k], isFan, headings[k]);
        if (!path) return undefined;
        paths[k] = path;
        state = path.states.at(-1)!;
      }
    }
    return paths;
  }

  /** How far the waves from the left end from those from the right. */
  private gap(paths: WavePath[], sizes: number[]): number[] {
    const [a, b] = [this.middle - 1, this.middle].map((k) => paths[k].states.at(-1)!);
    return a.map((value, k) => (value - b[k]) / sizes[k]);
  }

  /** Whether each wave is still of its own family, and each shock meets Lax's condition. */
  private isAdmissible(paths: WavePath[]): boolean {
    const slack = SPEED_SLACK * this.pace;
    return paths.every(({ states, heading: { speed }, isFan }, family) => {
      const [a, b] = states.slice(0, 2).map((state) => this.waves.speedOf(family, state));
      const compresses = (family < this.middle ? a - b : b - a) >= -slack;
      return speed >= Math.min(a, b) - slack && speed <= Math.max(a, b) + slack &&
        (isFan || compresses);
    });
  }
}

/** In order of speed. Undefined if no pattern is found, as when a vacuum opens. */
export function systemRays(waves: Waves, left: number[], right: number[]): Ray[] | undefined {
  const problem = new RiemannProblem(waves, left, right);
  let pattern = problem.start,
    apart = 0,
    stride = Math.min(1, 0.3 / waves.relativeJump(left, right));
  for (let tries = 0; apart < 1; tries++) {
    if (stride < SHORTEST_STRIDE * (1 - apart) || tries > MAX_STRIDES) return undefined;
    const next = Math.min(1, apart + stride), found = problem.solve(next, pattern);
    stride = (next - apart) * (found ? 1.5 : 0.4);
    if (found) [pattern, apart] = [found, next];
    if (found && apart < 1 && problem.nearsVacuum(apart, pattern)) return undefined;
  }
  return problem.rays(pattern);
}
