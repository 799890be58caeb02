/** The paper's published figures, beside those of its own settings here and of our defaults. */
import type { RunRecord } from "../../run/records/record.ts";
import { plotRows, reproductionRows } from "../../verify/reproduction.ts";
import type { Finding, ReproductionRow } from "../../verify/reproduction/finding.ts";
import type { Block, Cell, Section, Tone } from "../blocks.ts";
import { typesetExponents } from "../client/number_format.ts";
import { folded } from "./solve_blocks.ts";

/** What is not reproduced fails no check, so it is marked as a caution. */
const TONES: Record<Finding["verdict"], Tone | undefined> = {
  "reproduced": "pass",
  "better": "pass",
  "not reproduced": "skip",
  "not measured": undefined,
};

const COLUMNS = [
  "Case",
  "Figure",
  "Paper",
  "The paper's way",
  "Its verdict",
  "Defaults",
  "Their verdict",
];

const TEXT = "“The paper's way” is its direct start with its table of settings, on our meshes. A " +
  "count is reproduced within 15%, an error within a factor of 2, and an order within 0.3. A solve " +
  "that misses a check of its case reproduces nothing, and those checks are stricter than the " +
  "paper's pictures. “Tracked by step” is the step from which the checks of jumps and of a fan's " +
  "edges hold, with the jumps about as well placed as at the end. The defaults split elements, " +
  "which the paper does not, and take their first steps at lower degrees.";

function findingCells({ ours, verdict, why }: Finding): Cell[] {
  return [typesetExponents(ours), { text: verdict, tone: TONES[verdict], note: why }];
}

function table(title: string, rows: ReproductionRow[]): Block {
  return {
    type: "table",
    title,
    columns: COLUMNS,
    rows: rows.map((row): Cell[] => [
      { text: row.case, link: row.case, note: row.degree },
      row.figure,
      typesetExponents(row.paper),
      ...findingCells(row.paperWay),
      ...findingCells(row.defaults),
    ]),
  };
}

export function reproductionSection(record: RunRecord): Section[] {
  const rows = reproductionRows(record), points = plotRows(record);
  if (rows.length === 0) return [];
  const plots = points.length > 0 ? [table("Errors at equal mesh size", points)] : [];
  return [{
    title: "Reproduction",
    blocks: [
      { type: "paragraph", text: TEXT },
      table("Published figures and ours", rows),
      ...folded(`Each point of the paper's convergence plots: ${points.length}`, plots),
    ],
  }];
}
