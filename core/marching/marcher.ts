/** Marches in time: one try at one slab for each unit of work. */
import { noWork, timed, type Work } from "../dg/work.ts";
import { largest } from "../linalg/vector.ts";
import { elementCentre } from "../mesh/geometry.ts";
import { elementCount } from "../mesh/mesh.ts";
import { showPoint } from "../mesh/points.ts";
import { power } from "../portable_math.ts";
import type { Problem, Solution } from "../problem.ts";
import { solverSchema, type SolverSettings } from "../tracking/options.ts";
import type { Decision, Iteration, TrackedFace, TrackingResult } from "../tracking/result.ts";
import type { SteppedSolve } from "../tracking/stepped_solve.ts";
import { assess, type Assessment } from "./assess.ts";
import { breakdownIn } from "./breakdown.ts";
import { dampingOf } from "./capture.ts";
import { extrudedPatches, stillSlab } from "./extrude.ts";
import { Gauge } from "./gauge.ts";
import { enterSlab, judgeMarch, type Ledger, openLedger, type Stop } from "./ledger.ts";
import { LineMesher } from "./line/line_mesher.ts";
import type { Mesher } from "./mesher.ts";
import { PlaneMesher } from "./plane/plane_mesher.ts";
import { createSetting, type Setting } from "./setting.ts";
import type { Base, Slab } from "./slab/slab.ts";
import { type Failure, type SolvedSlab, solveSlab } from "./slab/solve_slab.ts";
import { slabEnds } from "./slab_ends.ts";
import { spaceTime } from "./space_time.ts";
import { surveyFaces } from "./survey.ts";

/** In a slab, the fastest wave crosses at most this many of the user's cells; in the first, fewer. */
const LONGEST = 2, FIRST = 0.25;
/** A slab in which it crosses less of one than this is not shortened for the sake of accuracy. */
const SHORTEST = 2e-3;
/** A march whose slabs are shorter than this, in the same measure, asks whether its law still holds. */
const FALTERING = 1e-4;
/** A slab is tried again if its errors in time or in space are this many times those tolerated. */
const REJECTED = { inTime: 2, inSpace: 3 }, MAX_REFINEMENTS = 4;
/** A slab is at most this much longer than the last, and this much shorter after a failure. */
const GROWTH = 2, RETREAT = 0.3;
/** After so many failures in a row, the troubled cell is damped; its fronts are let go; the march ends. */
const FAILURES = { damp: 4, release: 7, stop: 20 };
/** It also ends if this many slabs together cover less than a millionth of the time. */
const STALLED = { slabs: 300, share: 1e-6 };

/** Plain data. The trace and the slabs are replaced, and never changed. */
export interface MarchCheckpoint {
  time: number;
  trace: unknown;
  /** The duration that the next slab is to have, if nothing cuts it short. */
  step: number;
  /** Of the current slab, with the cell at which the last try failed. */
  tries: { failures: number; refinements: number; troubled?: number };
  slabs: Slab[];
  ledger: Ledger;
  stop?: Stop;
  history: Iteration[];
  decisions: Decision[];
  work: Work;
}

export interface MarchOptions {
  checkpoint?: MarchCheckpoint;
  /** In place of the `Setting.aim` that follows from the mesh. */
  aim?: number;
  /** Keep only the last slab, so that memory does not grow with time. */
  forgets?: boolean;
}

function copied({ slabs, history, trace, ...rest }: MarchCheckpoint): MarchCheckpoint {
  return { ...structuredClone(rest), trace, slabs: [...slabs], history: [...history] };
}

export class Marcher implements SteppedSolve<MarchCheckpoint> {
  readonly setting: Setting;
  private readonly forgets: boolean;
  private readonly mesher: Mesher<unknown>;
  private readonly state: MarchCheckpoint;
  /** The times at which a slab must end, in order. */
  private readonly ends: number[];

  constructor(
    private readonly problem: Problem,
    settings: SolverSettings = {},
    { checkpoint, aim, forgets = false }: MarchOptions = {},
  ) {
    const { kernels } = solverSchema.parse(settings);
    const setting = this.setting = createSetting(problem, kernels, aim);
    this.forgets = forgets;
    this.mesher = setting.space.dimension === 1
      ? new LineMesher(setting)
      : new PlaneMesher(setting);
    this.ends = slabEnds(setting);
    this.state = checkpoint ? copied(checkpoint) : this.initialState();
  }

  get finished(): boolean {
    return this.state.stop !== undefined || this.state.time >= this.setting.end;
  }

  get history(): Iteration[] {
    return this.state.history;
  }

  get decisions(): Decision[] {
    return this.state.decisions;
  }

  /** Undefined before the first. */
  get lastSlab(): Slab | undefined {
    return this.state.slabs.at(-1);
  }

  verdict(): Pick<TrackingResult, "status" | "diagnostics"> {
    const { ledger, stop, trace } = this.state, lost = this.mesher.lostJump?.(trace);
    return judgeMarch(this.setting, ledger, this.lastSlab, { stop, lost });
  }

  checkpoint(): MarchCheckpoint {
    return copied(this.state);
  }

  current(): Solution {
    return this.assemble(this.state.slabs).solution;
  }

  advance(): void {
    const { state, setting, mesher } = this, { time, trace, tries, work } = state;
    const base = mesher.base(trace, time), gauge = new Gauge(setting, base.mesh, base.values, time);
    const crossing = mesher.spacing / (largest(gauge.paces) || setting.physics.speed);
    const breakdown = state.step < FALTERING * crossing && breakdownIn(setting, base);
    if (breakdown) {
      state.stop = breakdown;
      return;
    }
    const wanted = Math.min(state.step, LONGEST * crossing, setting.maxSlab ?? Infinity);
    // The time to the next end is shared evenly, so that no sliver of it is left.
    const left = this.ends.find((end) => end > time)! - time;
    const duration = left / Math.max(1, Math.ceil(left / wanted - 1e-9));
    const motion = timed(work, "mesh", () => mesher.plan(trace, base, gauge, duration));
    const troubled = tries.failures >= FAILURES.damp ? tries.troubled : undefined;
    const damping = dampingOf(setting, base, gauge, troubled);
    const solved = solveSlab(setting, base, motion, gauge, damping, work);
    if ("cause" in solved) return this.retreat(base, motion.duration, solved);

    const errors = timed(work, "mesh", () => assess(setting, mesher, solved.slab, gauge));
    if (errors.spoilt) return this.retreat(base, motion.duration, errors.spoilt);
    const inTime = largest(errors.inTime), shortest = SHORTEST * crossing;
    const fitting = motion.duration * Math.max(0.2, 0.9 * power(inTime, -1 / setting.degree));
    // A slab that was cut short says little about how long the next may be.
    const isCut = motion.duration < 0.5 * wanted && inTime < 1;
    const step = Math.max(
      Math.min(shortest, GROWTH * wanted),
      isCut ? wanted : Math.min(GROWTH * wanted, fitting),
    );
    const isTooLong = inTime > REJECTED.inTime && motion.duration > 1.01 * shortest;
    if (isTooLong) state.step = step;
    if (this.refine(errors) || isTooLong) return;
    state.step = step;
    this.accept(base, gauge, solved, errors);
  }

  result(): TrackingResult {
    const { state: { slabs, ledger, history, decisions, work }, setting } = this;
    const { residual } = ledger, { units } = setting.physics;
    const enrichedResidual = largest([0, ...history.map((slab) => slab.enrichedResidual)]);
    const unit = largest(units) * setting.measure;
    return {
      ...this.verdict(),
      ...this.assemble(slabs),
      residual,
      enrichedResidual,
      unscaled: { residual: unit * residual, enrichedResidual: unit * enrichedResidual },
      history,
      decisions,
      ...work,
    };
  }

  private initialState(): MarchCheckpoint {
    const { setting, mesher } = this, time = setting.start;
    const trace = mesher.prepare(mesher.initial(), time),
      { mesh, values } = mesher.base(trace, time);
    return {
      time,
      trace,
      step: FIRST * mesher.spacing / setting.physics.speed,
      tries: { failures: 0, refinements: 0 },
      slabs: [],
      ledger: openLedger(setting, mesh, values),
      history: [],
      decisions: [],
      work: noWork(),
    };
  }

  /** Splits the cells that the slab found too coarse, and says whether there were any. */
  private refine({ inSpace }: Assessment): boolean {
    const { state, setting: { degree } } = this;
    if (state.tries.refinements >= MAX_REFINEMENTS || !(largest(inSpace) > REJECTED.inSpace)) {
      return false;
    }
    const halvings = inSpace.map((error) =>
      Math.min(3, Math.ceil(Math.log2(error) / (degree + 0.5)))
    );
    const refined = this.mesher.refine(state.trace, halvings);
    if (!refined) return false;
    state.trace = refined;
    state.tries = { failures: state.tries.failures, refinements: state.tries.refinements + 1 };
    return true;
  }

  private retreat(base: Base, duration: number, { cause, cell }: Failure): void {
    const { state } = this, { tries, time } = state, place = elementCentre(base.mesh, cell);
    const decide = (action: string): number =>
      state.decisions.push({
        iteration: state.history.length,
        action,
        reason: `${cause} near ${showPoint(place, 4)}, at t = ${Number(time.toPrecision(6))}`,
      });
    tries.failures++;
    tries.troubled = cell;
    state.step = RETREAT * duration;
    if (tries.failures >= FAILURES.stop) {
      decide("stop");
      state.stop = { cause, where: [...place, time] };
    } else if (tries.failures >= FAILURES.release) {
      const released = this.mesher.release(state.trace, cell, time);
      if (!released) return;
      decide("capture a jump");
      state.trace = released;
      delete tries.troubled;
    }
  }

  private accept(base: Base, gauge: Gauge, solved: SolvedSlab, errors: Assessment): void {
    const { state, setting, mesher } = this, { slab } = solved, { work } = state;
    const faces = surveyFaces(setting, base, slab, gauge);
    slab.fronts = faces.flatMap(({ face: { front, sides, local }, strength }) =>
      front
        ? [{
          element: sides[0].element,
          face: local,
          kind: front.kind,
          strength: strength * setting.contrast,
        }]
        : []
    );
    enterSlab(state.ledger, solved, faces, errors);
    if (this.forgets) state.slabs = [];
    state.slabs.push(slab);
    const reached = state.time + slab.duration, end = this.ends.find((end) => end > state.time)!;
    state.time = end - reached <= 1e-12 * (setting.end - setting.start) ? end : reached;
    state.history.push(this.describe(solved, errors));
    work.counts.sqpIterations++;
    state.tries = { failures: 0, refinements: 0 };
    const since = state.history.at(-STALLED.slabs)?.slab?.time ?? -Infinity;
    if (state.time - since < STALLED.share * (setting.end - setting.start)) {
      const cell = Math.max(0, errors.inTime.indexOf(largest(errors.inTime)));
      const where = [...elementCentre(base.mesh, cell), state.time];
      state.stop = { cause: "the flow changes too fast to follow", where };
    }
    if (this.finished) return;
    state.trace = timed(
      work,
      "mesh",
      () => mesher.prepare(mesher.atTop(state.trace, slab), state.time),
    );
  }

  /** A slab as one step of the history. What belongs to the optimiser alone is zero. */
  private describe({ slab, residual, iterations }: SolvedSlab, errors: Assessment): Iteration {
    const { state: { history, time, tries }, setting: { degree, tolerance } } = this;
    return {
      iteration: history.length + 1,
      slab: { time, duration: slab.duration, fronts: slab.fronts.length },
      degree: { solution: degree, geometry: this.geometryDegree },
      elements: elementCount(slab.mesh) * (slab.mesh.dimension + 1),
      residual,
      enrichedResidual: tolerance * largest(errors.inSpace),
      optimality: 0,
      distortion: 0,
      stepLength: 1,
      regularisation: 0,
      distortionWeight: 0,
      penalty: 0,
      backtracks: tries.failures,
      krylovIterations: iterations,
      collapses: 0,
      splits: 0,
      straightened: 0,
      resets: 0,
    };
  }

  /** One more than that in space holds a cell whose nodes move at different speeds exactly. */
  private get geometryDegree(): number {
    const { space } = this.setting;
    return Math.max(this.problem.degree.geometry, space.dimension + 1);
  }

  /** With no slab, the initial data stand for a moment. */
  private assemble(given: Slab[]): { solution: Solution; trackedFaces: TrackedFace[] } {
    const { setting, state: { time }, mesher } = this,
      { space, start, degree, physics: { units } } = setting;
    const first = (): Slab => {
      const { mesh, values } = mesher.base(mesher.initial(), start);
      return stillSlab(mesh, degree, values, start, 1e-6 * (setting.end - start));
    };
    const slabs = given.length > 0 ? given : [first()];
    const end = given.length > 0 ? time : start + slabs[0].duration;
    const patches = extrudedPatches(space, start, end);
    const { mesh, values, trackedFaces, firstElements } = spaceTime(
      slabs,
      end,
      this.geometryDegree,
      patches,
    );
    const solution = {
      law: this.problem.law,
      unsteady: true,
      mesh,
      degree,
      values: values.map((value, at) => value * units[at % units.length]),
      slabs: { times: [...slabs.map((slab) => slab.time), end], firstElements },
    };
    return { solution, trackedFaces };
  }
}
