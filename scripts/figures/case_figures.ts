/** What the records say of each case: its own solve, and the checks that give its error. */
import { ROUTINE } from "../../reports/sections/checks.ts";
import type { Check, RunRecord, SolveRecord, Study } from "../../run/records/record.ts";
import { short } from "../../verify/number_text.ts";

export interface CaseRun {
  solve: SolveRecord;
  /** Those of its checks that measure an error, the most telling first, and any that failed. */
  checks: Check[];
}

/** The measures that say most of a whole solution. */
const MOST_TELLING = [/^(lift|drag)/, /L1 error|largest error/, /^stagnation/, /enthalpy/];
/** Checks that count things or bound them, and measure no error. */
const NO_ERROR = /tracked share|iterations|pieces of|edges of|number of|estimate/;

/** The fullest record that each suite has. */
export function suiteRecord(records: RunRecord[], suite: string): RunRecord | undefined {
  return records.filter((record) => record.suite === suite)
    .sort((a, b) => b.checks.length - a.checks.length)[0];
}

/** `names` are suites or cases. Undefined unless the records hold them all. */
export function caseRuns(records: RunRecord[], names: string[]): CaseRun[] | undefined {
  const fullestFirst = records.toSorted((a, b) => b.checks.length - a.checks.length);
  const runs = names.map((name) => {
    const suite = suiteRecord(records, name);
    if (suite) return runsOf(suite);
    return fullestFirst.flatMap(runsOf).filter(({ solve }) => solve.case === name).slice(0, 1);
  });
  return runs.every((found) => found.length > 0) ? runs.flat() : undefined;
}

/** The errors that a ladder of solves measured on this one, where it is the ladder's first level. */
function ladderErrors(solve: SolveRecord, studies: Study[]): Check[] {
  const label = `p = ${solve.solution?.degree}`;
  return studies.flatMap((study) =>
    study.type !== "convergence" || study.case !== solve.case || study.repeats ? [] : study.series
      .filter((series) => series.label === label)
      .flatMap(({ points }) => points.filter(({ elements }) => elements === solve.elements.final))
      .map(({ error }): Check => ({
        case: solve.case,
        name: study.title,
        status: "passed",
        value: error,
        tolerance: "",
      }))
  );
}

function runsOf({ solves, checks, rates, studies }: RunRecord): CaseRun[] {
  const rank = ({ name, status }: Check): number => {
    const place = MOST_TELLING.findIndex((pattern) => pattern.test(name));
    return status === "failed" ? -1 : place < 0 ? MOST_TELLING.length : place;
  };
  const own = rates.length > 0 ? [] : solves.filter((solve) => solve.id === solve.case);
  return own.map((solve) => ({
    solve,
    checks: checks.filter(({ solve: id, name, value, status }) =>
      id === solve.id && value !== undefined &&
      (status === "failed" || !ROUTINE.test(name) && !NO_ERROR.test(name))
    ).concat(ladderErrors(solve, studies)).sort((a, b) => rank(a) - rank(b))
      .filter(({ name }, k, all) => all.findIndex((other) => other.name === name) === k),
  }));
}

/** Such as "drag on diamond off by 6.5e-4%". */
export function errorText({ name, value, exact, tolerance, status }: Check): string {
  const isRelative = tolerance.endsWith("%");
  const miss = Math.abs(isRelative ? 100 * (value! / exact! - 1) : value! - exact!);
  const figure = exact === undefined
    ? short(value!, 2)
    : `off by ${short(miss, 2)}${isRelative ? "%" : ""}`;
  return `${name}: ${figure}${status === "failed" ? ` (fails ${tolerance})` : ""}`;
}

export function countText(count: number): string {
  return count.toLocaleString("en");
}
