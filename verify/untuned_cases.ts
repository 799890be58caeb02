/** The claim that the default strategy needs no tuning, as a check on a whole paper suite. */
import { type Check, experimentIds, missingShards, type RunRecord } from "../run/records/record.ts";

export const PAPER_CASES = [
  "advec-planar",
  "advec-trig",
  "iburg-acc",
  "iburg-form",
  "nozzle",
  "sod",
  "diamond",
  "scramjet",
  "sphere",
];
const REQUIRED = 7;

/** The paper solves the scramjet on two meshes, and both must meet their gates. */
const FURTHER_MESHES: Record<string, string[]> = { scramjet: ["scramjet-fine"] };

/** A case with a `solver` section of its own counts against the claim, however it fares. */
function meetsGatesUntuned(record: RunRecord, name: string): boolean {
  // Ladders in the paper's way are experiments, which meet no gate.
  const { solves, checks } = record, experiments = experimentIds(record);
  const own = solves.filter(({ id }) => id === name || id.startsWith(`${name}/ladder`))
    .filter(({ id }) => !experiments.has(id));
  return own.every(({ manifest }) => Object.keys(manifest.solver ?? {}).length === 0) &&
    checks.every((check) => check.case !== name || check.status !== "failed");
}

/** Nothing, unless the record holds the paper suite's checks of all nine cases. */
export function untunedCasesCheck(record: RunRecord): Check[] {
  const present = new Set(record.checks.map((check) => check.case));
  if (record.suite !== "paper" || missingShards(record).length > 0) return [];
  if (!PAPER_CASES.every((name) => present.has(name))) return [];
  const others = PAPER_CASES.filter((name) =>
    ![name, ...FURTHER_MESHES[name] ?? []].every((mesh) => meetsGatesUntuned(record, mesh))
  );
  const value = PAPER_CASES.length - others.length;
  return [{
    case: "suite",
    name: "the paper's cases that meet their gates with no solver section",
    status: value >= REQUIRED ? "passed" : "failed",
    paper: "parameters set for each case",
    value,
    tolerance: `≥ ${REQUIRED} of ${PAPER_CASES.length}`,
    reason: others.length > 0 ? `not ${others.join(", ")}` : undefined,
    summary: true,
  }];
}
