/// <reference lib="dom" />
/** The report's entry point in the browser. Each figure is drawn as it nears the screen. */
import { showChart } from "./chart_figure.ts";
import type { ColourMap } from "./colour_map.ts";
import { showCurve } from "./curve_figure.ts";
import { showField } from "./field_figure.ts";
import { unpackPicture } from "./picture.ts";
import { setTheme, startThemes } from "./theme.ts";

async function drawFigure(figure: HTMLElement, maps: ColourMap[]): Promise<void> {
  if (figure.dataset.state) return;
  figure.dataset.state = "drawing";
  const content = JSON.parse(figure.querySelector("script")!.textContent!);
  if (figure.dataset.figure === "chart") showChart(figure, content);
  else {
    const picture = await unpackPicture(content);
    if (picture.axes.length === 1) showCurve(figure, picture);
    else showField(figure, picture, maps);
  }
  figure.dataset.state = "drawn";
}

export function startReport(): void {
  startThemes();
  const maps = JSON.parse(document.querySelector("#colour-maps")!.textContent!);
  const figures = Array.from(document.querySelectorAll<HTMLElement>("[data-figure]"));
  const observer = new IntersectionObserver((entries) => {
    for (const { isIntersecting, target } of entries) {
      if (isIntersecting) drawFigure(target as HTMLElement, maps);
    }
  }, { rootMargin: "300px" });
  for (const figure of figures) observer.observe(figure);

  const drawUnfolded = (): Promise<unknown> =>
    Promise.all(
      figures.filter((figure) => !figure.closest("details:not([open])"))
        .map((figure) => drawFigure(figure, maps)),
    );
  document.querySelector("#print")!.addEventListener("click", async () => {
    setTheme(false);
    await drawUnfolded();
    print();
  });
}
