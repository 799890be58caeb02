/** Who races on each course. */
import type { Plan } from "./clock.ts";
import { type Course, MEASURES } from "./courses.ts";
import type { Entrant } from "./jobs/tracking_ladder.ts";
import { foamLadder } from "./peers/foam_ladders.ts";
import type { Race } from "./results.ts";
import { inSubprocess } from "./subprocess.ts";

interface Lineup {
  tracking: Entrant[];
  /** Cells in each mesh of our shock-capturing baseline, and of OpenFOAM. */
  baseline?: number[];
  openFoam?: number[];
}

function atDegree(p: number, q: number, refinements: number): Entrant {
  const set = [`degree.solution=${p}`, `degree.geometry=${q}`];
  return { label: `p = ${p}`, set, refinements };
}

function doublings(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) => first * 2 ** k);
}

/** The defaults go on to an error near 1e-6. A loose tolerance is to them what a coarse mesh is to a baseline. */
const LOOSE: Entrant = {
  label: "p = 2, loose tolerance",
  set: [
    "solver.tolerance.progress=0.5",
    "solver.tolerance.patience=2",
    "solver.refinement.batch=0",
  ],
  refinements: 0,
};

const LINEUPS: Record<Course, Lineup> = {
  "nozzle": { tracking: [atDegree(2, 1, 3), atDegree(5, 1, 2)], baseline: doublings(25, 9) },
  "iburg-acc": {
    tracking: [atDegree(1, 1, 2), atDegree(2, 2, 1), LOOSE],
    baseline: doublings(500, 7),
  },
  "sod": {
    tracking: [atDegree(2, 1, 1)],
    baseline: doublings(200, 7),
    openFoam: [400, 1600, 6400],
  },
  "diamond": { tracking: [atDegree(1, 1, 0), atDegree(2, 2, 0)], openFoam: [3000, 12000] },
};

/** Seconds to spend on each tracking ladder, and on each mesh of a baseline. */
const BUDGETS = { tracking: 20, baseline: 4 };

/** OpenFOAM takes part when it is given a folder for its cases. */
export function runRace(course: Course, repeats: Plan["repeats"], foamFolder?: string): Race {
  const { tracking, baseline, openFoam } = LINEUPS[course];
  const ladders = tracking.map((entrant) =>
    inSubprocess("trackingLadder", course, entrant, { budget: BUDGETS.tracking, repeats })
  );
  if (baseline && course !== "diamond") {
    const plan = { budget: BUDGETS.baseline, repeats };
    ladders.push(inSubprocess("capturingLadder", course, baseline, plan));
  }
  if (openFoam && foamFolder !== undefined) {
    ladders.push(foamLadder(course as "sod" | "diamond", openFoam, foamFolder));
  }
  return { case: course, measures: MEASURES[course], ladders };
}
