/** The paper's published figures beside ours, from a record of the paper suite. */
import type { RunRecord } from "../run/records/record.ts";
import published from "./paper_runs.json" with { type: "json" };
import type { ReproductionRow } from "./reproduction/finding.ts";
import { orderRows, pointRows } from "./reproduction/ladders.ts";
import { runRows } from "./reproduction/runs.ts";

function inPaperOrder(rows: ReproductionRow[]): ReproductionRow[] {
  const order = published.runs.map((run) => run.case);
  return rows.sort((a, b) => order.indexOf(a.case) - order.indexOf(b.case));
}

/** The figures of single solves, and the orders. Empty unless the record is of the paper suite. */
export function reproductionRows(record: RunRecord): ReproductionRow[] {
  return record.suite === "paper" ? inPaperOrder([...runRows(record), ...orderRows(record)]) : [];
}

/** The same for each point of the paper's convergence plots. */
export function plotRows(record: RunRecord): ReproductionRow[] {
  return record.suite === "paper" ? inPaperOrder(pointRows(record)) : [];
}
