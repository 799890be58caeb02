/**
 * The states that one wave can join to a given state, for any system. A shock or contact is one
 * jump that meets Rankine-Hugoniot. A fan is a chain of small such jumps, which follows the true
 * integral curve to third order in each; the slab's own equations remove the rest.
 */
import { addScaled, dot, largest, norm } from "../../linalg/vector.ts";
import { dampedLeastSquares } from "../../linalg/least_squares.ts";
import { between, NEAR_VACUUM, type Waves } from "./waves.ts";

/** The relative change of state across each jump of a fan. */
const FAN_STEP = 0.1;
/** A fan of this many jumps has thinned its state a millionfold, and is taken to end in a vacuum. */
export const LONGEST_FAN = 130;
/** Across a smaller relative jump, a difference of fluxes is mostly round-off. */
const INFINITESIMAL = 1e-5;
const NEWTON = { steps: 12, tolerance: 1e-7, damping: 1e-8 };

/** The direction of a jump, of unit length in the curves' sizes, and its speed. */
export interface Heading {
  direction: number[];
  speed: number;
}

export interface WavePath {
  /** From the given state to the one reached. */
  states: number[][];
  /** Of the first jump. */
  heading: Heading;
  isFan: boolean;
}

export class WaveCurves {
  /** Lengths along a curve are measured in `sizes`, and speeds against `pace`. */
  constructor(
    private readonly waves: Waves,
    private readonly sizes: number[],
    private readonly pace: number,
  ) {}

  /** Goes a signed length from a state, starting near `guess`. Undefined if the curve ends first. */
  follow(from: number[], length: number, isFan: boolean, guess: Heading): WavePath | undefined {
    const states = [from], headings = [guess];
    for (let rest = length; states.length === 1 || rest !== 0 && states.length <= LONGEST_FAN;) {
      const state = states.at(-1)!, near = headings.at(-1)!;
      const reach = isFan ? FAN_STEP / this.relativeRate(state, near) : Infinity;
      const step = Math.sign(rest) * Math.min(Math.abs(rest), reach);
      const heading = this.jump(state, step, near);
      if (!heading) return undefined;
      states.push(this.moved(state, step, heading));
      headings.push(heading);
      if (!this.waves.physics.isPhysical(states.at(-1)!, this.waves.point)) return undefined;
      rest -= step;
    }
    return { states, heading: headings[1], isFan };
  }

  private moved(state: number[], length: number, { direction }: Heading): number[] {
    return state.map((value, k) => value + length * direction[k] * this.sizes[k]);
  }

  /** The relative change of a state for each unit of length. */
  private relativeRate(state: number[], { direction }: Heading): number {
    const local = this.waves.sizes(state, NEAR_VACUUM);
    return largest(direction.map((part, k) => Math.abs(part) * this.sizes[k] / local[k]));
  }

  /**
   * Newton's method for (F(u + εd) − F(u))/ε = s d with |d| = 1. Dividing by ε removes the root at
   * which nothing jumps, and leaves an eigenvalue problem as ε vanishes.
   */
  private jump(state: number[], length: number, guess: Heading): Heading | undefined {
    const { waves, sizes, pace } = this, m = state.length, start = waves.flux(state).flux;
    const isSmall = Math.abs(length) * this.relativeRate(state, guess) < INFINITESIMAL;
    const heading = { direction: [...guess.direction], speed: guess.speed };
    const { direction } = heading;
    for (let step = 0; step < NEWTON.steps; step++) {
      const end = this.moved(state, length, heading);
      const { flux, slope } = waves.flux(isSmall ? between(state, end, 0.5) : end);
      const entry = (i: number, j: number): number => slope[i * m + j] * sizes[j] / sizes[i];
      const defect = direction.map((part, i) => {
        const secant = isSmall
          ? direction.reduce((sum, along, j) => sum + entry(i, j) * along, 0)
          : (flux[i] - start[i]) / (length * sizes[i]);
        return (heading.speed * part - secant) / pace;
      });
      const columns = direction.map((part, j) => [
        ...direction.map((_, i) => (entry(i, j) - (i === j ? heading.speed : 0)) / pace),
        part,
      ]);
      columns.push([...direction.map((part) => -part), 0]);
      defect.push((1 - dot(direction, direction)) / 2);
      const change = dampedLeastSquares(columns, NEWTON.damping)(defect);
      addScaled(direction, 1, change);
      heading.speed += pace * change[m];
      if (norm(change) < NEWTON.tolerance || norm(defect) < 1e-12) return heading;
    }
  }
}
