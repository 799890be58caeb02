/** The paper's convergence plots beside our ladders: each order, and each point. */
import type { RunRecord, Series, SeriesPoint } from "../../run/records/record.ts";
import { errorAt, fittedOrder, ROUND_OFF } from "../convergence.ts";
import { short } from "../number_text.ts";
import published from "../paper_runs.json" with { type: "json" };
import {
  compared,
  type Finding,
  notMeasured,
  type ReproductionRow,
  SAME,
  unless,
} from "./finding.ts";

/** Our meshes are not the paper's, so a ladder is read up to this factor in h beyond its ends. */
const REACH = 1.3;

/** One error at one degree, by the defaults and perhaps in the paper's way. */
interface Ladders {
  case: string;
  title: string;
  defaults: Series;
  paperWay?: Series;
}

function laddersOf({ studies }: RunRecord): Ladders[] {
  const all = studies.filter((study) => study.type === "convergence");
  return all.filter(({ repeats }) => !repeats).flatMap(({ id, case: name, title, series }) =>
    series.filter(({ paper }) => paper.length > 1).map((defaults) => ({
      case: name,
      title,
      defaults,
      paperWay: all.find(({ repeats }) => repeats === id)?.series
        .find(({ label }) => label === defaults.label),
    }))
  );
}

function rowOf(
  ladders: Ladders,
  figure: string,
  paper: string,
  judge: (series: Series) => Finding,
): ReproductionRow {
  const [paperWay, defaults] = [ladders.paperWay, ladders.defaults].map((series) =>
    series && series.points.length > 1
      ? judge(series)
      : notMeasured("the record has no such ladder")
  );
  return { case: ladders.case, degree: ladders.defaults.label, figure, paper, paperWay, defaults };
}

function failureAt(points: SeriesPoint[]): string | undefined {
  const failed = points.filter(({ failure }) => failure);
  return failed.map(({ failure, elements }) => `${failure} on ${elements} elements`).join("; ");
}

function orderFinding({ points, fittedOrder: ours }: Series, theirs: number): Finding {
  if (ours === undefined) return notMeasured("its errors are round-off");
  const gain = ours - theirs, text = ours.toFixed(2);
  return unless(
    failureAt(points),
    gain >= -SAME.order
      ? { ours: text, verdict: gain > SAME.order ? "better" : "reproduced" }
      : { ours: text, verdict: "not reproduced", why: `lower by ${(-gain).toFixed(2)}` },
  );
}

function pointFinding({ points }: Series, { h, error }: SeriesPoint): Finding {
  if (h > REACH * points[0].h || h < points.at(-1)!.h / REACH) {
    return notMeasured("the ladder has no mesh of that size");
  }
  const gap = (point: SeriesPoint): number => Math.abs(Math.log(point.h / h));
  const nearest = points.reduce((best, point) => gap(point) < gap(best) ? point : best);
  const ours = gap(nearest) < 1e-9 ? nearest.error : errorAt(points, h);
  const { verdict, why } = compared(
    Math.max(ours, ROUND_OFF),
    Math.max(error, ROUND_OFF),
    SAME.error,
  );
  return unless(failureAt([nearest]), { ours: short(ours, 2), verdict, why });
}

export function orderRows(record: RunRecord): ReproductionRow[] {
  return laddersOf(record).flatMap((ladders) => {
    const theirs = fittedOrder(ladders.defaults.paper);
    if (theirs === undefined) return [];
    const figure = `order of ${ladders.title}`;
    return rowOf(ladders, figure, theirs.toFixed(2), (series) => orderFinding(series, theirs));
  });
}

/** The paper sets a shock-capturing method beside its own, and we have no such method. */
function viscosityRows({ solves }: RunRecord): ReproductionRow[] {
  const { case: name, p, errors } = published.artificialViscosity;
  if (!solves.some((solve) => solve.case === name)) return [];
  const absent = notMeasured("it is by another method, which the suite does not run");
  return errors.map(({ elements, error }) => ({
    case: name,
    degree: `p = ${p}`,
    figure: `L1 error of density by artificial viscosity, on ${elements} elements`,
    paper: short(error, 2),
    paperWay: absent,
    defaults: absent,
  }));
}

export function pointRows(record: RunRecord): ReproductionRow[] {
  const tracked = laddersOf(record).flatMap((ladders) =>
    ladders.defaults.paper.map((point) => {
      const mesh = point.elements ? `on ${point.elements} elements` : `at h = ${short(point.h, 2)}`;
      const figure = `${ladders.title}, ${mesh}`;
      return rowOf(ladders, figure, short(point.error, 2), (series) => pointFinding(series, point));
    })
  );
  return [...tracked, ...viscosityRows(record)];
}
