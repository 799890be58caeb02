/** The tables of figures that the docs can ask for, by name. */
import { benchResultsSchema, machineKey } from "../../bench/results.ts";
import { benchMarkdownTables } from "../../reports/bench_text.ts";
import { markdownTable } from "../../reports/markdown.ts";
import { ROUTINE } from "../../reports/sections/checks.ts";
import { allChecks, checkFigures, verdict } from "../../reports/verdict.ts";
import { intervalText } from "../../reports/wording.ts";
import type { Check, RunRecord } from "../../run/records/record.ts";
import { weighAdditions, WEIGHING_COLUMNS, weighingRow } from "../../verify/additions/weigh.ts";
import { fittedOrder } from "../../verify/convergence.ts";
import { short } from "../../verify/number_text.ts";
import { reproductionRows } from "../../verify/reproduction.ts";
import type { Finding } from "../../verify/reproduction/finding.ts";
import { filterCounts } from "../../verify/robustness/plan.ts";
import { caseRuns, countText, errorText, suiteRecord } from "./case_figures.ts";

/** Markdown, from the words that follow the table's name; undefined if the records lack its data. */
export type Table = (records: RunRecord[], words: string[]) => string | undefined;

const FIGURES_PER_CASE = 4;
/** A check passes narrowly when it has used this share of its tolerance. */
const NARROW = { atMost: 0.8, atLeast: 0.95 };

/** A table of one suite, which the first word names. */
function ofSuite(make: (record: RunRecord, words: string[]) => string | undefined): Table {
  return (records, [suite, ...words]) => {
    const record = suiteRecord(records, suite);
    return record && make(record, words);
  };
}

export const TABLES: Record<string, Table> = {
  verdict: ofSuite(verdictText),
  cases: (records, names) => casesTable(records, names, FIGURES_PER_CASE),
  headline: (records, names) => casesTable(records, names, 1),
  orders: ofSuite(ordersTable),
  margins: ofSuite(marginsTable),
  experiments: ofSuite(experimentsTable),
  reproduction: ofSuite(reproductionTable),
  rates: ofSuite(ratesTable),
  filters: ofSuite(filtersTable),
  weights: ofSuite((record) =>
    markdownTable(WEIGHING_COLUMNS, weighAdditions(record).map(weighingRow))
  ),
  bench: benchTable,
};

function checksTable(checks: Check[]): string {
  return markdownTable(
    ["Case", "Check", "Ours", "Exact", "Tolerance"],
    checks.map((check) => {
      const { ours, exact } = checkFigures(check), why = check.status === "failed" && check.reason;
      return [
        check.case,
        why ? `${check.name} (${why})` : check.name,
        ours,
        exact,
        check.tolerance,
      ];
    }),
  );
}

function verdictText(record: RunRecord): string {
  const { version, deno, machine: { arch, os } } = record.environment;
  const seed = record.seed === undefined ? "" : ` --seed ${record.seed}`;
  return [
    `${verdict(record).headline} in \`deno task verify --suite ${record.suite}${seed}\`, with ` +
    `shocktrack ${version} on Deno ${deno} (${os}, ${arch}).`,
    checksTable(allChecks(record).filter(({ status }) => status === "failed")),
  ].filter(Boolean).join("\n\n");
}

function casesTable(records: RunRecord[], names: string[], figures: number): string | undefined {
  const rows = caseRuns(records, names)?.map(({ solve, checks }) => [
    solve.status === "converged" ? solve.case : `${solve.case} (${solve.status})`,
    countText(solve.elements.initial),
    countText(solve.elements.final),
    checks.slice(0, figures).map(errorText).join("; "),
  ]);
  return rows && markdownTable(["Case", "Starting elements", "Final elements", "Figures"], rows);
}

function ordersTable({ studies }: RunRecord): string {
  const order = (value?: number): string => value?.toFixed(2) ?? "";
  const rows = studies.flatMap((study) =>
    study.type !== "convergence" || study.repeats
      ? []
      : study.series.map(({ label, points, paper, fittedOrder: ours }) => {
        const { error, elements } = points.reduce((finest, point) =>
          point.h < finest.h ? point : finest
        );
        const finest = `${short(error, 2)}${elements ? ` on ${countText(elements)}` : ""}`;
        return [study.case, study.title, label, order(ours), order(fittedOrder(paper)), finest];
      })
  );
  return markdownTable(["Case", "Error", "Degree", "Order", "Paper", "Finest mesh"], rows);
}

function isNarrow({ name, status, value, exact = NaN, tolerance }: Check): boolean {
  const [, sign, figure, percent] = tolerance.match(/^([≤≥±]) ([-+.\de]+)(%?)$/) ?? [];
  if (status !== "passed" || value === undefined || ROUTINE.test(name)) return false;
  if (sign === "≥") return Number(figure) / value > NARROW.atLeast;
  const used = sign === "≤" ? value : Math.abs(percent ? 100 * (value / exact - 1) : value - exact);
  return used / Number(figure) > NARROW.atMost;
}

function marginsTable({ checks }: RunRecord): string {
  return checksTable(checks.filter(isNarrow)) || "None.";
}

function experimentsTable({ studies }: RunRecord, [id]: string[]): string | undefined {
  const study = studies.find((study) => study.id === id);
  if (study?.type !== "outcomes") return undefined;
  return markdownTable(
    ["Case", "Variant", "Status", "Steps", "Final elements", "Checks passed"],
    study.rows.map((row) => [
      row.case,
      row.variant,
      row.status,
      String(row.iterations),
      countText(row.elements),
      `${row.checksPassed} of ${row.checksTotal}`,
    ]),
  );
}

function reproductionTable(record: RunRecord): string {
  const text = ({ ours, verdict, why }: Finding): string =>
    verdict === "not measured" ? verdict : `${ours}: ${verdict}${why ? ` (${why})` : ""}`;
  const rows = reproductionRows(record).map((row) => [
    `${row.case}, ${row.degree}`,
    row.figure,
    row.paper,
    text(row.paperWay),
    text(row.defaults),
  ]);
  return markdownTable(["Case", "Figure", "Paper", "The paper's way", "Defaults"], rows);
}

function ratesTable({ rates, solves }: RunRecord): string {
  const rows = rates.map(({ family, settings, right, total, interval, runs }) => {
    const own = solves.filter((solve) => runs.some(({ id }) => id === solve.id));
    const [starting, final] = (["initial", "final"] as const).map((stage) => {
      const counts = own.map(({ elements }) => elements[stage]);
      return own.length > 0 ? `${Math.min(...counts)} to ${Math.max(...counts)}` : "";
    });
    return [family, settings, `${right} of ${total}`, intervalText(interval), starting, final];
  });
  const columns = [
    "Family",
    "Settings",
    "Right",
    "95% interval",
    "Starting elements",
    "Final elements",
  ];
  return markdownTable(columns, rows);
}

function filtersTable({ seed }: RunRecord): string {
  const rows = filterCounts(seed!).map(({ family, rule, tried, dropped }) => [
    family,
    rule,
    `${dropped} of ${tried}`,
    `${Math.round(100 * dropped / tried)}%`,
  ]);
  return markdownTable(["Family", "A draw is kept if", "Dropped", "Share"], rows);
}

/**
 * The words are a table's title in figures.md, and after "of" any benchmarks to keep, which must all
 * have rows. Several records' rows are joined, and the machines that gave them are named.
 */
function benchTable(records: RunRecord[], words: string[]): string | undefined {
  const [title, names] = words.join(" ").split(" of ");
  const rows = records.filter(({ bench }) => bench).flatMap((record) => {
    const tables = benchMarkdownTables({
      ...record,
      bench: benchResultsSchema.parse(record.bench),
    });
    const lines = tables.get(title)?.trim().split("\n") ?? [];
    const header = lines.slice(0, 2), machine = machineKey(record.environment);
    return lines.slice(2).map((line) => ({ line, header, machine }));
  });
  const groups =
    names?.split(" ").map((name) => rows.filter(({ line }) => line.startsWith(`| ${name} `))) ??
      [rows];
  if (groups.some(({ length }) => length === 0)) return undefined;
  const chosen = groups.flat(), machines = new Set(chosen.map(({ machine }) => machine));
  const table = [...chosen[0].header, ...chosen.map(({ line }) => line)].join("\n");
  return `${table}\n\nMeasured on ${[...machines].join("; and on ")}.`;
}
