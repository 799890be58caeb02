/** A section for each case: its pictured solves, its convergence, and the rest of its solves. */
import type { RunRecord, SolveRecord } from "../../verify/record.ts";
import type { Block, Section, TableBlock } from "../blocks.ts";
import { allChecks, counted, experimentIds, worstTone } from "../verdict.ts";
import { convergenceChart, convergenceTable } from "./convergence.ts";
import { fieldFigure, parameterChart, residualChart, sliceChart } from "./solve_figures.ts";
import {
  decisionsTable,
  diagnosticsTable,
  solveFacts,
  solvesTable,
  troubleNotice,
  wallForcesTable,
  workFacts,
} from "./solve_tables.ts";

/** Characters that all the fields of a report may take, which keeps the whole under 15 MB. */
const PICTURE_BUDGET = 9_000_000;

function filled(...tables: TableBlock[]): TableBlock[] {
  return tables.filter(({ rows }) => rows.length > 0);
}

function folded(summary: string, blocks: Block[], open = false): Block[] {
  return blocks.length > 0 ? [{ type: "details", summary, open, blocks }] : [];
}

/** `alone` unfolds the details, for a report that has no other solve to show. */
function solveBlocks(solve: SolveRecord, budget: number, alone: boolean): Block[] {
  const passed = solve.diagnostics.filter((diagnostic) => diagnostic.passed).length;
  return [
    solveFacts(solve),
    ...troubleNotice(solve),
    ...solve.solution ? [fieldFigure(solve, solve.solution, budget)] : [],
    ...(solve.slices ?? []).map(sliceChart),
    ...residualChart(solve),
    ...filled(wallForcesTable(solve)),
    ...folded(
      `Diagnostics: ${passed} of ${solve.diagnostics.length} pass`,
      filled(diagnosticsTable(solve)),
      alone,
    ),
    ...folded(
      `Strategy and work: ${counted(solve.decisions.length, "decision")}`,
      [...filled(decisionsTable(solve)), ...workFacts(solve), ...parameterChart(solve)],
    ),
    ...folded("Manifest, as solved", [{
      type: "code",
      text: JSON.stringify(solve.manifest, null, 2),
    }]),
  ];
}

/** Shares the budget by the square root of size: large solves get more room, but fewer frames. */
function pictureBudget(solves: SolveRecord[]): (solve: SolveRecord) => number {
  const weight = ({ solution }: SolveRecord): number => Math.sqrt(solution?.values.length ?? 0);
  const total = solves.reduce((sum, solve) => sum + weight(solve), 0);
  return (solve) => PICTURE_BUDGET * weight(solve) / total;
}

export function caseSections(record: RunRecord): Section[] {
  const alone = record.solves.length === 1, experiments = experimentIds(record);
  const isShown = (solve: SolveRecord): boolean =>
    alone || Boolean(solve.solution || solve.slices?.length);
  const solves = record.solves.filter((solve) => isShown(solve) || !experiments.has(solve.id));
  const studies = record.studies.filter((study) => study.type === "convergence");
  const budget = pictureBudget(solves), checks = allChecks(record);

  return [...new Set([...solves, ...studies].map((item) => item.case))].map((name) => {
    const own = solves.filter((solve) => solve.case === name), shown = own.filter(isShown);
    const ladders = studies.filter((study) => study.case === name);
    const heading = (text: string, wanted: boolean): Block[] =>
      wanted ? [{ type: "heading", text }] : [];
    const title = own[0]?.manifest.title;
    return {
      title: name,
      subtitle: typeof title === "string" ? title : undefined,
      tone: worstTone(checks.filter((check) => check.case === name)),
      blocks: [
        ...shown.flatMap((solve) => [
          ...heading(solve.id, shown.length > 1),
          ...solveBlocks(solve, budget(solve), alone),
        ]),
        ...heading("Convergence", ladders.length > 0 && shown.length > 0),
        ...ladders.map(convergenceChart),
        ...folded("Errors and orders", ladders.map(convergenceTable), shown.length === 0),
        ...folded(
          `All solves: ${own.length}`,
          own.length > shown.length ? [solvesTable(own)] : [],
          shown.length === 0,
        ),
      ],
    };
  });
}
