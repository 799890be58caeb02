/** Whether a run of the robustness suite is right. It looks at the solution, never at its status. */
import type { LoadedCase } from "../../cases/loader/load_case.ts";
import { largest } from "../../core/linalg/vector.ts";
import { boundingBox } from "../../core/mesh/geometry.ts";
import { elementCount } from "../../core/mesh/mesh.ts";
import type { Problem, Solution } from "../../core/problem.ts";
import { standingShockShare } from "../measures/bow_shock.ts";
import { coveringPoints, domainMean, exactAt } from "../measures/errors.ts";
import { faceJumps } from "../measures/face_jumps.ts";
import { drag, enthalpyError, stagnationPressure } from "../measures/gas.ts";
import { distanceToJumps, matchJumpsEverywhere } from "../measures/jumps.ts";
import type { Measurement } from "../measures/measurement.ts";
import { TRACKED_SHARE } from "../measures/profile.ts";
import { exactOf, type Subject } from "../measures/subject.ts";
import type { RateRun } from "../../run/records/record.ts";
import { subjectOf } from "../solve_checks.ts";
import { meetingFigures } from "./meeting_waves.ts";

/** Positions are relative to the domain's size, and values to the field's largest. */
const LIMITS = {
  position: 1e-3,
  curvedPositionAtDegree1: 1e-2,
  meanError: 2e-3,
  meanErrorAtDegree1: 2e-2,
  falseJump: 2e-2,
  enthalpy: 1e-3,
};
const PROBE_LINES = 9;

type Figure = RateRun["figures"][number];
export type Verdict = Pick<RateRun, "right" | "miss" | "figures">;

/** A case that lists checks of drag or stagnation pressure is judged by those, and its shocks. */
export function judge(loaded: LoadedCase, { solution }: { solution: Solution }): Verdict {
  const subject = subjectOf(loaded, solution), { checks = [], exact } = loaded.manifest;
  if (!exact) return verdictOn(meetingFigures(loaded, subject));
  const forces = checks.flatMap((spec) => {
    if (spec.measure === "drag") return missOf(drag(subject, spec.boundary, 1), spec.relative);
    if (spec.measure !== "stagnation-pressure") return [];
    // The axis alone can look right by luck, on a mesh that has a face near the shock there.
    return [
      missOf(stagnationPressure(subject, 1), spec.relative),
      { name: "RMS enthalpy error", value: enthalpyError(subject), limit: LIMITS.enthalpy },
    ];
  });
  const figures = forces.length > 0
    ? [...forces, untracked(shockShares(subject))]
    : fieldFigures(subject, exact?.type === "accelerating-shock" || exact?.type === "burgers");
  return verdictOn(figures);
}

export function verdictOn(figures: Figure[]): Verdict {
  const miss = largest(figures.map(({ value, limit }) => value >= 0 ? value / limit : Infinity));
  return { right: miss <= 1, miss, figures };
}

function missOf({ name, value, exact }: Measurement, limit: number): Figure {
  return { name: `error of ${name}`, value: Math.abs(value! / exact! - 1), limit };
}

function untracked(shares: number[]): Figure {
  const value = Math.max(0, ...shares.map((share) => 1 - share));
  return { name: "share of a jump that is off its face", value, limit: 1 - TRACKED_SHARE };
}

function shockShares(subject: Subject): number[] {
  if (exactOf(subject).stagnation) return [standingShockShare(subject)];
  return matchJumpsEverywhere(subject, PROBE_LINES).map(({ share }) => share);
}

/** Time has a size of its own; the space axes share the largest of theirs. */
function domainSizes({ mesh, unsteady }: Problem): number[] {
  const { min, max } = boundingBox(mesh), extents = max.map((high, axis) => high - min[axis]);
  const space = largest(unsteady ? extents.slice(0, -1) : extents);
  return extents.map((extent, axis) => unsteady && axis === extents.length - 1 ? extent : space);
}

function fieldFigures(subject: Subject, curved: boolean): Figure[] {
  const linear = subject.problem.degree.solution <= 1,
    jumps = matchJumpsEverywhere(subject, PROBE_LINES);
  const distanceFrom = distanceToJumps(subject, domainSizes(subject.problem));
  const ranges = exactRanges(subject), scale = largest(ranges.flat().map(Math.abs));
  return [
    {
      name: "distance from an exact jump",
      value: Math.max(0, ...jumps.map(({ computed }) => computed ? distanceFrom(computed) : 1)),
      limit: linear && curved ? LIMITS.curvedPositionAtDegree1 : LIMITS.position,
    },
    untracked(jumps.map(({ share }) => share)),
    { name: "false jump", value: falseJump(subject, ranges) / scale, limit: LIMITS.falseJump },
    {
      name: "mean error",
      value: meanError(subject) / scale,
      limit: linear ? LIMITS.meanErrorAtDegree1 : LIMITS.meanError,
    },
  ];
}

/** Of u, or density. */
export function meanError(subject: Subject): number {
  return domainMean(subject, (fields, point) => Math.abs(fields[0] - exactAt(subject, point)[0]));
}

/** The least and greatest exact value over each element. */
function exactRanges(subject: Subject): [number, number][] {
  const { mesh } = subject.sampler.solution;
  return Array.from({ length: elementCount(mesh) }, (_, element) => {
    const values = coveringPoints(mesh, element, 3).map(({ point }) => exactAt(subject, point)[0]);
    return [Math.min(...values), Math.max(...values)];
  });
}

/** The most by which a face's jump exceeds all that the exact solution does in its two elements. */
function falseJump({ sampler }: Subject, ranges: [number, number][]): number {
  const excesses = faceJumps(sampler, 0).map(({ element, neighbour, inside, outside }) => {
    const exact = [...ranges[element], ...ranges[neighbour]];
    return Math.abs(inside - outside) - (Math.max(...exact) - Math.min(...exact));
  });
  return Math.max(0, largest(excesses));
}
