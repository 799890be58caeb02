/** A section for each case: its pictured solves, its convergence, and the rest of its solves. */
import type { RunRecord, SolveRecord } from "../../verify/record.ts";
import type { Block, FieldBlock, Section, TableBlock } from "../blocks.ts";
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
const PICTURE_BUDGET = 11_000_000;

function filled(...tables: TableBlock[]): TableBlock[] {
  return tables.filter(({ rows }) => rows.length > 0);
}

function folded(summary: string, blocks: Block[], open = false): Block[] {
  return blocks.length > 0 ? [{ type: "details", summary, open, blocks }] : [];
}

/** `alone` unfolds the details, for a report that has no other solve to show. */
function solveBlocks(solve: SolveRecord, field: FieldBlock | undefined, alone: boolean): Block[] {
  const passed = solve.diagnostics.filter((diagnostic) => diagnostic.passed).length;
  return [
    solveFacts(solve),
    ...troubleNotice(solve),
    ...field ? [field] : [],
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

export function caseSections(record: RunRecord): Section[] {
  const alone = record.solves.length === 1, experiments = experimentIds(record);
  const isShown = (solve: SolveRecord): boolean =>
    alone || Boolean(solve.solution || solve.slices?.length);
  const solves = record.solves.filter((solve) => isShown(solve) || !experiments.has(solve.id));
  const studies = record.studies.filter((study) => study.type === "convergence");
  const fields = fieldFigures(solves), checks = allChecks(record);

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
          ...solveBlocks(solve, fields.get(solve), alone),
        ]),
        ...heading("Convergence", ladders.length > 0 && shown.length > 0),
        ...ladders.map(convergenceChart),
        ...folded("Errors and orders", ladders.map(convergenceTable)),
        ...folded(
          `All solves: ${own.length}`,
          own.length > shown.length ? [solvesTable(own)] : [],
          shown.length === 0,
        ),
      ],
    };
  });
}
