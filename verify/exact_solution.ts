/** An exact solution as the measures see it, whichever theory stands behind it. */

/** A place on a straight line where the exact solution is not smooth. */
export interface ExactBreak {
  /** From 0 at the line's start to 1 at its end. */
  fraction: number;
  /** A kink is continuous: the edge of a fan, or the throat of a choked nozzle. */
  kind: "shock" | "contact" | "kink";
}

export interface ExactSolution {
  /** The names of `primitiveFields` for the case's law. */
  fields: string[];
  /** The fields at a point (time last), or undefined where theory gives none. */
  at(point: readonly number[]): number[] | undefined;
  /** The breaks between two points, in order. */
  breaks(from: readonly number[], to: readonly number[]): ExactBreak[];
}
