/** What the solver is given and what it finds, as plain data in the user's units. */
import type { Mesh } from "./mesh/mesh.ts";
import type { LawSpec, StateData } from "./physics/laws.ts";

/** A constant, or a formula in the coordinates. */
export type Field = number | string;

export type { LawSpec };

export type BoundarySpec =
  | ({ type: "state" } & StateData)
  | { type: "wall" }
  | { type: "outflow" }
  | { type: "subsonic-inflow"; density: Field; pressure: Field }
  | { type: "subsonic-outflow"; pressure: Field };

export interface Problem {
  law: LawSpec;
  /** The last coordinate is time. */
  unsteady: boolean;
  /** The starting mesh, of any geometric degree. */
  mesh: Mesh;
  boundaries: Record<string, BoundarySpec>;
  /** The paper's p and q. */
  degree: { solution: number; geometry: number };
}

/** A discontinuous polynomial field on a curved mesh. */
export interface Solution {
  law: LawSpec;
  unsteady: boolean;
  mesh: Mesh;
  degree: number;
  /**
   * Conserved variables at [(element * nodes + node) * components + component], with nodes in
   * `lagrangeBasis` order: u; or ρ, ρv, ρE (each times the area, for the nozzle).
   */
  values: Float64Array;
}

/** Names of the coordinates, as formulas and tables spell them. */
export function coordinateNames(dimension: number, unsteady: boolean): string[] {
  const space = ["x", "y", "z"].slice(0, unsteady ? dimension - 1 : dimension);
  return unsteady ? [...space, "t"] : space;
}
