/** A comparison as plain text, for a terminal. */
import { fittedOrder } from "../convergence.ts";
import { short } from "../number_text.ts";
import type { Comparison, FieldGrade, FigureGrade } from "./compare_profiles.ts";
import { NORMS } from "./errors.ts";

const ERROR_WIDTHS = [8, 11, 11, 7, 11, 7, 11, 7];
const FIGURE_WIDTHS = [8, 15, 15, 15, 7, 11];

export const NO_ESTIMATE = {
  unchanged: "unchanged by refinement",
  oscillating: "no estimate: the values oscillate",
  diverging: "no estimate: the changes do not shrink",
  "order unknown": "no estimate: add a file, or give --formal-order",
};

/** Such as " at t = 0.2"; empty when every coordinate varies. */
export function placeText({ at }: Comparison): string {
  const parts = Object.entries(at).map(([name, value]) => `${name} = ${value}`);
  return parts.length > 0 ? ` at ${parts.join(", ")}` : "";
}

export function comparisonText(comparison: Comparison): string {
  return comparison.fields.flatMap((grade) => [
    [`${grade.field}${placeText(comparison)}`, ...errorLines(grade, comparison.levels)],
    figureLines(grade.figures),
  ]).filter((lines) => lines.length > 0).map((lines) => lines.join("\n")).join("\n\n");
}

/** Cells to the right of columns of these widths, then a remark. */
function line(widths: number[], cells: string[], remark = ""): string {
  const columns = cells.map((cell, k) => ` ${cell}`.padStart(widths[k])).join("");
  return `${columns}  ${remark.replace(/\p{Cc}/gu, " ")}`.trimEnd();
}

function errorLines({ errors, orders }: FieldGrade, levels: Comparison["levels"]): string[] {
  const rows = levels.map(({ file, points, h }, k) => {
    const norms = NORMS.flatMap((norm) => {
      const series = levels.map(({ h }, i) => ({ h, error: errors[i][norm] }));
      const step = series.slice(Math.max(k - 1, 0), k + 1);
      return [errors[k][norm].toExponential(3), fittedOrder(step)?.toFixed(2) ?? "-"];
    });
    return line(ERROR_WIDTHS, [String(points), h.toExponential(3), ...norms], file);
  });
  const fitted = NORMS.flatMap((norm) => ["", orders[norm]?.toFixed(2) ?? "-"]);
  return [
    line(ERROR_WIDTHS, ["points", "h", ...NORMS.flatMap((norm) => [norm, "order"])], "file"),
    ...rows,
    ...levels.length > 1 ? [line(ERROR_WIDTHS, ["fitted", "", ...fitted])] : [],
  ];
}

function figureLines(figures: FigureGrade[]): string[] {
  if (figures.length === 0) return [];
  const heading = line(FIGURE_WIDTHS, ["", "finest", "exact", "Richardson", "order", "GCI"]);
  return [heading, ...figures.map(figureLine)];
}

function figureLine({ figure, values, exact, extrapolation }: FigureGrade): string {
  const finest = values.at(-1)!;
  const known = [figure, finest.toPrecision(8), exact?.toPrecision(8) ?? "-"];
  if (!("order" in extrapolation)) {
    return line(FIGURE_WIDTHS, [...known, "-", "-", "-"], NO_ESTIMATE[extrapolation.behaviour]);
  }
  const { behaviour, extrapolated, order, gci, band } = extrapolation;
  const remarks = [
    behaviour === "assumed" && "order assumed",
    exact !== undefined &&
    `the GCI ${Math.abs(finest - exact) <= band ? "covers" : "misses"} the exact value`,
  ];
  const estimates = [extrapolated.toPrecision(8), order.toFixed(2), `${short(100 * gci)}%`];
  return line(FIGURE_WIDTHS, [...known, ...estimates], remarks.filter(Boolean).join("; "));
}
