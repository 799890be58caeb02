/** The bench's tables, which the report, the terminal and figures.md all show. */
import { type BenchResults, type CaseCost, COUNT_LABELS, type Race } from "../../bench/results.ts";
import { summarise } from "../../bench/statistics.ts";
import { short } from "../../verify/number_text.ts";
import type { Cell, RichCell, TableBlock } from "../blocks.ts";

/** Brackets hold the 95% interval of a median, or under six samples their range. */
function timeCell(samples: number[]): RichCell | undefined {
  if (samples.length === 0) return undefined;
  const { median, low, high } = summarise(samples);
  const spread = samples.length > 1 ? ` (${short(low)} to ${short(high)})` : "";
  return { text: short(median) + spread, value: median };
}

function table(title: string, caption: string, columns: string[], rows: Cell[][]): TableBlock[] {
  return rows.length > 0 ? [{ type: "table", title, caption, columns, rows }] : [];
}

const INTERVALS = "Times are medians; brackets hold the 95% interval, or under six runs the range.";

function phaseTable(cases: CaseCost[]): TableBlock[] {
  const phases = [...new Set(cases.flatMap(({ phaseSeconds }) => Object.keys(phaseSeconds)))];
  const rows = cases.map((cost) => [cost.name, ...phases.map((phase) => cost.phaseSeconds[phase])]);
  const columns = ["Case", ...phases];
  return table("Time by phase", "Median wall-clock seconds.", columns, phases.length ? rows : []);
}

export function costTables({ cases, timings }: BenchResults): TableBlock[] {
  return [
    ...table(
      "Time and memory",
      `${INTERVALS} Memory is the peak of a fresh process.`,
      ["Case", "Status", "Elements", "CPU seconds", "Runs", "Peak MB"],
      cases.map(({ name, status, elements, seconds, peakBytes }) => [
        name,
        status,
        elements,
        timeCell(seconds),
        seconds.length,
        Math.round(peakBytes / 1e6),
      ]),
    ),
    ...table(
      "Counts",
      "Iterations and other work. They repeat exactly.",
      ["Case", ...Object.values(COUNT_LABELS)],
      cases.map(({ name, counts }) => [name, ...Object.keys(COUNT_LABELS).map((k) => counts[k])]),
    ),
    ...phaseTable(cases),
    ...table(
      "Kernels and iterations",
      INTERVALS,
      ["Work", "CPU seconds", "Runs", "Notes"],
      timings.map(({ name, seconds, note }) => [name, timeCell(seconds), seconds.length, note]),
    ),
  ];
}

export function raceTable(race: Race): TableBlock[] {
  return table(
    `Race on ${race.case}`,
    INTERVALS,
    ["Method", "Unknowns", ...race.measures, "CPU seconds"],
    race.ladders.flatMap(({ label, rungs }) =>
      rungs.map(({ unknowns, errors, seconds, converged }) => [
        converged ? label : `${label} (not converged)`,
        unknowns,
        ...errors,
        timeCell(seconds),
      ])
    ),
  );
}
