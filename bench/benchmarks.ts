/** The benchmarks that run by name, other than the cases themselves. */
import { join } from "node:path";
import type { Measurement } from "../verify/measures/measurement.ts";
import { short } from "../verify/number_text.ts";
import { type Plan, wallSeconds } from "./clock.ts";
import type { Course } from "./courses.ts";
import { whyNoOpenFoam } from "./peers/run_foam.ts";
import { runRace } from "./races.ts";
import type { BenchResults, Race } from "./results.ts";
import { inSubprocess, runDeno } from "./subprocess.ts";
import * as targets from "./targets.ts";

export interface Context {
  folder: string;
  peers: boolean;
  repeats?: number;
}

export interface Outcome extends Partial<Pick<BenchResults, "races" | "timings">> {
  measurements: Measurement[];
  skipped?: { name: string; reason: string };
}

export interface Benchmark {
  summary: string;
  run(context: Context): Outcome;
}

/** Cells along each side of `iburg-acc`: 288 and 4,608 triangles. */
const SCALING_CELLS = [12, 48];

function planFor({ repeats }: Context): Plan {
  return { budget: 20, repeats };
}

function baselineRace(course: Course, target: (race: Race) => Measurement): Benchmark["run"] {
  return ({ repeats }) => {
    const race = runRace(course, repeats);
    return { races: [race], measurements: [target(race)] };
  };
}

function raceSod({ folder, peers, repeats }: Context): Outcome {
  const reason = peers ? whyNoOpenFoam() : undefined;
  const races = [runRace("sod", repeats, peers && !reason ? folder : undefined)];
  return { races, measurements: [], skipped: reason ? { name: "OpenFOAM", reason } : undefined };
}

function raceDiamond({ folder, repeats }: Context): Outcome {
  const reason = whyNoOpenFoam();
  if (reason) return { measurements: [], skipped: { name: targets.DIAMOND_CHECK, reason } };
  const race = runRace("diamond", repeats, folder);
  return { races: [race], measurements: [targets.diamondTarget(race)] };
}

function factoriseDiamond(context: Context): Outcome {
  const { unknowns, ours, mathjs } = inSubprocess("againstMathjs", "diamond", planFor(context));
  const note = `${unknowns} unknowns; ordering included`;
  return {
    measurements: [targets.mathjsTarget(ours, mathjs)],
    timings: [
      { name: "Factorising the diamond's ∂r/∂u", seconds: ours, note },
      { name: "The same by mathjs", seconds: mathjs, note },
    ],
  };
}

function factoriseScramjet(context: Context): Outcome {
  const { unknowns, sparse, dense } = inSubprocess(
    "againstDenseKernel",
    "scramjet",
    planFor(context),
  );
  const [sparseWork, denseWork] = [sparse, dense].map(({ flops }) => `${short(flops / 1e9)} GFlop`);
  return {
    measurements: [targets.denseRateTarget(sparse, dense)],
    timings: [
      {
        name: "Factorising the scramjet's ∂r/∂u",
        seconds: sparse.seconds,
        note: `${unknowns} unknowns; ${sparseWork}`,
      },
      { name: "Products by our dense SIMD kernel", seconds: dense.seconds, note: denseWork },
    ],
  };
}

function scaling(context: Context): Outcome {
  const costs = SCALING_CELLS.map((cells) =>
    inSubprocess("iterationCost", cells, planFor(context))
  );
  return {
    measurements: targets.scalingTargets(costs[0], costs[1]),
    timings: costs.map(({ elements, seconds, bytes }) => ({
      name: `An iteration of iburg-acc on ${elements} elements`,
      seconds,
      note: `${short(bytes / 1e6)} MB above an idle process`,
    })),
  };
}

/** Runs this same program's `verify`, as a user would. */
function timeSuite(suite: "quick" | "paper"): Benchmark["run"] {
  return ({ folder }) => {
    const permissions = ["read", "write", "env", "sys", "run=git"].map((kind) => `--allow-${kind}`);
    const args = ["verify", "--suite", suite, "--jobs", "2", "--out", join(folder, suite)];
    const began = wallSeconds(), { success } = runDeno(permissions, Deno.mainModule, args);
    return { measurements: [targets.suiteTarget(suite, wallSeconds() - began, success)] };
  };
}

export const BENCHMARKS: Readonly<Record<string, Benchmark>> = {
  "race-nozzle": {
    summary: "The nozzle against DG with artificial viscosity",
    run: baselineRace("nozzle", targets.nozzleTarget),
  },
  "race-iburg-acc": {
    summary: "The accelerating shock against finite volumes",
    run: baselineRace("iburg-acc", targets.burgersTarget),
  },
  "race-sod": { summary: "Sod against finite volumes, and OpenFOAM with --peers", run: raceSod },
  "race-diamond": { summary: "The diamond against OpenFOAM", run: raceDiamond },
  "lu-diamond": { summary: "Our sparse LU against that of mathjs", run: factoriseDiamond },
  "lu-scramjet": { summary: "Our sparse LU against our dense kernel", run: factoriseScramjet },
  "scaling": { summary: "An iteration on 16 times the elements", run: scaling },
  "quick-suite": { summary: "The time of verify --suite quick", run: timeSuite("quick") },
  "paper-suite": { summary: "The time of verify --suite paper", run: timeSuite("paper") },
};

/** What `--peers` adds. */
export const PEER_BENCHMARKS = ["race-sod", "race-diamond", "lu-diamond"];
