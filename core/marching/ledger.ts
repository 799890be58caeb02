/** What a march keeps of its slabs in order to judge itself, with no exact answer to hand. */
import { addScaled, largest } from "../linalg/vector.ts";
import { elementCentre } from "../mesh/geometry.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Diagnostic, TrackingResult } from "../tracking/result.ts";
import type { Assessment } from "./assess.ts";
import { totals } from "./cell_values.ts";
import type { Setting } from "./setting.ts";
import { meshAt, type Slab, valuesAt } from "./slab/slab.ts";
import type { SolvedSlab } from "./slab/solve_slab.ts";
import type { FaceFinding } from "./survey.ts";

const OVER_TIME = "in the last slab, or on average over time";
const CRITERIA = {
  "time reached": {
    description: "The share of the time that the march did not cover",
    limit: 0,
    advice: "The solution is kept up to that time.",
  },
  "residual": {
    description: "Largest ‖r‖ of a slab",
    limit: 1e-8,
    advice: "A slab's equations are not solved.",
  },
  "conservation": {
    description: "Change of the totals, less what the boundary and sources gave, over their size",
    limit: 1e-6,
    advice: "Something was lost between two slabs.",
  },
  "lost jump": {
    description: "Whether a jump or a narrow peak in the plane got no front, or a front was let go",
    limit: 0,
    advice: "It is captured from there on, over a few cells. A finer mesh makes it narrower.",
  },
  "Rankine-Hugoniot": {
    description: `Largest jump in flux across a face, ${OVER_TIME}`,
    limit: 0.02,
    advice: "A jump is captured, not tracked. A finer mesh makes it narrower.",
  },
  "entropy": {
    description: `Strongest expansion jump on a face, ${OVER_TIME}`,
    limit: 0.03,
    advice: "An expansion stands as a jump, where it should be a fan.",
  },
  "untracked jump": {
    description: `Largest part of degree p in a cell, over the tolerance, ${OVER_TIME}`,
    limit: 10,
    advice: "A jump or a steep wave crosses a cell. Refine the mesh.",
  },
};
type Criterion = keyof typeof CRITERIA;
type Flaw = "Rankine-Hugoniot" | "entropy" | "untracked jump";

interface Reading {
  value: number;
  where?: number[];
}

/** Plain data. */
export interface Ledger {
  /** The totals of the scaled variables that the domain should now hold. */
  expected: number[];
  residual: number;
  /** Each flaw in the last slab, its integral over time, and the slab's reading that added most to that. */
  flaws: Partial<Record<Flaw, { last: Reading; integral: number; most: Reading }>>;
}

export function openLedger(setting: Setting, mesh: Mesh, values: Float64Array): Ledger {
  return { expected: totals(setting, mesh, values)[0], residual: 0, flaws: {} };
}

export function enterSlab(
  ledger: Ledger,
  { slab, gain, residual }: SolvedSlab,
  faces: FaceFinding[],
  { inSpace }: Assessment,
): void {
  addScaled(ledger.expected, 1, gain);
  ledger.residual = Math.max(ledger.residual, residual);
  const worstFace = (key: "defect" | "expansion"): Reading =>
    faces.reduce<Reading>(
      (worst, face) => face[key] > worst.value ? { value: face[key], where: face.point } : worst,
      { value: 0 },
    );
  const value = largest(inSpace), cell = Math.max(0, inSpace.indexOf(value));
  const readings: [Flaw, Reading][] = [
    ["Rankine-Hugoniot", worstFace("defect")],
    ["entropy", worstFace("expansion")],
    ["untracked jump", { value, where: [...elementCentre(slab.mesh, cell), slab.time] }],
  ];
  for (const [flaw, last] of readings) {
    const { integral = 0, most = { value: 0 } } = ledger.flaws[flaw] ?? {};
    const added = { ...last, value: last.value * slab.duration };
    ledger.flaws[flaw] = {
      last,
      integral: integral + added.value,
      most: added.value > most.value ? added : most,
    };
  }
}

/** The relative gap between the totals at a slab's top and those expected. */
function imbalance(setting: Setting, { expected }: Ledger, slab: Slab): number {
  const [signed, unsigned] = totals(setting, meshAt(slab, 1), valuesAt(slab, 1));
  const size = Math.max(largest(unsigned), 1e-3 * setting.measure);
  return largest(signed.map((total, k) => Math.abs(total - expected[k]))) / size;
}

/** Where and why a march gave up. */
export interface Stop {
  cause: string;
  where: number[];
  /** The law has broken down, and no slab was tried. */
  isOfLaw?: boolean;
}

export function judgeMarch(
  setting: Setting,
  ledger: Ledger,
  last: Slab | undefined,
  { stop, lost }: { stop?: Stop; lost?: number[] },
): Pick<TrackingResult, "status" | "diagnostics"> {
  const { start, end } = setting, reached = stop ? stop.where.at(-1)! : end;
  const diagnostic = (name: Criterion, { value, where }: Reading): Diagnostic => ({
    name,
    ...CRITERIA[name],
    value,
    passed: value <= CRITERIA[name].limit,
    ...where && { where },
  });
  const covered = diagnostic("time reached", {
    value: (end - reached) / (end - start),
    where: stop?.where,
  });
  if (stop) {
    const cause = stop.isOfLaw ? stop.cause : `${stop.cause} however short the slab`;
    covered.advice = `It stopped at t = ${
      Number(reached.toPrecision(6))
    }, because ${cause}. ${covered.advice}`;
  }
  const solved = [covered, diagnostic("residual", { value: ledger.residual })];
  const tracked = [
    diagnostic("conservation", { value: last ? imbalance(setting, ledger, last) : 0 }),
    ...lost ? [diagnostic("lost jump", { value: 1, where: lost })] : [],
    ...Object.entries(ledger.flaws).map(([flaw, { last, integral, most }]) => {
      const mean = { ...most, value: integral / (reached - start) };
      return diagnostic(flaw as Flaw, last.value >= mean.value ? last : mean);
    }),
  ];
  const pass = (some: Diagnostic[]): boolean => some.every(({ passed }) => passed);
  const status = !pass(solved) ? "unconverged" : pass(tracked) ? "converged" : "untracked";
  return { status, diagnostics: [...solved, ...tracked] };
}
