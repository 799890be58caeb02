/** Judges a solution with no exact answer to hand. A small residual alone proves nothing. */
import type { FlowSystem } from "../../dg/flow_system.ts";
import { unscalePoint } from "../../dg/scales.ts";
import { norm } from "../../linalg/vector.ts";
import { elementCentre, elementCoordinates, faceScales } from "../../mesh/geometry.ts";
import { simplexQuality } from "../../mesh/quality.ts";
import type { Iterate } from "../iterate.ts";
import { elementNorms } from "../objective.ts";
import type { Diagnostic, TrackedFace } from "../result.ts";
import { conservationError, enthalpyError } from "./balances.ts";
import { CRITERIA } from "./criteria.ts";
import {
  boundaryMismatch,
  overshoots,
  residualSensor,
  smearedContacts,
  unphysicalShares,
} from "./elements.ts";
import { type FaceJump, surveyJumps } from "./jumps.ts";

export interface Diagnosis {
  diagnostics: Diagnostic[];
  trackedFaces: TrackedFace[];
  /** The elements at which a diagnostic fails, worst first. */
  troubled: number[];
}

/** A face carries a jump if the first variable changes by this share across it. */
const LEAST_STRENGTH = 0.01;
/** It is tracked if its Rankine-Hugoniot defect is below this share of the jump. */
const TRACKED_DEFECT = 0.1;
/** A jump is a shock if it compresses by this share of its strength. */
const SHOCK_COMPRESSION = 0.03;
/** A flaw counts in full on a face this long, the domain being of size 1, and less on a shorter one. */
const FULL_LENGTH = 0.05;

function trackedFaces(jumps: FaceJump[]): TrackedFace[] {
  return jumps
    .filter(({ strength, defect, size }) =>
      strength > LEAST_STRENGTH && defect < TRACKED_DEFECT * size
    )
    .filter(({ strength, compression }) => compression > -0.3 * strength)
    .map(({ face, strength, compression }) => ({
      element: face.sides[0].element,
      face: face.local,
      kind: compression > SHOCK_COMPRESSION * strength ? "shock" : "contact",
      strength,
    }));
}

export function diagnose(system: FlowSystem, iterate: Iterate, tolerance: number): Diagnosis {
  const { grid } = system, { model } = grid, { mesh } = iterate, d = mesh.dimension;
  const enriched = system.enrichedResidual(iterate), residual = grid.restrict(enriched);
  const jumps = surveyJumps(model, iterate, grid.faces), troubled = new Map<number, number>();
  const diagnostics: Diagnostic[] = [];
  const add = (
    name: keyof typeof CRITERIA,
    value: number,
    point?: number[],
    limit = CRITERIA[name].limit,
  ): void => {
    const where = point && unscalePoint(model.scales, point);
    diagnostics.push({
      name,
      ...CRITERIA[name],
      value,
      limit,
      passed: value <= limit,
      ...where && { where },
    });
  };
  const suspect = (element: number, ratio: number): void => {
    if (ratio > Math.max(1, troubled.get(element) ?? 0)) troubled.set(element, ratio);
  };
  const worstOf = (values: ArrayLike<number>): number =>
    Array.from(values).reduce(
      (worst, value, k) => value <= values[worst] || Number.isNaN(values[worst]) ? worst : k,
      0,
    );
  const addOverElements = (name: keyof typeof CRITERIA, values: Float64Array): void => {
    values.forEach((value, element) => suspect(element, value / CRITERIA[name].limit));
    const worst = worstOf(values);
    add(name, values[worst], elementCentre(mesh, worst));
  };
  const extent = (measure: number): number =>
    d === 1 ? 1 : Math.min(1, measure ** (1 / (d - 1)) / FULL_LENGTH);
  const addOverFaces = (name: keyof typeof CRITERIA, measure: (jump: FaceJump) => number): void => {
    const values = jumps.map((jump) => measure(jump) * extent(jump.measure)),
      worst = worstOf(values);
    jumps.forEach(({ face }, k) =>
      face.sides.forEach(({ element }) => suspect(element, values[k] / CRITERIA[name].limit))
    );
    add(name, values[worst] ?? 0, jumps[worst]?.centre);
  };
  const scales = faceScales(mesh);
  const weighed = (values: Float64Array): Float64Array =>
    values.map((value, k) => value * extent(scales[k]));

  add(
    "residual",
    norm(residual),
    elementCentre(mesh, worstOf(elementNorms(residual, grid.elements))),
    tolerance,
  );
  add("conservation", conservationError(grid, iterate));
  addOverFaces("Rankine-Hugoniot", ({ defect }) => defect);
  addOverFaces(
    "entropy",
    ({ compression, strength }) => Math.min(strength, Math.max(0, -compression)),
  );
  addOverElements("overshoot", weighed(overshoots(model, iterate)));
  addOverElements("untracked jump", weighed(residualSensor(model, iterate, enriched)));
  addOverElements(
    "distortion",
    scales.map((_, k) => 1 / simplexQuality(elementCoordinates(mesh, k), d, mesh.degree)),
  );
  addOverElements("boundary condition", weighed(boundaryMismatch(grid, iterate)));
  if (model.components > 1) addOverElements("positivity", unphysicalShares(model, iterate));
  // A steady flow has true layers of entropy behind its curved shocks, as thin as any smeared contact.
  if (model.law.entropy && model.problem.unsteady) {
    addOverElements("smeared contact", weighed(smearedContacts(model, iterate)));
  }
  const enthalpy = enthalpyError(model, iterate);
  if (enthalpy !== undefined) add("total enthalpy", enthalpy);
  return {
    diagnostics,
    trackedFaces: trackedFaces(jumps),
    troubled: [...troubled].sort((a, b) => b[1] - a[1]).map(([element]) => element),
  };
}
