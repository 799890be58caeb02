/// <reference lib="dom" />
import { Chart } from "chart.js";
import { axisLimits, chartOptions, datasets } from "./chart_options.ts";
import { annotations } from "./chart_plugins.ts";
import type { ChartSpec } from "./chart_spec.ts";
import { create } from "./controls.ts";
import { imageButton } from "./download.ts";
import { attachGestures, type Movable, zoomButtons } from "./gestures.ts";
import { currentTheme, onThemeChange } from "./theme.ts";
import { Viewport } from "./viewport.ts";

/** A chart narrowed along x to what is in view. */
function inView(spec: ChartSpec, viewport: Viewport): ChartSpec {
  if (viewport.magnification === 1) return spec;
  const { min = 0, max = 1 } = axisLimits(spec, "x"), { low, high } = viewport.range(0, min, max);
  return { ...spec, x: { ...spec.x, min: low, max: high } };
}

function movableAlongX(chart: Pick<Chart, "chartArea">, viewport: Viewport): Movable {
  const offset = (x: number): number => (x - chart.chartArea.left) / chart.chartArea.width - 0.5;
  return {
    drag: (right) => viewport.pan([-right / chart.chartArea.width, 0]),
    zoom: (factor, about) => viewport.zoom(factor, about && [offset(about[0]), 0]),
    reset: () => viewport.reset(),
  };
}

/** Draws a chart in a figure, and returns a function that replaces its content. */
export function showChart(figure: HTMLElement, first: ChartSpec): (spec: ChartSpec) => void {
  const state = { spec: first, theme: currentTheme() }, viewport = new Viewport();
  const canvas = create("canvas", { role: "img", ariaLabel: figure.dataset.name });
  figure.querySelector(".stage")!.replaceChildren(canvas);
  const chart = new Chart(canvas, {
    type: "scatter",
    data: { datasets: datasets(first, state.theme) },
    options: chartOptions(first, state.theme),
    plugins: [annotations(() => state)],
  });
  const redraw = (): void => {
    chart.options = chartOptions(inView(state.spec, viewport), state.theme);
    chart.update();
  };
  const replace = (spec: ChartSpec): void => {
    Object.assign(state, { spec, theme: currentTheme() });
    chart.data.datasets = datasets(spec, state.theme);
    redraw();
  };
  onThemeChange(() => replace(state.spec));

  const actions = figure.querySelector(".actions")!;
  if (first.zoomable) {
    const view = movableAlongX(chart, viewport);
    attachGestures(canvas, view, redraw);
    actions.prepend(...zoomButtons(view, redraw));
  }
  actions.append(imageButton(figure.dataset.name!, canvas, (scale) => {
    chart.options.devicePixelRatio = scale ?? devicePixelRatio;
    chart.resize();
  }));
  return replace;
}
