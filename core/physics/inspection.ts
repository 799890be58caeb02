/**
 * How a law judges a solution by its own physics. The solver surveys the solution, and each of the
 * law's diagnostics measures what it needs on that survey. All of a survey is scaled: the domain
 * and the states are of order one.
 */
import type { Term } from "../formula/expression.ts";
import type { Condition, Interface, Magnitudes } from "./interface.ts";

/** The kinds of failure that the strategy has a remedy of its own for. */
export type Flaw = "expansion-jump" | "hidden-shock" | "stagnation";

/** What a solution must meet to count as converged. */
export interface Criterion {
  name: string;
  description: string;
  limit: number;
  /** What to try when it fails. */
  advice: string;
  flaw?: Flaw;
}

export const REFINE = "Refine the mesh near this place, or raise solver.refinement.growth.";

/** A quadrature point. Its weight is its share of the length, area or volume. */
export interface VolumeSample {
  weight: number;
  point: number[];
  state: number[];
}

export interface FaceSample {
  weight: number;
  point: number[];
  /** The unit normal out of the inner element. */
  normal: number[];
  /** The inner state, and the outer one unless this is a boundary. */
  states: number[][];
}

export interface ElementSurvey {
  /** How much it counts: 1, except in a far field, where it falls with the distance from the body. */
  emphasis: number;
  /** Its volume over the size of its faces, times the dimension. */
  thickness: number;
  /** The states at its nodes, and at the fewest Gauss points that determine its polynomial. */
  nodalStates: number[][];
  gaussStates: number[][];
  gaussPoints: number[][];
  /** A rule for integrals. */
  samples: VolumeSample[];
}

export interface FaceSurvey {
  /** The inner element, and the outer one unless this is a boundary. */
  elements: number[];
  /** On a boundary, what holds there. */
  condition?: Condition;
  samples(): FaceSample[];
}

/** Takes the scaled inner state, outer state, point and normal, as far as it needs them. Its result is valid until its next call. */
export type PointFunction = (...parts: ArrayLike<number>[]) => Float64Array;

export interface Survey {
  elements: ElementSurvey[];
  faces: FaceSurvey[];
  conditions: Condition[];
  /** The states that the boundaries prescribe, at a few points of each face, in the user's units. */
  data: number[][];
  /** The units of the scaled state, and a typical wave speed. */
  units: Magnitudes;
  /** Compiles pointwise quantities, which `build` writes in the user's units. */
  pointwise(build: (at: Interface) => Term[]): PointFunction;
}

/** One value for the whole solution, with its worst place if it has one; or one for each element. */
export type Finding =
  | { value: number; point?: number[] }
  | {
    byElement: Float64Array;
    /** A flaw counts less in a small element, as the centre of a fan is singular on any mesh. */
    discounted: boolean;
  };

export interface LawDiagnostic extends Criterion {
  measure(survey: Survey): Finding;
}

/** Fails wherever one of `positives`, which `names` lists for people, is not positive. */
export function positivity(
  names: string,
  cause: string,
  positives: (state: Term[], point: Term[]) => Term[],
): LawDiagnostic {
  return {
    name: "positivity",
    description: `Largest share of an element in which ${names} is not positive`,
    limit: 1e-6,
    advice: `${cause} ${REFINE}`,
    measure({ elements, pointwise }) {
      const valuesAt = pointwise(({ inner, point }) => positives(inner, point));
      const byElement = Float64Array.from(elements, ({ gaussStates, gaussPoints }) => {
        const unphysical = gaussStates
          .filter((state, k) => !valuesAt(state, state, gaussPoints[k]).every((x) => x > 0));
        return unphysical.length / gaussStates.length;
      });
      return { byElement, discounted: false };
    },
  };
}
