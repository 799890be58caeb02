/// <reference lib="dom" />
import { create } from "./controls.ts";
import { imageButton } from "./download.ts";
import type { FieldView } from "./field_view.ts";
import { attachGestures, zoomButtons } from "./gestures.ts";
import { currentTheme, onThemeChange } from "./theme.ts";

/** A view on a canvas of its own, under its zoom and download buttons. */
export function mountView(
  parent: Element,
  view: FieldView,
  names: { label: string; file: string },
): { panel: HTMLElement; redraw(): void } {
  const canvas = create("canvas", { role: "img", ariaLabel: names.label });
  // At least two samples a pixel each way, which smooths the edges of jumps.
  const draw = (scale = Math.max(2, devicePixelRatio)): void => {
    const width = panel.clientWidth, height = view.height(width), theme = currentTheme();
    if (width === 0) return;
    Object.assign(canvas, { width: Math.round(width * scale), height: Math.round(height * scale) });
    canvas.style.touchAction = view.holdsTouch() ? "none" : "pan-y";
    const context = canvas.getContext("2d")!;
    context.fillStyle = theme.paper;
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.scale(scale, scale);
    view.draw({ context, width, height, scale, theme });
  };
  let pending = 0;
  const redraw = (): void => {
    cancelAnimationFrame(pending);
    pending = requestAnimationFrame(() => draw());
  };
  const readout = create("span", { className: "readout" });
  const tools = create(
    "div",
    { className: "tools" },
    readout,
    ...zoomButtons(view, redraw),
    imageButton(names.file, canvas, draw),
  );
  const panel = create("div", { className: "panel" }, tools, canvas);
  parent.append(panel);
  draw();

  attachGestures(canvas, view, redraw);
  canvas.onmousemove = (event) => {
    readout.textContent = view.probe([event.offsetX, event.offsetY]) ?? "";
  };
  canvas.onmouseleave = () => readout.textContent = "";
  onThemeChange(() => draw());
  let drawnWidth = panel.clientWidth;
  new ResizeObserver(() => {
    if (panel.clientWidth !== drawnWidth) redraw();
    drawnWidth = panel.clientWidth;
  }).observe(panel);
  return { panel, redraw };
}
