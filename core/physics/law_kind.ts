/** What a law's file tells the rest of the program. laws.ts lists them all. */
import type { z } from "zod";
import type { Domain, Law } from "./law.ts";

/** The physical quantities that people read, from the conserved variables that the solver holds. */
export interface PrimitiveFields {
  /** Such as `u`; or `density`, `velocity_x`…, `pressure` and `mach`. */
  names: string[];
  /** How many conserved variables the law has. */
  components: number;
  /** Their values, in the order of `names`. */
  evaluate(state: ArrayLike<number>, point: ArrayLike<number>): number[];
}

type Schemas<Values> = { [Key in keyof Values]: z.ZodType<Values[Key]> };

/** `Spec` is a manifest's `law`, and `Data` is what one of its "state" boundaries holds. */
export interface LawKind<Spec extends { type: string }, Data> {
  type: Spec["type"];
  /** A list among these, or among `stateKeys`, has one entry for each space direction. */
  keys: Schemas<Omit<Spec, "type">>;
  stateKeys: Schemas<Data>;
  /** Those of either whose values must be positive. */
  positiveKeys?: string[];
  /** The boundary types that it takes besides "state" and "outflow". */
  conditions?: ("wall" | "subsonic-inflow" | "subsonic-outflow")[];
  /** The number of space directions, if it allows only one. */
  spaceDimension?: number;
  /** The names in the formulas of `keys`, if these are not the coordinates. */
  formulaNames?: string[];
  create(spec: Spec, domain: Domain): Law;
  fields(spec: Spec, domain: Domain): PrimitiveFields;
}
