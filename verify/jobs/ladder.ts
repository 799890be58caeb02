/** A refinement ladder: the same case on finer and finer meshes. */
import { type LoadedCase, withOverrides } from "../../cases/loader/load_case.ts";
import { refineSolution } from "../../core/dg/refine_solution.ts";
import { ladderFindings, type LadderLevel } from "../ladder_checks.ts";
import type {
  Check,
  ConvergenceStudy,
  OutcomeStudy,
  SolveRecord,
} from "../../run/records/record.ts";
import type { Solved } from "../../run/run_solve.ts";
import { soundness, toCheck } from "../solve_checks.ts";
import { examine } from "./case_solves.ts";
import {
  asSettings,
  attemptSolve,
  type Findings,
  type LadderJob,
  type Log,
  stoppedCheck,
  withoutSolution,
} from "./job.ts";
import { outcomeStudy } from "./outcomes.ts";

/** The case on a uniform box with so many cells a side. */
export function onUniformBox(loaded: LoadedCase, cells: number): LoadedCase {
  const { mesh } = loaded.manifest, axes = "min" in mesh ? mesh.min : [0];
  return withOverrides(loaded, asSettings({ "mesh.cells": axes.map(() => cells) }));
}

/** The paper's κ₀ suits a shock-blind mesh, and would drag a tracked one off its shocks. */
function withLastWeight(loaded: LoadedCase, { history }: Solved): LoadedCase {
  const weight = history.at(-1)?.distortionWeight ?? 0;
  return withOverrides(loaded, asSettings({ "solver.distortion.initial": weight }));
}

export async function runLadder(job: LadderJob, log: Log): Promise<Findings> {
  const levels: LadderLevel[] = [], solves: SolveRecord[] = [], checks: Check[] = [];
  const outcomes: OutcomeStudy[] = [];
  for (const [k, cells] of job.levels.entries()) {
    const isCase = job.standsForCase && k === 0, last = levels.at(-1)?.solved;
    const id = isCase ? job.loaded.manifest.name : `${job.id}/level${k}`;
    const { mesh } = job.loaded.manifest, marches = last?.solution.slabs;
    // A march has no use for a start, so its own mesh is refined.
    const own = marches
      ? withOverrides(job.loaded, [`mesh.refine=${(mesh.refine ?? 0) + k}`])
      : job.loaded;
    const carriesOn = job.paperWay && last && !marches;
    const loaded = cells
      ? onUniformBox(job.loaded, cells)
      : carriesOn
      ? withLastWeight(own, last)
      : own;
    const start = last && !cells && !marches
      ? { solution: refineSolution(last.solution), from: last.id }
      : undefined;
    const watched = k === 0 && !job.paperWay;
    const solved = await attemptSolve(loaded, { id, start, pictures: isCase, watched }, log);
    if (job.paperWay) outcomes.push(levelOutcome(loaded, k, solved));
    if (typeof solved === "string") {
      checks.push(stoppedCheck(loaded, id, solved));
      break;
    }
    const found = isCase
      ? examine(loaded, solved)
      : { solves: [withoutSolution(solved)], checks: [] };
    solves.push(...found.solves);
    checks.push(...found.checks);
    levels.push({
      loaded,
      solved,
      elements: solved.elements[cells || job.loaded.manifest.time ? "initial" : "final"],
    });
  }
  const ladder = levels.length > 0 ? ladderFindings(levels) : { checks: [], studies: [] };
  if (job.paperWay) return { solves, studies: [...ladder.studies.map(inPaperWay), ...outcomes] };
  return { solves, checks: [...checks, ...ladder.checks], studies: ladder.studies };
}

function levelOutcome(loaded: LoadedCase, level: number, solved: Solved | string): OutcomeStudy {
  const { name, degree } = loaded.manifest, variant = `p = ${degree.solution}, level ${level}`;
  const check = (_: LoadedCase, result: Solved): Check[] =>
    soundness(loaded, result).map((measured) => toCheck(name, measured));
  return outcomeStudy("paper-ladders", variant, loaded, solved, check);
}

/** Keeps the study apart from that of the same error by the case's own settings. */
function inPaperWay(study: ConvergenceStudy): ConvergenceStudy {
  const { id, title } = study;
  return { ...study, id: `${id}/paper-way`, title: `${title}, in the paper's way`, repeats: id };
}
