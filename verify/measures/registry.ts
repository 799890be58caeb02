/** Each measure that a manifest's `checks` and `study.errors` can name. */
import type {
  CheckSpec,
  ErrorSpec,
  MeasureName,
  MeasureParameters,
} from "../../cases/verification_spec.ts";
import { elementCount } from "../../core/mesh/mesh.ts";
import { coordinateNames } from "../../core/problem.ts";
import { bowShockSurface, freeStreamError, standOff } from "./bow_shock.ts";
import { exactAt, l1Error, maxError } from "./errors.ts";
import { drag, enthalpyError, stagnationPressure, uniformPressureError } from "./gas.ts";
import {
  matchJumps,
  matchJumpsEverywhere,
  shockL2Error,
  shockPositionError,
  surfaceDistance,
} from "./jumps.ts";
import {
  atLeast,
  atMost,
  between,
  checkedPoint,
  exactOf,
  fieldIndex,
  type Line,
  type Measurement,
  near,
  onLine,
  pointText,
  relativelyNear,
  required,
  resolveLine,
  short,
  sliceAlong,
  type Subject,
} from "./measurement.ts";
import { ifTracked, shockAngle, shockFoot } from "./oblique.ts";
import { TRACKED_SHARE } from "./profile.ts";
import { shockPath, slipLine, strongJumps } from "./shock_pattern.ts";

/** Probe lines to each axis, when a whole surface must be tracked. */
const SURFACE_PROBES = 7;

/** A solve, as far as the measures look at it. */
export interface Solved extends Subject {
  result: { counts: { sqpIterations: number }; unscaled: { enrichedResidual: number } };
}

type Measure<Name extends MeasureName> = (
  solved: Solved,
  spec: MeasureParameters[Name],
) => Measurement | Measurement[];

const MEASURES: { [Name in MeasureName]: Measure<Name> } = {
  "elements": ({ problem, sampler }, { min = 1, max, finalMax }) => [
    between("starting elements", elementCount(problem.mesh), min, max),
    ...finalMax === undefined
      ? []
      : [atMost("final elements", elementCount(sampler.solution.mesh), finalMax)],
  ],
  "iterations": ({ result }, { max }) => atMost("SQP iterations", result.counts.sqpIterations, max),
  "enriched-residual": ({ result }, { max }) =>
    atMost("enriched residual ‖R‖", result.unscaled.enrichedResidual, max),
  "l1-error": (s, { max, ...spec }) => errorAtMost(s, { ...spec, measure: "l1-error" }, max),
  "max-error": (s, { max }) => atMost("largest error", maxError(s), max),
  "jumps": jumpsOnLine,
  "kinks": kinksOnLine,
  "jump-surface": (s, { within }) => {
    const shares = matchJumpsEverywhere(s, SURFACE_PROBES).map(({ share }) => share);
    return ifTracked(errorAtMost(s, { measure: "jump-surface" }, within), Math.min(...shares));
  },
  "point-value": (s, { field, point, relative }) => {
    const k = fieldIndex(s, field), name = `${s.sampler.fields[k]} at ${pointText(point)}`;
    const fields = required(
      s.sampler.sample(checkedPoint(s.problem, point)),
      "a point in the mesh",
    );
    return relativelyNear(name, fields[k], exactAt(s, point)[k], relative);
  },
  "stagnation-pressure": (s, { relative }) => stagnationPressure(s, relative),
  "drag": (s, { boundary, relative }) => drag(s, boundary, relative),
  "enthalpy-error": (s, { max }) => errorAtMost(s, { measure: "enthalpy-error" }, max),
  "shock-angle": (s, { corner, within }) => shockAngle(s, corner, within),
  "shock-foot": (s, { corner, within }) => shockFoot(s, corner, within),
  "shock-path": shockPath,
  "strong-jumps": (s, { line, over }) => strongJumps(s, resolveLine(s.problem, line), over),
  "slip-line": (s, { from, line }) =>
    slipLine(s, checkedPoint(s.problem, from), resolveLine(s.problem, line)),
  "uniform-pressure": (s, { relative, shockMargin, fanMargin }) => {
    const { error, where } = uniformPressureError(s, { shock: shockMargin, fan: fanMargin });
    const name = "relative error of pressure in uniform regions";
    return atMost(name, error, relative, `worst at ${pointText(where)}`);
  },
  "stand-off": (s, { min, max }) => standOff(s, min, max),
  "bow-shock": bowShockSurface,
  "free-stream": (s, { relative }) =>
    atMost("disturbance ahead of the bow shock", freeStreamError(s), relative),
};

export function measure(solved: Solved, spec: CheckSpec): Measurement[] {
  return [(MEASURES[spec.measure] as Measure<MeasureName>)(solved, spec)].flat();
}

/** An error that a convergence study can follow. */
export function measureError(subject: Subject, spec: ErrorSpec): { name: string; value: number } {
  const line = (): Line => resolveLine(subject.problem, spec.line);
  switch (spec.measure) {
    case "l1-error": {
      const field = fieldIndex(subject, spec.field);
      const name = `L1 error of ${subject.sampler.fields[field]}${onLine(line())}`;
      return { name, value: l1Error(subject, line(), field) };
    }
    case "shock-position":
      return { name: "error of the shock's position", value: shockPositionError(subject, line()) };
    case "shock-l2":
      return { name: "L2 error of the shock's path", value: shockL2Error(subject) };
    case "jump-surface":
      return { name: "distance of tracked faces from the jump", value: surfaceDistance(subject) };
    case "enthalpy-error":
      return { name: "RMS enthalpy error", value: enthalpyError(subject) };
  }
}

function errorAtMost(subject: Subject, spec: ErrorSpec, max: number): Measurement {
  const { name, value } = measureError(subject, spec);
  return atMost(name, value, max);
}

function axisName({ problem }: Subject, { axis }: Line): string {
  return coordinateNames(problem.mesh.dimension, problem.unsteady)[axis];
}

function jumpsOnLine(subject: Subject, spec: MeasureParameters["jumps"]): Measurement[] {
  const line = resolveLine(subject.problem, spec.line), axis = axisName(subject, line);
  const matches = matchJumps(subject, sliceAlong(subject, line));
  if (matches.length === 0 || matches.length !== (spec.count ?? matches.length)) {
    const name = `exact jumps${onLine(line)}`, tolerance = String(spec.count ?? "≥ 1");
    return [{ name, value: matches.length, tolerance, passed: spec.count === matches.length }];
  }
  return matches.map(({ kind, exact, computed, share }) => {
    const [found, wanted] = [computed?.[line.axis] ?? NaN, exact[line.axis]];
    const jump = `the ${kind} at ${axis} = ${short(wanted)}${onLine(line)}`;
    if (spec.within) {
      return ifTracked(near(`position of ${jump}`, found, wanted, spec.within), share);
    }
    const reason = computed ? `off by ${short(Math.abs(found - wanted), 2)}` : "no face is near";
    return atLeast(`tracked share of ${jump}`, share, TRACKED_SHARE, reason);
  });
}

function kinksOnLine(subject: Subject, spec: MeasureParameters["kinks"]): Measurement[] {
  const line = resolveLine(subject.problem, spec.line), slice = sliceAlong(subject, line);
  const kinks = exactOf(subject).breaks(line.from, line.to).filter(({ kind }) => kind === "kink");
  required(kinks[0], `the exact solution to have a fan${onLine(line)}`);
  return kinks.map(({ fraction }) => {
    const exact = slice.pointAt(fraction)[line.axis];
    const [face = NaN] = slice.crossings.map(({ point }) => point[line.axis])
      .sort((a, b) => Math.abs(a - exact) - Math.abs(b - exact));
    const name = `face nearest the fan's edge at ${axisName(subject, line)} = ${short(exact)}`;
    return near(name + onLine(line), face, exact, spec.within);
  });
}
