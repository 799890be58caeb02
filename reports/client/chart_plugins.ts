/// <reference lib="dom" />
/** What our charts draw beyond Chart.js's own marks. */
import type { Chart, Plugin } from "chart.js";
import type { ChartSpec, Series } from "./chart_spec.ts";
import type { Theme } from "./theme.ts";

/** Height in CSS pixels of a row of events. */
export const EVENT_ROW = 14;

export function seriesColour(spec: ChartSpec, series: Series, theme: Theme): string {
  if (series.style === "slope" && series.colour === undefined) return theme.quiet;
  if (series.style === "reference") return theme.ink;
  return theme.palette[(series.colour ?? spec.series.indexOf(series)) % theme.palette.length];
}

function strokeLine(context: CanvasRenderingContext2D, ...ends: number[]): void {
  context.beginPath();
  context.moveTo(ends[0], ends[1]);
  context.lineTo(ends[2], ends[3]);
  context.stroke();
}

function drawIntervals({ ctx, scales, chartArea }: Chart, series: Series): void {
  series.intervals?.forEach((interval, k) => {
    const x = scales.x.getPixelForValue(series.points[k][0]);
    const [low, high] = interval.map((y) =>
      Math.max(chartArea.top, Math.min(chartArea.bottom, scales.y.getPixelForValue(y)))
    );
    strokeLine(ctx, x, low, x, high);
    for (const y of [low, high]) strokeLine(ctx, x - 3, y, x + 3, y);
  });
}

function labelSlope({ ctx, scales }: Chart, { points: [from, to], label }: Series): void {
  const x = (scales.x.getPixelForValue(from[0]) + scales.x.getPixelForValue(to[0])) / 2;
  const [start, end] = [from, to].sort((a, b) => a[0] - b[0]);
  const rising = end[1] > start[1];
  const y = (scales.y.getPixelForValue(from[1]) + scales.y.getPixelForValue(to[1])) / 2;
  ctx.textAlign = rising ? "left" : "right";
  ctx.textBaseline = "top";
  ctx.fillText(label, x + (rising ? 2 : -2), y + 2);
}

function drawEvents({ ctx, scales, chartArea }: Chart, series: Series, row: number): void {
  const y = chartArea.top - EVENT_ROW * (row + 0.5) - 6;
  for (const [at] of series.points) {
    const x = scales.x.getPixelForValue(at);
    if (at >= scales.x.min && at <= scales.x.max) strokeLine(ctx, x, y - 4, x, y + 4);
  }
  if (!series.unlisted) return;
  Object.assign(ctx, { textAlign: "right", textBaseline: "middle" });
  ctx.fillText(series.label, chartArea.left - 6, y, chartArea.left - 6);
}

/** Paints the background, then error bars, the labels of slopes, and rows of events. */
export function annotations(current: () => { spec: ChartSpec; theme: Theme }): Plugin<"scatter"> {
  return {
    id: "annotations",
    beforeDraw({ ctx, width, height }): void {
      ctx.fillStyle = current().theme.paper;
      ctx.fillRect(0, 0, width + 1, height + 1);
    },
    afterDatasetsDraw(chart): void {
      const { spec, theme } = current();
      let row = 0;
      chart.ctx.save();
      chart.ctx.font = `12px ${theme.font}`;
      chart.ctx.lineWidth = 1.5;
      spec.series.forEach((series, index) => {
        if (!chart.isDatasetVisible(index)) return;
        chart.ctx.fillStyle = chart.ctx.strokeStyle = seriesColour(spec, series, theme);
        drawIntervals(chart as Chart, series);
        if (series.style === "slope") labelSlope(chart as Chart, series);
        if (series.style === "events") drawEvents(chart as Chart, series, row++);
      });
      chart.ctx.restore();
    },
  };
}
