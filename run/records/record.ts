/**
 * What `record.json` holds. `solve`, `verify`, `bench` and `compare` all write one, and a report is
 * rendered from nothing else. record_json.ts reads and writes it; merge_records.ts joins several.
 */
import type { WallForce } from "../../core/dg/sampling/wall_forces.ts";
import type { OutputName, Outputs } from "../../core/estimation/outputs.ts";
import type { Surface } from "../../core/estimation/surface.ts";
import type { Solution } from "../../core/problem.ts";
import type { TrackingResult } from "../../core/tracking/result.ts";
import type { Machine, Runtime } from "../../host/mod.ts";
import type { Sweep } from "./sweep_record.ts";

export type { WallForce };

export const RECORD_FORMAT = 1;

export interface RunRecord<Bench = unknown> {
  format: typeof RECORD_FORMAT;
  /** "report" marks a merge of different commands' records. */
  command: "solve" | "verify" | "bench" | "compare" | "report" | "sweep";
  title: string;
  suite?: string;
  /** The seed that drew the problems of the robustness suite. */
  seed?: number;
  shard?: Shards;
  environment: Environment;
  solves: SolveRecord[];
  checks: Check[];
  studies: Study[];
  rates: Rate[];
  /** Timings and baselines, whose shape is bench/'s to define. */
  bench?: Bench;
  sweep?: Sweep;
}

/** Which parts of a split run a record holds, counted from 1. */
export interface Shards {
  indices: number[];
  count: number;
}

/** Where a record was made. It holds no user name, host name or path. */
export interface Environment extends Runtime {
  /** Of shocktrack. */
  version: string;
  /** Absent outside a git checkout. */
  commit?: string;
  dirty?: boolean;
  /** The version of each npm package that it ran on. Absent from the records of 0.1.0. */
  dependencies?: Record<string, string>;
  machine: Machine;
  /** ISO 8601. */
  date: string;
}

/** One solve: enough to rerun it, and all that it reported. */
export interface SolveRecord extends Omit<TrackingResult, "solution"> {
  /** Unique in its record, such as "iburg-acc/p2/level1". */
  id: string;
  /** The manifest's name. */
  case: string;
  /** The manifest as it was solved, with overrides and the preset applied. */
  manifest: Record<string, unknown>;
  inputs: InputFile[];
  start: Start;
  /** Of the final mesh and solution bits. */
  hash: string;
  seconds: number;
  elements: { initial: number; final: number };
  /** Absent from the records of earlier releases. */
  outputs?: Outputs;
  /** From `verify`, for the outputs that have estimates and exact values. */
  trueErrors?: Partial<Record<OutputName, number>>;
  /** From `verify`, where the paper gives one: the step from which its jumps and kinks stay tracked. */
  trackedBy?: number;
  /** The rest is for pictures, and is kept only for chosen solves. */
  solution?: Solution;
  frames?: Frame[];
  discontinuities?: DiscontinuityRecord[];
  wallForces?: WallForce[];
  surfaces?: Surface[];
  slices?: SliceRecord[];
}

/** A file that a manifest names. */
export interface InputFile {
  /** As the manifest spells it. */
  path: string;
  sha256: string;
  /** Left out when the file is large. */
  bytes?: Uint8Array;
}

/** From the manifest's own mesh, or the refined result of an earlier solve in the record, or… */
export type Start = { type: "mesh" } | { type: "refined"; from: string } | HeldStart;

/** …from a neighbouring problem's result, or the state at which an earlier release was stopped. */
export interface HeldStart {
  type: "neighbour" | "interrupted";
  solution: Solution;
}

/** The state after some iteration, for replaying the mesh's motion. */
export interface Frame {
  iteration: number;
  solution: Solution;
}

/** A connected piece of tracked discontinuity, cut into points, straight segments or triangles. */
export interface DiscontinuityRecord {
  kind: "shock" | "contact";
  /** At [point * dimension + axis]. */
  points: Float64Array;
  /** Point numbers, at [cell * dimension + corner]. */
  cells: Int32Array;
}

/** An unbroken piece of a graph. A jump lies between two pieces. */
export interface Curve {
  x: number[];
  y: number[];
}

/** One field along a straight line. */
export interface SliceRecord {
  /** Such as "t = 0.2". */
  title: string;
  /** The coordinate that the curves' x stands for, or "distance". */
  axis: string;
  field: string;
  computed: Curve[];
  /** Empty where no exact solution is known. */
  exact: Curve[];
}

/** One line of the verdict table. */
export interface Check {
  case: string;
  name: string;
  status: "passed" | "failed" | "skipped";
  /** What the paper claims, in words or figures. */
  paper?: string;
  /** Our figure. */
  value?: number;
  exact?: number;
  /** What the figure must meet, ready to print: "≤ 5e-4", "± 0.2%". */
  tolerance: string;
  /** Why it failed or was skipped, or what else the figure needs to be understood. */
  reason?: string;
  /** The `id` of the solve that was measured. */
  solve?: string;
  /** Drawn from the rest of the record, and so drawn anew when records are merged. */
  summary?: boolean;
}

export type Study = ConvergenceStudy | OutcomeStudy;

/** One error against the mesh size, for a log-log plot. */
export interface ConvergenceStudy {
  type: "convergence";
  /** Studies that share an id are joined in a merge. */
  id: string;
  case: string;
  title: string;
  xLabel: string;
  yLabel: string;
  series: Series[];
  /** Only in an experiment: the `id` of the study that it repeats in the paper's way. */
  repeats?: string;
}

export interface Series {
  /** Such as "p = 2". */
  label: string;
  points: SeriesPoint[];
  /** The paper's figures for the same series. */
  paper: SeriesPoint[];
  /** The order that theory gives, p + 1. */
  referenceSlope?: number;
  /** Least-squares slope of log error against log h, leaving out round-off. */
  fittedOrder?: number;
}

export interface SeriesPoint {
  h: number;
  error: number;
  elements?: number;
  seconds?: number;
  /** The status of its solve, unless that converged. */
  failure?: string;
}

/** A table of experiments, such as the ablation, that are recorded whichever way they fall. */
export interface OutcomeStudy {
  type: "outcomes";
  id: string;
  title: string;
  description: string;
  rows: Outcome[];
}

export interface Outcome {
  case: string;
  /** What was changed, such as "no re-initialisation". */
  variant: string;
  /** "stopped" when the solver gave up with an error. */
  status: TrackingResult["status"] | "stopped";
  iterations: number;
  elements: number;
  residual: number;
  enrichedResidual: number;
  /** How many of the case's own checks this solve meets. */
  checksPassed: number;
  checksTotal: number;
  /** Those checks. Absent from the records of earlier releases. */
  checks?: Check[];
  note?: string;
  solve?: string;
}

/** How often a family of problems is solved rightly. */
export interface Rate {
  family: string;
  /** "defaults", or the name of a preset. */
  settings: string;
  right: number;
  total: number;
  /** Wilson's 95% interval for the true rate. */
  interval: [number, number];
  /** How many runs the whole suite holds; a shard has fewer. */
  planned: number;
  /** The least rate that passes. Absent from a rate that is shown only for comparison. */
  required?: number;
  runs: RateRun[];
}

export interface RateRun {
  /** The `id` of its solve. */
  id: string;
  description: string;
  status: Outcome["status"];
  right: boolean;
  /** The largest ratio of a figure to its limit: at most 1 in a right run. */
  miss: number;
  figures: { name: string; value: number; limit: number }[];
}

/** A record with nothing in it yet. */
export function emptyRecord(
  command: RunRecord["command"],
  title: string,
  environment: Environment,
): RunRecord<never> {
  const contents = { solves: [], checks: [], studies: [], rates: [] };
  return { format: RECORD_FORMAT, command, title, environment, ...contents };
}

/** The shards that a split run still lacks. */
export function missingShards({ shard }: Pick<RunRecord, "shard">): number[] {
  if (!shard) return [];
  const all = Array.from({ length: shard.count }, (_, k) => k + 1);
  return all.filter((index) => !shard.indices.includes(index));
}

/** The solves that a study or a rate accounts for. Some of them are meant to fail. */
export function experimentIds({ studies, rates }: RunRecord): Set<string | undefined> {
  return new Set([
    ...studies.flatMap((study) => study.type === "outcomes" ? study.rows : []).map((r) => r.solve),
    ...rates.flatMap((rate) => rate.runs).map((run) => run.id),
  ]);
}
