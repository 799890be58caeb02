/// <reference lib="dom" />
import { button, create } from "./controls.ts";

/** A file name that any system accepts, made from a title. */
export function fileName(title: string, extension: string): string {
  const stem = title.toLowerCase().replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "");
  return `${stem.slice(0, 80) || "figure"}.${extension}`;
}

/** Pixels per CSS pixel of a saved figure: about 400 dpi across a journal's column. */
export const PRINT_SCALE = 3;

/** A button that saves a canvas as a PNG. `redraw` is asked for print resolution meanwhile. */
export function imageButton(
  name: string,
  canvas: HTMLCanvasElement,
  redraw: (scale?: number) => void,
): HTMLElement {
  return button("PNG", "Download the figure as PNG", () => {
    redraw(PRINT_SCALE);
    create("a", { href: canvas.toDataURL("image/png"), download: fileName(name, "png") }).click();
    redraw();
  });
}
