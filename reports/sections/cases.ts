/** A section for each case: its pictured solves, its convergence, and the rest of its solves. */
import {
  type ConvergenceStudy,
  experimentIds,
  type RunRecord,
  type SolveRecord,
} from "../../run/records/record.ts";
import type { Block, FieldBlock, Section } from "../blocks.ts";
import { allChecks, worstTone } from "../verdict.ts";
import { convergenceChart, convergenceTable } from "./convergence.ts";
import { fieldFigure, furtherFigures } from "./field_block.ts";
import { folded, solveBlocks } from "./solve_blocks.ts";
import { solveHeading, solvesTable } from "./solve_tables.ts";

/** Characters that all the fields of a report may take, which keeps the whole under 15 MB. */
const PICTURE_BUDGET = 10_000_000;

function isPictured({ solution, slices }: SolveRecord): boolean {
  return Boolean(solution || slices?.length);
}

/**
 * Shares the budget by the square root of size, so that large solves get more room but fewer
 * frames. The smallest go first, and pass on what they do not use.
 */
function fieldFigures(solves: SolveRecord[]): Map<SolveRecord, FieldBlock> {
  const weight = ({ solution }: SolveRecord): number => Math.sqrt(solution!.values.length);
  const pictured = solves.filter((solve) => solve.solution).sort((a, b) => weight(a) - weight(b));
  let budget = PICTURE_BUDGET;
  return new Map(pictured.map((solve, k) => {
    const waiting = pictured.slice(k).reduce((sum, other) => sum + weight(other), 0);
    const figure = fieldFigure(solve, solve.solution!, budget * weight(solve) / waiting);
    budget -= figure.packed.length;
    return [solve, figure];
  }));
}

function heading(text: string, wanted: boolean): Block[] {
  return wanted ? [{ type: "heading", text }] : [];
}

/** What the sections of a record's cases share. */
interface Context {
  record: RunRecord;
  fields: Map<SolveRecord, FieldBlock>;
  /** The problem of each robustness run, by the id of its solve. */
  trials: Map<string, string>;
}

function caseBlocks(solves: SolveRecord[], ladders: ConvergenceStudy[], context: Context): Block[] {
  const { record, fields, trials } = context, alone = record.solves.length === 1;
  const shown = solves.filter((solve) => alone || isPictured(solve));
  const rest = solves.length > shown.length ? [solvesTable(solves)] : [];
  return [
    ...shown.flatMap((solve) => {
      const field = fields.get(solve);
      const blocks = solveBlocks(solve, field ? [field, ...furtherFigures(solve)] : [], alone);
      return trials.has(solve.id)
        ? folded(`${solve.id}: ${trials.get(solve.id)}`, blocks)
        : [...heading(solveHeading(solve), shown.length > 1), ...blocks];
    }),
    ...heading("Convergence", ladders.length > 0 && shown.length > 0),
    ...ladders.map(convergenceChart),
    ...folded("Errors and orders", ladders.map(convergenceTable)),
    ...folded(`All solves: ${solves.length}`, rest, shown.length === 0),
  ];
}

export function caseSections(record: RunRecord): Section[] {
  const experiments = experimentIds(record), checks = allChecks(record);
  const solves = record.solves.filter((solve) => isPictured(solve) || !experiments.has(solve.id));
  const studies = record.studies.filter((study) => study.type === "convergence");
  const runs = record.rates.flatMap((rate) => rate.runs);
  const trials = new Map(runs.map(({ id, description }) => [id, description]));
  const context = { record, trials, fields: fieldFigures(solves) };

  return [...new Set([...solves, ...studies].map((item) => item.case))].map((name) => {
    const own = (item: { case: string }): boolean => item.case === name;
    const title = solves.find((solve) => own(solve) && !trials.has(solve.id))?.manifest.title;
    return {
      title: name,
      subtitle: typeof title === "string" && title !== record.title ? title : undefined,
      tone: worstTone(checks.filter(own)),
      blocks: caseBlocks(solves.filter(own), studies.filter(own), context),
    };
  });
}
