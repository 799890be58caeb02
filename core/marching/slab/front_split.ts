/**
 * The Riemann problem at a front, linearised about it. The Rankine-Hugoniot defect D = ⟦F·n − s u⟧
 * is split into the waves that leave on the inner side, those that leave on the outer side, and a
 * multiple of the jump itself. That multiple is the error of the speed s.
 */
import { dot } from "../../linalg/vector.ts";
import { dampedLeastSquares } from "../../linalg/least_squares.ts";
import type { Front, Waves } from "../riemann/waves.ts";

export interface FrontSplit {
  /** Row-major matrices that take D to its waves on the inner and on the outer side. */
  inward: Float64Array;
  outward: Float64Array;
  /** The row that takes D to the multiple of the jump. */
  alongJump: number[];
}

export function splitFront(
  waves: Waves,
  { families: [first, last] }: Front,
  inner: number[],
  outer: number[],
): FrontSplit {
  const m = inner.length, ofOuter = waves.sizes(outer);
  const sizes = waves.sizes(inner).map((size, k) => Math.max(size, ofOuter[k]));
  const inward = first > 0 ? waves.characteristics(inner).vectors.slice(0, first) : [];
  const outward = last < m - 1 ? waves.characteristics(outer).vectors.slice(last + 1) : [];
  const vectors = [...inward, ...outward, outer.map((value, k) => value - inner[k])];
  const solve = dampedLeastSquares(vectors.map((v) => v.map((part, k) => part / sizes[k])), 1e-14);
  const amounts = sizes.map((size, j) => solve(sizes.map((_, k) => k === j ? 1 / size : 0)));
  const projector = (from: number, to: number): Float64Array =>
    new Float64Array(m * m).map((_, at) =>
      dot(
        vectors.slice(from, to).map((vector) => vector[Math.floor(at / m)]),
        amounts[at % m].slice(from, to),
      )
    );
  return {
    inward: projector(0, inward.length),
    outward: projector(inward.length, vectors.length - 1),
    alongJump: amounts.map((amount) => amount.at(-1)!),
  };
}

/** The speed at which a front between two states best meets Rankine-Hugoniot. */
export function frontSpeed(waves: Waves, front: Front, inner: number[], outer: number[]): number {
  const { alongJump } = splitFront(waves, front, inner, outer);
  return dot(alongJump, waves.flux(outer).flux) - dot(alongJump, waves.flux(inner).flux);
}
