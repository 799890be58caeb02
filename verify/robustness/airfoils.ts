/** Four-digit airfoils, transonic and supersonic. They have no exact solution: a captured one judges. */
import { type LoadedCase, toProblem, withOverrides } from "../../cases/loader/load_case.ts";
import { outputsOf } from "../../core/estimation/outputs.ts";
import type { Problem, Solution } from "../../core/problem.ts";
import type { Stage } from "../../core/tracking/stages.ts";
import { type Brief, coldPlan } from "../../core/tracking/strategy.ts";
import { Tracker } from "../../core/tracking/tracker.ts";
import { asSettings } from "../jobs/job.ts";
import type { Draft, Draw } from "./draw.ts";
import { type Verdict, verdictOn } from "./judge.ts";

const LIMITS = { lift: 0.015, dragShare: 0.05, dragFloor: 5e-4 };

/** These sizes give over 4,000 triangles on any section that is drawn. */
const CAPTURING = {
  "mesh.size": 0.045,
  "mesh.growth": 0.18,
  "mesh.refine": 1,
  "degree": { solution: 1, geometry: 2 },
  "solver": { frozenMesh: true, damping: { strength: 1.5 } },
};

/** Even runs are transonic, and odd ones supersonic. Each has its own tenth of the range. */
export function airfoil(draw: Draw, index: number): Draft {
  const [low, high] = index % 2 === 0 ? [0.6, 0.85] : [1.3, 3], step = (high - low) / 10;
  const start = low + step * (Math.floor(index / 2) % 10), mach = draw.between(start, start + step);
  const camber = draw.whole(0, 4), crest = camber === 0 ? 0 : draw.whole(3, 5);
  const naca = `${camber}${crest}${String(draw.whole(8, 15)).padStart(2, "0")}`;
  const angle = draw.between(0, 3);
  return {
    title: `NACA ${naca}: Mach ${mach}, ${angle}°`,
    law: { type: "euler" },
    mesh: { type: "airfoil", naca, seed: draw.seed() },
    boundaries: { airfoil: { type: "wall" }, farfield: { type: "stream", mach, angle } },
    degree: { solution: 2, geometry: 2 },
  };
}

/** The same flow with no tracking, on a far finer mesh. */
export function capturedTwin(loaded: LoadedCase): LoadedCase {
  return withOverrides(loaded, asSettings(CAPTURING));
}

/** A pass fits the viscosity to the flow so many times. */
const ROUNDS = 4, MAX_PASSES = 12;
/** The second pass splits edges before these rounds, which sharpens the shocks and the nose. */
const REFINING = [0, 1, 2];
/** The forces are steady once a pass changes them by less than this share of their limits. */
const STEADY = 0.1;

/**
 * The twin's flow, or undefined if its forces do not settle. Viscosity stays in the elements that
 * hold a shock, since without it the equations at p = 1 seldom converge. No node moves, but the mesh
 * is graded at the trailing edge and refined where R is large: the lift is otherwise up to 0.015 off.
 */
export function capturedFlow(loaded: LoadedCase): Solution | undefined {
  const { problem, settings } = toProblem(capturedTwin(loaded));
  const plan = (brief: Brief): Stage[] => {
    const [start, last] = coldPlan(brief);
    const pass: Stage = {
      ...last,
      kind: "capture",
      maxIterations: ROUNDS,
      refineAt: [],
      flux: "upwind",
      followsTransient: true,
    };
    return [
      start,
      pass,
      { ...pass, refineAt: REFINING },
      ...new Array<Stage>(MAX_PASSES).fill(pass),
    ];
  };
  const tracker = new Tracker(problem, settings, { plan });
  // The start, the first pass, and the one that refines.
  for (let stage = 0; stage < 3; stage++) tracker.advance();
  while (!tracker.finished) {
    const before = tracker.current();
    tracker.advance();
    const after = tracker.current();
    if (judgeForces(problem, before, after).miss < STEADY) return after;
  }
}

export function judgeForces(problem: Problem, tracked: Solution, captured: Solution): Verdict {
  const [ours, theirs] = [tracked, captured].map((solution) => outputsOf(problem, solution));
  const difference = (name: "lift" | "drag"): number =>
    Math.abs(ours[name]!.value - theirs[name]!.value);
  return verdictOn([
    { name: "difference from the captured lift", value: difference("lift"), limit: LIMITS.lift },
    {
      name: "difference from the captured drag",
      value: difference("drag"),
      limit: LIMITS.dragShare * Math.abs(theirs.drag!.value) + LIMITS.dragFloor,
    },
  ]);
}
