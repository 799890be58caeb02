/** The convergence studies that a ladder of solves gives, and the checks on them. */
import { type LoadedCase, toProblem } from "../cases/loader/load_case.ts";
import type { ErrorSpec } from "../cases/loader/verification_spec.ts";
import { formulaFunction } from "../core/formula/parse.ts";
import { meshMeasure } from "../core/mesh/geometry.ts";
import {
  errorAt,
  fittedOrder,
  ladderOrder,
  meshSize,
  paperSeries,
  ROUND_OFF,
} from "./convergence.ts";
import { atLeast, atMost } from "./measures/measurement.ts";
import { measureError } from "./measures/registry.ts";
import { short } from "./number_text.ts";
import type { Check, ConvergenceStudy, Series } from "../run/records/record.ts";
import type { Solved } from "../run/run_solve.ts";
import { soundness, subjectOf, toCheck } from "./solve_checks.ts";

export interface LadderLevel {
  loaded: LoadedCase;
  solved: Solved;
  /** The count that sets h: that of a uniform start, of a march's mesh in space, or else of the tracked mesh. */
  elements: number;
}

export function ladderFindings(
  levels: LadderLevel[],
): { checks: Check[]; studies: ConvergenceStudy[] } {
  const { name, degree, study } = levels[0].loaded.manifest, label = `p = ${degree.solution}`;
  const checks = levelsAreSound(name, levels);
  const studies = (study?.errors ?? []).map((spec, k): ConvergenceStudy => {
    const { title, series } = seriesOf(levels, spec, label);
    checks.push(...seriesChecks(name, title, spec, series, degree.solution));
    const axes = { xLabel: "h", yLabel: title };
    return {
      type: "convergence",
      id: `${name}/${k}`,
      case: name,
      title,
      ...axes,
      series: [series],
    };
  });
  return {
    checks: checks.map((check) => ({ ...check, name: `${label}, ${check.name}` })),
    studies,
  };
}

/** Each of the checks that every solve must pass, at the level where it is worst. */
function levelsAreSound(caseName: string, levels: LadderLevel[]): Check[] {
  const byLevel = levels.map(({ loaded, solved }) =>
    soundness(loaded, solved).map((measured) => ({ ...measured, solve: solved.id }))
  );
  return byLevel[0].map((_, k) => {
    const [worst] = byLevel.map((measured) => measured[k])
      .sort((a, b) => Number(a.passed) - Number(b.passed) || (b.value ?? 0) - (a.value ?? 0));
    const reason = worst.passed
      ? undefined
      : [worst.solve, worst.reason].filter(Boolean).join(": ");
    return toCheck(caseName, { ...worst, name: `every level: ${worst.name}`, reason });
  });
}

function seriesOf(
  levels: LadderLevel[],
  spec: ErrorSpec,
  label: string,
): { title: string; series: Series } {
  const { degree: { solution: p }, study } = levels[0].loaded.manifest;
  const { mesh } = levels[0].solved.solution, { marching } = toProblem(levels[0].loaded).problem;
  const sized = marching?.space ?? mesh, measure = meshMeasure(sized);
  const sizeOf = (elements: number): number => meshSize(measure, elements, sized.dimension);
  const errors = levels.map(({ loaded, solved }) =>
    measureError(subjectOf(loaded, solved.solution), spec)
  );
  const points = levels.map(({ elements, solved: { seconds, status } }, k) => ({
    h: sizeOf(elements),
    error: errors[k].value,
    elements,
    seconds,
    ...status === "converged" ? {} : { failure: status },
  }));
  const series = {
    label,
    points,
    paper: study?.paper ? paperSeries(study.paper, spec.measure, p, sizeOf) : [],
    referenceSlope: 1 + (spec.measure === "jump-surface" ? mesh.degree : p),
    fittedOrder: ladderOrder(points),
  };
  return { title: errors[0].name, series };
}

export function seriesChecks(
  name: string,
  title: string,
  spec: ErrorSpec,
  series: Series,
  p: number,
): Check[] {
  const { points } = series, { order, reduction, timesPaper } = spec, checks: Check[] = [];
  if (timesPaper) checks.push(...againstPaper(name, title, timesPaper, series));
  if (order !== undefined) {
    checks.push(orderCheck(name, `order of ${title}`, formulaFunction(order, ["p"])(p), series));
  }
  if (reduction && points.length > 1) {
    const factors = points.slice(1)
      .map(({ error }, k) => error < ROUND_OFF ? Infinity : points[k].error / error);
    const reason = points.map(({ error }) => short(error)).join(", then ");
    const measured = atLeast(`fall in ${title}`, Math.min(...factors), reduction, reason);
    checks.push(
      toCheck(name, { ...measured, passed: measured.passed && points[0].error < Infinity }),
    );
  }
  return checks;
}

function againstPaper(name: string, title: string, factor: number, series: Series): Check[] {
  if (series.paper.length < 2) {
    const tolerance = `≤ ${factor} × the paper's`, reason = "the paper has no such series";
    return [{ case: name, name: title, status: "skipped", tolerance, reason }];
  }
  return series.points.map(({ h, error, elements }) => {
    const theirs = errorAt(series.paper, h), limit = Math.max(factor * theirs, ROUND_OFF);
    const measured = atMost(`${elements} elements: ${title}`, error, limit);
    return {
      ...toCheck(name, { ...measured, tolerance: `≤ ${short(limit)}` }),
      paper: short(theirs),
    };
  });
}

function orderCheck(name: string, title: string, least: number, series: Series): Check {
  const theirs = fittedOrder(series.paper),
    paper = theirs === undefined ? undefined : short(theirs);
  if (series.fittedOrder !== undefined) {
    return { ...toCheck(name, atLeast(title, series.fittedOrder, least)), paper };
  }
  const reason = "fewer than two levels have an error above round-off";
  return {
    case: name,
    name: title,
    status: "skipped",
    tolerance: `≥ ${short(least)}`,
    reason,
    paper,
  };
}
