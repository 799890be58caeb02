/** Judges a solution with no exact answer to hand. A small residual alone proves nothing. */
import type { FlowSystem } from "../../dg/flow_system.ts";
import { type Scales, unscalePoint } from "../../dg/scales.ts";
import { norm } from "../../linalg/vector.ts";
import { borrowCoordinates, elementCentre, faceSizes } from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { simplexQuality } from "../../mesh/quality.ts";
import type { Criterion, Flaw } from "../../physics/inspection.ts";
import { power } from "../../portable_math.ts";
import { withLastingDamping } from "../element_schedules.ts";
import { emphasised, emphasisOf } from "../emphasis.ts";
import type { Iterate } from "../iterate.ts";
import { applyWeights, elementNorms } from "../objective.ts";
import type { Diagnostic, TrackedFace, TrackingResult } from "../result.ts";
import { conservationError } from "./balances.ts";
import { criterion } from "./criteria.ts";
import { boundaryMismatch, overshoots, residualSensor } from "./elements.ts";
import { type FaceJump, surveyJumps, totalDefect } from "./jumps.ts";
import { surveyOf } from "./survey.ts";

export interface Diagnosis {
  /** The residual comes first. */
  diagnostics: Diagnostic[];
  trackedFaces: TrackedFace[];
  /** The elements at which a diagnostic fails, worst first. */
  troubled: number[];
  /** Those of the criteria that failed. */
  flaws: Flaw[];
}

/** A face carries a jump if a sensor variable changes by this share across it. */
const LEAST_STRENGTH = 0.01;
/** It is tracked if its Rankine-Hugoniot defect is below this share of the jump. */
const TRACKED_DEFECT = 0.1;
/** A jump is a shock if it compresses by this share of its strength. */
const SHOCK_COMPRESSION = 0.03;
/** One that expands by more than this share is part of a fan. */
const FAN_EXPANSION = 0.3;
/** A flaw counts in full on a face this long, in scaled units, and less on a shorter one. */
const FULL_LENGTH = 0.05;
/** Round a body in a subsonic stream, shocks are shorter than the body. Lengths count this much more. */
const TRANSONIC_CLOSENESS = 3;

export function statusOf({ diagnostics }: Diagnosis): TrackingResult["status"] {
  if (diagnostics.every(({ passed }) => passed)) return "converged";
  const [residual] = diagnostics;
  return residual.passed ? "untracked" : "unconverged";
}

function trackedFaces(jumps: FaceJump[]): TrackedFace[] {
  return jumps
    .filter(({ strength, defect, size }) =>
      strength > LEAST_STRENGTH && defect < TRACKED_DEFECT * size
    )
    .filter(({ strength, compression }) => compression > -FAN_EXPANSION * strength)
    .map(({ face, strength, compression }) => ({
      element: face.sides[0].element,
      face: face.local,
      kind: compression > SHOCK_COMPRESSION * strength ? "shock" : "contact",
      strength,
    }));
}

/** The place of the largest value, or of the first that is not a number. */
function worstOf(values: Float64Array): number {
  return values.reduce(
    (worst, value, k) => value <= values[worst] || Number.isNaN(values[worst]) ? worst : k,
    0,
  );
}

/** Collects the diagnostics of one solution, and the elements at which they fail. */
class Findings {
  readonly diagnostics: Diagnostic[] = [];
  readonly flaws = new Set<Flaw>();
  private readonly ratios = new Map<number, number>();

  constructor(private readonly scales: Scales, private readonly mesh: Mesh) {}

  add(
    { name, description, limit, advice, flaw }: Criterion,
    value: number,
    point?: number[],
  ): void {
    const where = point && { where: unscalePoint(this.scales, point) }, passed = value <= limit;
    this.diagnostics.push({ name, description, limit, advice, value, passed, ...where });
    if (flaw && !passed) this.flaws.add(flaw);
  }

  addOverElements(test: Criterion, values: Float64Array): void {
    values.forEach((value, element) => this.suspect(element, test, value));
    const worst = worstOf(values);
    this.add(test, values[worst], elementCentre(this.mesh, worst));
  }

  addOverFaces(test: Criterion, jumps: FaceJump[], flaw: (jump: FaceJump) => number): void {
    const values = Float64Array.from(
      jumps,
      (jump) => flaw(jump) * extent(this.mesh, jump.measure, jump.emphasis),
    );
    jumps.forEach(({ face }, k) =>
      face.sides.forEach(({ element }) => this.suspect(element, test, values[k]))
    );
    const worst = worstOf(values);
    this.add(test, values[worst] ?? 0, jumps[worst]?.centre);
  }

  troubled(): number[] {
    return [...this.ratios].sort((a, b) => b[1] - a[1]).map(([element]) => element);
  }

  private suspect(element: number, test: Criterion, value: number): void {
    const ratio = value / test.limit;
    if (ratio > Math.max(1, this.ratios.get(element) ?? 0)) this.ratios.set(element, ratio);
  }
}

/** How much a flaw counts on a face of this measure. */
function extent({ dimension: d }: Mesh, measure: number, emphasis: number): number {
  return d === 1 ? 1 : Math.min(1, emphasis * power(measure, 1 / (d - 1)) / FULL_LENGTH);
}

export function diagnose(system: FlowSystem, iterate: Iterate, tolerance: number): Diagnosis {
  const { grid } = system, { model } = grid, { mesh } = iterate, sizes = faceSizes(mesh);
  const enriched = system.enrichedResidual(iterate), emphasis = emphasisOf(model, iterate);
  const flow = withLastingDamping(iterate);
  const residual = applyWeights(system.residual(flow, enriched), emphasis?.equations);
  const closeness = model.scales.farField?.isSubsonic ? TRANSONIC_CLOSENESS : 1;
  const scrutiny = emphasis?.flaws.map((factor) => closeness * factor);
  const jumps = surveyJumps(model, iterate, grid.faces, scrutiny),
    found = new Findings(model.scales, mesh);
  const weighed = (values: Float64Array): Float64Array =>
    values.map((value, k) => value * extent(mesh, sizes[k], scrutiny?.[k] ?? 1));
  const qualities = sizes.map((_, k) =>
    simplexQuality(borrowCoordinates(mesh, k), mesh.dimension, mesh.degree)
  );
  const leastSolved = worstOf(elementNorms(residual, grid.elements));
  const defects = Float64Array.from(jumps, (jump) => jump.defect * jump.measure * jump.emphasis);
  const counts = emphasis?.flaws, survey = surveyOf(grid, iterate, counts);

  const solved = { ...criterion("residual"), limit: tolerance };
  found.add(solved, norm(residual), elementCentre(mesh, leastSolved));
  found.add(criterion("conservation"), conservationError(grid, iterate, survey));
  found.addOverFaces(criterion("Rankine-Hugoniot"), jumps, ({ defect }) => defect);
  if (mesh.dimension > 1) {
    found.add(
      criterion("total defect"),
      totalDefect(jumps, mesh, model.scales),
      jumps[worstOf(defects)]?.centre,
    );
  }
  found.addOverFaces(
    criterion("entropy"),
    jumps,
    (jump) => Math.min(jump.strength, Math.max(0, -jump.compression)),
  );
  found.addOverElements(criterion("overshoot"), weighed(overshoots(model, iterate)));
  found.addOverElements(
    criterion("untracked jump"),
    weighed(residualSensor(model, iterate, enriched)),
  );
  found.addOverElements(criterion("distortion"), qualities.map((quality) => 1 / quality));
  found.addOverElements(criterion("boundary condition"), weighed(boundaryMismatch(grid, iterate)));
  for (const test of model.law.diagnostics) {
    const finding = test.measure(survey);
    if ("value" in finding) found.add(test, finding.value, finding.point);
    else {
      const { byElement, discounted } = finding;
      found.addOverElements(test, discounted ? weighed(byElement) : emphasised(byElement, counts));
    }
  }
  return {
    diagnostics: found.diagnostics,
    trackedFaces: trackedFaces(jumps),
    troubled: found.troubled(),
    flaws: [...found.flaws],
  };
}
