/// <reference lib="dom" />
import { Chart } from "chart.js";
import { chartOptions, datasets } from "./chart_options.ts";
import { annotations } from "./chart_plugins.ts";
import type { ChartSpec } from "./chart_spec.ts";
import { create } from "./controls.ts";
import { imageButton } from "./download.ts";
import { currentTheme, onThemeChange } from "./theme.ts";

/** Draws a chart in a figure, and returns a function that replaces its content. */
export function showChart(figure: HTMLElement, first: ChartSpec): (spec: ChartSpec) => void {
  const state = { spec: first, theme: currentTheme() };
  const canvas = create("canvas", { role: "img", ariaLabel: first.title });
  figure.querySelector(".stage")!.replaceChildren(canvas);
  const chart = new Chart(canvas, {
    type: "scatter",
    data: { datasets: datasets(first, state.theme) },
    options: chartOptions(first, state.theme),
    plugins: [annotations(() => state)],
  });
  const replace = (spec: ChartSpec): void => {
    Object.assign(state, { spec, theme: currentTheme() });
    chart.data.datasets = datasets(spec, state.theme);
    chart.options = chartOptions(spec, state.theme);
    chart.update();
  };
  onThemeChange(() => replace(state.spec));
  figure.querySelector(".actions")!.append(imageButton(figure.dataset.name!, canvas, (scale) => {
    chart.options.devicePixelRatio = scale ?? devicePixelRatio;
    chart.resize();
  }));
  return replace;
}
