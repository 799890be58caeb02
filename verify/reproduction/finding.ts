/** One of our figures, judged against the paper's. */
import { short } from "../number_text.ts";

export interface Finding {
  ours: string;
  verdict: "reproduced" | "better" | "not reproduced" | "not measured";
  why?: string;
}

export interface ReproductionRow {
  case: string;
  degree: string;
  figure: string;
  paper: string;
  /** With the paper's algorithm and settings, and with ours. */
  paperWay: Finding;
  defaults: Finding;
}

/** Ours reproduces a count within this factor, an error within that, and an order within this much. */
export const SAME = { count: 1.15, error: 2, order: 0.3 };

export function notMeasured(why = "the record has no such solve"): Finding {
  return { ours: "", verdict: "not measured", why };
}

/** Less is better. */
export function compared(ours: number, paper: number, same: number): Finding {
  const ratio = ours / paper, text = Number.isInteger(ours) ? String(ours) : short(ours, 2);
  if (ratio <= same) return { ours: text, verdict: ratio < 1 / same ? "better" : "reproduced" };
  return { ours: text, verdict: "not reproduced", why: `${short(ratio, 2)} times the paper's` };
}

/** A solve that fails reproduces nothing, however near its figure is. */
export function unless(failure: string | undefined, finding: Finding): Finding {
  if (!failure || finding.verdict === "not measured") return finding;
  return { ...finding, verdict: "not reproduced", why: failure };
}
