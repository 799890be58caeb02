/** The pictures of one solve: its field, its slices and its history. */
import { boundingBox } from "../../core/mesh/geometry.ts";
import type { Solution } from "../../core/problem.ts";
import type { Iteration } from "../../core/tracking/result.ts";
import type { Curve, SliceRecord, SolveRecord } from "../../verify/records/record.ts";
import type { ChartBlock, FieldBlock, Point, Series } from "../blocks.ts";
import { axisStretch, fieldName, packPicture } from "../pack_picture.ts";
import { capitalised } from "./solve_tables.ts";

/** Its place in the palette. A dashed line shows clearly on it. */
const LIGHT_BLUE = 5;

const CAPTIONS = [
  "Each element shows its own polynomial, so jumps are drawn as computed.",
  "Each element shows its own polynomial, so jumps are drawn as computed. " +
  "Double-click, pinch or Ctrl-scroll to zoom, and drag to move.",
  "The tracked surfaces, in front of the field on the far sides of the domain: drag to rotate. " +
  "The plane slice shows the lines in which it cuts the mesh.",
];

export function fieldFigure(solve: SolveRecord, solution: Solution, budget: number): FieldBlock {
  const { dimension } = solution.mesh, { min, max } = boundingBox(solution.mesh);
  const [width, height] = axisStretch(solution).map((factor, k) => factor * (max[k] - min[k]));
  return {
    type: "field",
    title: "Solution",
    caption: CAPTIONS[dimension - 1],
    dimension,
    wide: dimension === 3 || width > 1.7 * height,
    packed: packPicture(solve, solution, budget),
  };
}

/** Pieces of a graph as one line, which drops straight down each jump. Eight digits are kept. */
export function joined(curves: Curve[]): Point[] {
  const shorten = (value: number): number => Number(value.toPrecision(8));
  const pieces = curves.map(({ x, y }) => x.map((at, k): Point => [shorten(at), shorten(y[k])]));
  const points = pieces.flat(), span = Math.abs(points.at(-1)?.[0]! - points[0]?.[0]);
  return pieces.flatMap((piece, k) => {
    // A gap is where the line leaves the domain.
    const gap = Math.abs(piece[0]?.[0] - pieces[k - 1]?.at(-1)?.[0]!) > 1e-3 * span;
    return gap ? [[piece[0][0], NaN] as Point, ...piece] : piece;
  });
}

/** Where the exact solution is a constant, a range that does not magnify every small error. */
function levelRange(computed: Curve[], exact: Curve[]): { min?: number; max?: number } {
  const [level, ...others] = exact.flatMap(({ y }) => y), margin = Math.abs(level) / 20;
  const near = (value: number): boolean => Math.abs(value - level) < margin;
  const flat = others.every((value) => value === level) && computed.every(({ y }) => y.every(near));
  return flat && margin > 0 ? { min: level - margin, max: level + margin } : {};
}

export function sliceChart({ title, axis, field, computed, exact }: SliceRecord): ChartBlock {
  const series: Series[] = [
    {
      label: "computed",
      style: exact.length > 0 ? "broad" : "line",
      colour: exact.length > 0 ? LIGHT_BLUE : 0,
      points: joined(computed),
    },
    { label: "exact", style: "reference", points: joined(exact) },
  ];
  const name = fieldName(field);
  return {
    type: "chart",
    title: `${name.length > 1 && !name.includes("-") ? capitalised(name) : name}, ${title}`,
    zoomable: true,
    x: { label: axis },
    y: { label: name, ...levelRange(computed, exact) },
    series: series.filter(({ points }) => points.length > 0),
  };
}

type Measure = Exclude<keyof Iteration, "degree">;

function historyChart(
  history: Iteration[],
  lines: [label: string, key: Measure][],
  events: [label: string, count: (step: Iteration, before?: Iteration) => number][],
): Pick<ChartBlock, "type" | "x" | "series"> {
  const series = [
    ...lines.map(([label, key]): Series => ({
      label,
      style: history.length > 1 ? "line" : "points",
      points: history.map((step) => [step.iteration, Number(step[key].toPrecision(4))]),
    })),
    ...events.map(([label, count], k): Series => ({
      label,
      style: "events",
      unlisted: true,
      colour: lines.length + k,
      points: history.map((step, k): Point => [step.iteration, count(step, history[k - 1])])
        .filter(([, count]) => count > 0),
    })),
  ];
  return {
    type: "chart",
    x: { label: "SQP step", integer: true },
    series: series.filter(({ points }) => points.some(([, value]) => value > 0)),
  };
}

function degreeChanged({ degree }: Iteration, before?: Iteration): number {
  const { solution, geometry } = before?.degree ?? degree;
  return Number(solution !== degree.solution || geometry !== degree.geometry);
}

/** The residuals step by step, with changes to the mesh marked above them. */
export function residualChart({ history }: SolveRecord): ChartBlock[] {
  if (history.length === 0) return [];
  const chart = historyChart(
    history,
    [["‖r‖", "residual"], ["‖R‖", "enrichedResidual"], ["‖c‖", "optimality"]],
    [
      ["collapse", (step) => step.collapses],
      ["reset", (step) => step.resets],
      ["split", (step) => step.splits],
      ["new p, q", degreeChanged],
    ],
  );
  const marked = chart.series.some(({ style }) => style === "events");
  const caption = "The DG residual r, the enriched residual R and the optimality measure c, of " +
    `the scaled problem.${
      marked ? " Ticks above the plot mark changes to the mesh and the state." : ""
    }`;
  return [{ ...chart, title: "Solver history", y: { label: "norm", log: true }, caption }];
}

/** The parameters that the solver adapts as it goes. */
export function parameterChart({ history }: SolveRecord): ChartBlock[] {
  if (history.length === 0) return [];
  const chart = historyChart(history, [
    ["step length α", "stepLength"],
    ["regularisation γ", "regularisation"],
    ["distortion weight κ", "distortionWeight"],
    ["distortion ‖κ R_msh‖", "distortion"],
  ], [["straighten", (step) => step.straightened]]);
  return [{ ...chart, title: "Adaptive parameters", y: { label: "value", log: true } }];
}
