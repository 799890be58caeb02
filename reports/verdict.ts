/** What a record amounts to. The report, the JUnit file and the Markdown summary all agree on it. */
import {
  type Check,
  experimentIds,
  missingShards,
  type RunRecord,
  type SolveRecord,
} from "../run/records/record.ts";
import type { Tone } from "./blocks.ts";
import { formatNumber } from "./client/number_format.ts";
import { counted } from "./wording.ts";

export const CHECK_TONES: Record<Check["status"], Tone> = {
  passed: "pass",
  failed: "fail",
  skipped: "skip",
};

export interface Verdict {
  tone: Tone;
  headline: string;
}

function convergenceCheck(solve: SolveRecord): Check {
  const failed = solve.diagnostics.filter(({ passed }) => !passed).map(({ name }) => name);
  return {
    case: solve.case,
    name: "converged and tracked",
    status: solve.status === "converged" ? "passed" : "failed",
    tolerance: "every diagnostic passes",
    reason: solve.status === "converged" ? undefined : [solve.status, ...failed].join(", "),
    solve: solve.id,
  };
}

/** The record's checks, and one for each solve of a case that has none: that it converged. */
export function allChecks(record: RunRecord): Check[] {
  const experiments = experimentIds(record);
  const checked = new Set(record.checks.map((check) => check.case));
  const unchecked = record.solves.filter((solve) =>
    record.command === "solve" || !checked.has(solve.case) && !experiments.has(solve.id)
  );
  return [...unchecked.map(convergenceCheck), ...record.checks];
}

/** Failed checks, then skipped ones, then passes, each in their own order. */
export function worstFirst(checks: Check[]): Check[] {
  const order = ["failed", "skipped", "passed"];
  return checks.toSorted((a, b) => order.indexOf(a.status) - order.indexOf(b.status));
}

/** The worst of some checks; none if there are none. */
export function worstTone(checks: Check[]): Tone | undefined {
  return CHECK_TONES[worstFirst(checks)[0]?.status];
}

/** A sentence that names the missing shards, if any are. */
export function shardWarning(record: RunRecord): string | undefined {
  const missing = missingShards(record);
  if (missing.length === 0) return;
  const [noun, verb] = missing.length === 1 ? ["Shard", "is"] : ["Shards", "are"];
  return `${noun} ${missing.join(", ")} of ${record.shard!.count} ${verb} missing, ` +
    "so this is only part of the suite.";
}

/** A sentence on the experiments that did not converge, which a passing verdict would hide. */
export function experimentsNote({ studies }: RunRecord): string | undefined {
  const tables = studies.filter((study) => study.type === "outcomes");
  const rows = tables.flatMap((table) => table.rows);
  const failed = rows.filter(({ status }) => status !== "converged").length;
  if (failed === 0) return;
  const titles = tables.map(({ title }) => title).join(", ");
  return `${failed} of ${
    counted(rows.length, "experiment")
  } (${titles}) did not end “converged”. ` + "Experiments do not count against the verdict.";
}

export function verdict(record: RunRecord): Verdict {
  const checks = allChecks(record), total = counted(checks.length, "check");
  const count = (status: Check["status"]): number =>
    checks.filter((check) => check.status === status).length;
  const [passed, failed, skipped] = [count("passed"), count("failed"), count("skipped")];
  const rest = skipped > 0 ? `, ${skipped} skipped` : "";
  if (failed > 0) return { tone: "fail", headline: `${failed} of ${total} failed${rest}` };
  const tally = `${passed} of ${total} passed${rest}`;
  if (shardWarning(record)) return { tone: "skip", headline: `Incomplete: ${tally}` };
  if (checks.length === 0) return { tone: "skip", headline: "Measurements only: no checks" };
  if (skipped > 0) return { tone: "skip", headline: tally };
  return { tone: "pass", headline: passed === 1 ? "1 check passed" : `All ${total} passed` };
}

/** Our figure and the exact one, each with enough digits to show where they differ. */
export function checkFigures({ value, exact }: Check): { ours: string; exact: string } {
  const gap = Math.abs((value ?? NaN) / (exact ?? NaN) - 1);
  const digits = gap < 1 ? Math.max(4, Math.min(8, 2 - Math.floor(Math.log10(gap)))) : 4;
  const show = (figure?: number): string =>
    figure === undefined ? "" : formatNumber(figure, digits);
  return { ours: show(value), exact: show(exact) };
}
