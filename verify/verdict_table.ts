/** Checks and rates as plain text, for a terminal. */
import { type Weighing, WEIGHING_COLUMNS, weighingRow } from "./additions/weigh.ts";
import { short } from "./number_text.ts";
import type { Check, OutcomeStudy, Rate } from "../run/records/record.ts";

const VERDICTS = { passed: "pass", failed: "FAIL", skipped: "skip" };

export function aligned(rows: string[][]): string {
  const cells = rows.map((row) => row.map((cell) => cell.replace(/\p{Cc}/gu, " ")));
  const widths = cells[0].map((_, k) => Math.max(...cells.map((row) => row[k].length)));
  return cells.map((row) => row.map((cell, k) => cell.padEnd(widths[k])).join("  ").trimEnd())
    .join("\n");
}

export function verdictTable(checks: Check[]): string {
  const rows = checks.map(({ status, case: name, name: title, value, exact, ...check }) => {
    const figure = (x?: number): string =>
      x === undefined
        ? ""
        : Number.isInteger(x)
        ? String(x)
        : short(x, exact === undefined ? 3 : 7);
    const notes = [check.reason, check.paper && `paper: ${check.paper}`].filter(Boolean).join("; ");
    return [VERDICTS[status], name, title, figure(value), figure(exact), check.tolerance, notes];
  });
  return aligned([["", "case", "check", "ours", "exact", "tolerance", "notes"], ...rows]);
}

export function ratesTable(rates: Rate[]): string {
  const rows = rates.map(({ family, settings, right, total, interval }) => {
    const [low, high] = interval.map((bound) => Math.round(100 * bound));
    return [family, settings, `${right} of ${total}`, `${low}% to ${high}%`];
  });
  return aligned([["family", "settings", "right", "95% interval"], ...rows]);
}

export function weighingsTable(weighings: Weighing[]): string {
  return aligned([WEIGHING_COLUMNS, ...weighings.map(weighingRow)]);
}

export function outcomesTable({ title, rows }: OutcomeStudy): string {
  const cells = rows.map((row) => [
    row.case,
    row.variant,
    row.status,
    String(row.iterations),
    short(row.enrichedResidual),
    `${row.checksPassed} of ${row.checksTotal}`,
  ]);
  return aligned([[title, "", "status", "iterations", "‖R‖", "checks met"], ...cells]);
}
