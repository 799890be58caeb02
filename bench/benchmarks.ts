/** The benchmarks that run by name, other than the cases themselves. */
import { join } from "node:path";
import { coreCount } from "../host/mod.ts";
import type { Measurement } from "../verify/measures/measurement.ts";
import { short } from "../verify/number_text.ts";
import { type Plan, wallSeconds } from "./clock.ts";
import type { Course } from "./courses.ts";
import { longerMarch, raceInTime } from "./marching.ts";
import { whyNoOpenFoam } from "./peers/run_foam.ts";
import { runAirfoilRace, runRace } from "./races.ts";
import { RELEASE_COMMIT } from "./release.ts";
import type { BenchResults, Race } from "./results.ts";
import type { SolveTimes } from "./solve_times.ts";
import {
  AGAINST_RELEASE,
  REFINED,
  refinedTargets,
  speedTarget,
  threadTargets,
} from "./speed_targets.ts";
import { inSubprocess, runDeno } from "./subprocess.ts";
import * as targets from "./targets.ts";

export interface Context {
  folder: string;
  peers: boolean;
  repeats?: number;
  times: SolveTimes;
}

export interface Outcome extends Partial<Pick<BenchResults, "races" | "timings">> {
  measurements: Measurement[];
  skipped?: { name: string; reason: string };
}

export interface Benchmark {
  summary: string;
  /** Whether it takes so long that it runs only by its own name. */
  long?: boolean;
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

function raceDiamond({ folder, repeats, times }: Context): Outcome {
  const reason = whyNoOpenFoam();
  if (reason) return skip(targets.DIAMOND_CHECK, reason);
  const race = runRace("diamond", repeats, folder);
  return {
    races: [race],
    measurements: [targets.diamondTarget(race, times.ours("diamond", 1)[0])],
  };
}

function raceAirfoil(): Outcome {
  const race = runAirfoilRace();
  return { races: [race], measurements: [targets.airfoilTarget(race)] };
}

function skip(name: string, reason: string): Outcome {
  return { measurements: [], skipped: { name, reason } };
}

const ONE_CORE = "this machine has one core";

function againstRelease(
  { name, threads, theirs, speedUp }: typeof AGAINST_RELEASE[number],
): Benchmark {
  const title = `times faster than the release's ${theirs}, on ${
    threads === 1 ? "one thread" : "two threads"
  }`;
  return {
    summary: `The ${name} against the release's ${theirs}`,
    run({ times }): Outcome {
      if (coreCount() < threads) return skip(title, ONE_CORE);
      const [released, ours] = times.againstRelease(theirs, name, threads) ?? [];
      if (!released) {
        return skip(
          title,
          `git cannot check out commit ${RELEASE_COMMIT} here; give a copy with --release`,
        );
      }
      return { measurements: [speedTarget(title, speedUp, released.seconds, ours)] };
    },
  };
}

function onTwoThreads(name: string): Benchmark {
  return {
    summary: `The ${name} on two threads against one`,
    run({ times }): Outcome {
      if (coreCount() < 2) return skip("two threads", ONE_CORE);
      const [one, two] = times.ours(name, 1, 2);
      return { measurements: threadTargets(one, two) };
    },
  };
}

function refineSphere(): Outcome {
  const threads = Math.min(2, coreCount());
  return {
    measurements: refinedTargets(
      inSubprocess("refinedSolve", "sphere", threads, REFINED.stagnation),
    ),
  };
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

function factoriseScramjet(
  context: Context,
  job: "againstDenseKernel" | "stepFactorisation",
  matrix: string,
): Outcome {
  const { unknowns, sparse, dense } = inSubprocess(job, "scramjet", planFor(context));
  const [sparseWork, denseWork] = [sparse, dense].map(({ flops }) => `${short(flops / 1e9)} GFlop`);
  return {
    measurements: [targets.denseRateTarget(sparse, dense)],
    timings: [
      {
        name: `Factorising the scramjet's ${matrix}`,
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
  "race-naca0012": { summary: "The airfoil, tracked against captured", run: raceAirfoil },
  "race-shu-osher": {
    summary: "Shu-Osher in time slabs, against finite volumes",
    run: ({ repeats }) => raceInTime("shu-osher", repeats),
  },
  "race-blast-waves": {
    summary: "The blast waves in time slabs, against finite volumes",
    run: ({ repeats }) => raceInTime("blast-waves", repeats),
  },
  "long-march": {
    summary: "Periodic Burgers for ten times as long",
    run: ({ repeats }) => longerMarch(repeats),
  },
  "lu-diamond": { summary: "Our sparse LU against that of mathjs", run: factoriseDiamond },
  "lu-scramjet": {
    summary: "Our sparse LU against our dense kernel",
    run: (context) => factoriseScramjet(context, "againstDenseKernel", "∂r/∂u"),
  },
  "cholesky-scramjet": {
    summary: "The steps' sparse Cholesky against our dense kernel",
    run: (context) => factoriseScramjet(context, "stepFactorisation", "B + ω²JᵀJ"),
  },
  "scaling": { summary: "An iteration on 16 times the elements", run: scaling },
  ...Object.fromEntries(
    AGAINST_RELEASE.map((target) => [`release-${target.name}`, againstRelease(target)]),
  ),
  "threads-scramjet": onTwoThreads("scramjet"),
  "threads-sphere": onTwoThreads("sphere"),
  "refined-sphere": { summary: "The tracked sphere, refined once", long: true, run: refineSphere },
  "quick-suite": {
    summary: "The time of verify --suite quick",
    long: true,
    run: timeSuite("quick"),
  },
  "paper-suite": {
    summary: "The time of verify --suite paper",
    long: true,
    run: timeSuite("paper"),
  },
};

/** What `--peers` adds. */
export const PEER_BENCHMARKS = ["race-sod", "race-diamond", "lu-diamond"];
