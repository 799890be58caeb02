/** The types of a manifest's `exact`, `checks` and `study`; verification_schema.ts describes them. */
import type { OutputName } from "../../core/estimation/outputs.ts";
import type { Field } from "../../core/problem.ts";

export interface GasState {
  density: number;
  velocity: number;
  pressure: number;
}

export type ExactSpec =
  | { type: "formula"; fields: Record<string, Field>; jumps?: string[] }
  | { type: "nozzle" }
  | { type: "accelerating-shock"; left: number; slope: number }
  | { type: "burgers"; initial: Field }
  | { type: "riemann"; at: number; left: StatedState; right: StatedState }
  | { type: "oblique-shocks"; inflow: string }
  | { type: "blunt-body"; inflow: string; nose: number[] }
  | { type: "cone"; inflow: string }
  | { type: "oblique-jump"; inflow: string }
  | { type: "channel" }
  | { type: "noh" }
  | { type: "sedov"; energy: number }
  | { type: "guderley"; radius: number; collapse: number };

/** A manifest may leave out whatever follows from its initial data. */
export type StatedExact =
  | Exclude<ExactSpec, { type: "accelerating-shock" | "burgers" | "riemann" }>
  | { type: "accelerating-shock"; left?: number; slope?: number }
  | { type: "burgers"; initial?: Field }
  | { type: "riemann"; at?: number; left?: StatedState; right?: StatedState };

/** The one value of a scalar law; or some of a state's keys, with the velocity along x. */
export type StatedState = number | Record<string, number>;

export type LineSpec =
  | { from: number[]; to: number[] }
  | Partial<Record<"x" | "y" | "z" | "t", number>>;

/** The parameters of each measure, by its name. */
/** Two capturing schemes, which run on the case itself, and three stored tables. */
export const REFERENCE_NAMES = [
  "finite-volumes",
  "lagrangian",
  "blast-waves",
  "explosion",
  "shu-osher",
] as const;
export type ReferenceName = typeof REFERENCE_NAMES[number];

export interface MeasureParameters {
  "elements": { min?: number; max?: number; finalMax?: Field };
  "iterations": { max: number };
  "enriched-residual": { max: number };
  "output": { output: OutputName; value: number; within: number; exact?: boolean };
  "l1-error": { field?: string; line?: LineSpec; max: number };
  "mean-error": { field?: string; line?: LineSpec; max: number };
  "sampled-error": { line?: LineSpec; against?: ReferenceName; relative?: boolean; max: number };
  "tracked": { kind: "shock" | "contact"; point: number[]; within: number };
  "totals": { variables: number[]; max: number };
  "slabs": { min: number };
  "max-error": { max: number };
  "jumps": { line?: LineSpec; count?: number; within?: number };
  "kinks": { line: LineSpec; within: number };
  "jump-surface": { within: number };
  "point-value": { field?: string; point: number[]; relative: number };
  "stagnation-pressure": { relative: number };
  "drag": { boundary: string; relative: number };
  "wall-lift": { boundary: string; value: number; within: number };
  "enthalpy-error": { max: number };
  "shock-angle": { corner: number[]; within: number };
  "shock-foot": { corner: number[]; within: number };
  "shock-on-line": { line: LineSpec; at: number; within: number };
  "cone-in-space": { boundary: string; beyond: number; relative: number; within: number };
  "shock-path": { through: number[]; near: number; foot: number[]; within: number };
  "strong-jumps": { line: LineSpec; over: number };
  "slip-line": { from: number[]; line: LineSpec };
  "uniform-pressure": { relative: number; shockMargin: number; fanMargin: number };
  "stand-off": { min: number; max: number };
  "bow-shock": Record<never, never>;
  "free-stream": { relative: number };
}

export type MeasureName = keyof MeasureParameters;

export type CheckSpec = {
  [Name in MeasureName]: { measure: Name; name?: string; paper?: string } & MeasureParameters[Name];
}[MeasureName];

/** Values by dotted path, such as {"degree.solution": 3}. */
export type Overrides = Record<string, unknown>;

export interface ErrorSpec {
  measure: "l1-error" | "shock-position" | "shock-l2" | "jump-surface" | "enthalpy-error";
  field?: string;
  line?: LineSpec;
  order?: Field;
  reduction?: number;
  timesPaper?: number;
}

export interface LadderSpec {
  set?: Overrides;
  cells?: number[];
  refinements?: number;
  quick?: number;
  paperWay?: boolean;
}

/** A variant with further overrides, and how far they may move its outputs. */
export interface TwinSpec {
  name: string;
  set: Overrides;
  within: Partial<Record<OutputName, number>>;
}

export interface StudySpec {
  paper?: string;
  errors?: ErrorSpec[];
  ladders?: LadderSpec[];
  variants?: { name: string; set: Overrides; quick?: boolean; twin?: TwinSpec }[];
  experiments?: {
    table: "ablation" | "direct-start";
    name: string;
    set: Overrides;
  }[];
}
