/** The opening of a report: its verdict, and the one table. */
import type { Check, RunRecord } from "../../verify/record.ts";
import type { Block, Cell, Section } from "../blocks.ts";
import { typesetExponents } from "../client/number_format.ts";
import { allChecks, CHECK_TONES, checkFigures, shardWarning, verdict } from "../verdict.ts";

export function verdictNotice(record: RunRecord): Block {
  const { tone, headline } = verdict(record), checks = allChecks(record);
  const casesWith = (status: Check["status"], words: string): string => {
    const names = new Set(checks.filter((c) => c.status === status).map((c) => c.case));
    return names.size > 0 ? `${words} ${[...names].join(", ")}.` : "";
  };
  const lines = [
    casesWith("failed", "Failures are in"),
    casesWith("skipped", "Checks were skipped in"),
    shardWarning(record) ?? "",
  ];
  return { type: "notice", tone, title: headline, lines: lines.filter(Boolean) };
}

/** `linked` holds the titles of the sections that a case's name may lead to. */
export function checksSection(record: RunRecord, linked: Set<string>): Section[] {
  const checks = [...Map.groupBy(allChecks(record), (check) => check.case).values()].flat();
  if (checks.length === 0) return [];
  const rows = checks.map((check): Cell[] => {
    const { ours, exact } = checkFigures(check);
    return [
      { text: check.status, tone: CHECK_TONES[check.status] },
      { text: check.case, link: linked.has(check.case) ? check.case : undefined },
      { text: check.name, note: typesetExponents(check.reason ?? "") },
      typesetExponents(check.paper ?? ""),
      { text: ours, value: check.value },
      { text: exact, value: check.exact },
      typesetExponents(check.tolerance),
    ];
  });
  const columns = ["Result", "Case", "Check", "Paper", "Ours", "Exact", "Tolerance"];
  const title = checks.some((check) => check.paper)
    ? "The paper's claims and our figures"
    : "Figures and their tolerances";
  return [{ title: "Checks", blocks: [{ type: "table", title, columns, rows }] }];
}
