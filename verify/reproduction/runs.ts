/** The figures that the paper gives for single solves, beside ours. */
import type { Check, RunRecord, SolveRecord } from "../../run/records/record.ts";
import { short } from "../number_text.ts";
import published from "../paper_runs.json" with { type: "json" };
import {
  compared,
  type Finding,
  notMeasured,
  type ReproductionRow,
  SAME,
  unless,
} from "./finding.ts";

type PublishedRun = typeof published.runs[number];

/** One of our solves, with the checks of its case. */
interface Run {
  solve: SolveRecord;
  checks: Check[];
  /** Why it failed, where an experiment of an earlier release kept only that. */
  note?: string;
}

/** A figure that the paper may give for a run. */
interface Figure {
  key: Exclude<keyof PublishedRun, "case" | "p">;
  name: string;
  judge(run: Run, paper: number): Finding;
}

const FIGURES: Figure[] = [
  {
    key: "elements",
    name: "final elements",
    judge: ({ solve }, paper) => compared(solve.elements.final, paper, SAME.count),
  },
  {
    key: "steps",
    name: "SQP steps",
    judge: ({ solve }, paper) => compared(solve.counts.sqpIterations, paper, SAME.count),
  },
  {
    key: "trackedBy",
    name: "tracked by step",
    judge: ({ solve: { trackedBy } }, paper) =>
      trackedBy === undefined
        ? notMeasured("the record has no step from which its jumps stay tracked")
        : compared(trackedBy, paper, SAME.count),
  },
  {
    key: "residual",
    name: "‖r‖",
    judge: ({ solve }, paper) => compared(solve.unscaled.residual, paper, SAME.error),
  },
  {
    key: "enrichedResidual",
    name: "‖R‖",
    judge: ({ solve }, paper) => compared(solve.unscaled.enrichedResidual, paper, SAME.error),
  },
  { key: "stagnationPressure", name: "stagnation pressure", judge: stagnationFinding },
];

/** The two pressures are compared by their errors. */
function stagnationFinding({ checks }: Run, paper: number): Finding {
  const { value, exact } = checks.find(({ name }) => name === "stagnation pressure") ?? {};
  if (!value || !exact) return notMeasured("the record has no such figure");
  const { verdict, why } = compared(Math.abs(value - exact), Math.abs(paper - exact), SAME.error);
  return { ours: value.toPrecision(5), verdict, why: why && `its error is ${why}` };
}

function failureOf({ solve, checks, note }: Run): string | undefined {
  if (solve.status !== "converged") {
    const faults = solve.diagnostics.filter(({ passed }) => !passed).map(({ name }) => name);
    return `${solve.status} after ${solve.counts.sqpIterations} steps: ${faults.join(", ")}`;
  }
  const missed = checks.filter(({ status }) => status === "failed").map(({ name }) => name);
  return missed.length > 0 ? `misses ${missed.join("; ")}` : note;
}

/** The paper's way is a row of the direct-start table; the defaults start from the same mesh. */
function ourRuns({ case: name, p }: PublishedRun, record: RunRecord): (Run | Finding)[] {
  const own = record.solves.filter((solve) => solve.case === name);
  const [{ elements }] = own.filter(({ id }) => id === name).concat(own);
  const alike = own.filter((solve) =>
    Object(solve.manifest.degree).solution === p && solve.elements.initial === elements.initial
  );
  const direct = record.studies
    .flatMap((study) => study.type === "outcomes" && study.id === "direct-start" ? study.rows : [])
    .flatMap(({ solve: id, checks = [], checksPassed, checksTotal, note }) =>
      alike.filter((solve) => solve.id === id)
        .map((solve) => ({ solve, checks, note: checksPassed < checksTotal ? note : undefined }))
    );
  const untuned = alike.filter((solve) => !solve.manifest.solver)
    .map((solve) => ({ solve, checks: record.checks.filter((check) => check.solve === solve.id) }));
  return [direct[0] ?? notMeasured(), untuned[0] ?? notMeasured()];
}

function rowsOf(paper: PublishedRun, record: RunRecord): ReproductionRow[] {
  const runs = ourRuns(paper, record);
  const row = (figure: string, claim: string, judge: (run: Run) => Finding): ReproductionRow => {
    const [paperWay, defaults] = runs.map((run) => "solve" in run ? judge(run) : run);
    return { case: paper.case, degree: `p = ${paper.p}`, figure, paper: claim, paperWay, defaults };
  };
  const tracking = row("shocks tracked", "yes", (run) => {
    const failure = failureOf(run);
    return unless(failure, { ours: failure ? "no" : "yes", verdict: "reproduced" });
  });
  const figures = FIGURES.flatMap(({ key, name, judge }) => {
    const value = paper[key];
    return value === undefined ? [] : row(
      name,
      short(value, 5),
      (run) => unless(failureOf(run) && "the solve fails", judge(run, value)),
    );
  });
  return [tracking, ...figures];
}

export function runRows(record: RunRecord): ReproductionRow[] {
  const cases = new Set(record.solves.map((solve) => solve.case));
  return published.runs.filter((run) => cases.has(run.case)).flatMap((run) => rowsOf(run, record));
}
