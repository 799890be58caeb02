/// <reference lib="dom" />
/** Mouse, touch and keyboard control of a view. None of it stops the page from scrolling past. */
import { button } from "./controls.ts";

/** Positions and distances are in CSS pixels. */
export interface Movable {
  drag(right: number, down: number): void;
  /** Magnifies about a place, by default the middle. */
  zoom(factor: number, about?: [number, number]): void;
  reset(): void;
}

const ZOOM_STEP = 1.6;
const KEY_STEP = 30;

const KEYS: Record<string, (view: Movable) => void> = {
  "ArrowLeft": (view) => view.drag(KEY_STEP, 0),
  "ArrowRight": (view) => view.drag(-KEY_STEP, 0),
  "ArrowUp": (view) => view.drag(0, KEY_STEP),
  "ArrowDown": (view) => view.drag(0, -KEY_STEP),
  "+": (view) => view.zoom(ZOOM_STEP),
  "=": (view) => view.zoom(ZOOM_STEP),
  "-": (view) => view.zoom(1 / ZOOM_STEP),
  "0": (view) => view.reset(),
};

function place(event: MouseEvent): [number, number] {
  return [event.offsetX, event.offsetY];
}

/** One pointer drags, and two pinch. */
function followPointers(canvas: HTMLCanvasElement, view: Movable, redraw: () => void): void {
  const held = new Map<number, [number, number]>();
  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    held.set(event.pointerId, place(event));
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => held.delete(event.pointerId);
  canvas.onpointermove = (event) => {
    const before = held.get(event.pointerId), now = place(event);
    if (!before) return;
    const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      const gap = ([x, y]: number[]): number => Math.hypot(x - other[0], y - other[1]) || 1;
      view.zoom(gap(now) / gap(before), other);
    } else view.drag(now[0] - before[0], now[1] - before[1]);
    held.set(event.pointerId, now);
    redraw();
  };
}

export function attachGestures(
  canvas: HTMLCanvasElement,
  view: Movable,
  redraw: () => void,
): void {
  const respond = (event: Event, act: (view: Movable) => void): void => {
    event.preventDefault();
    act(view);
    redraw();
  };
  canvas.tabIndex = 0;
  canvas.ariaLabel += ". Arrow keys move it, plus and minus zoom, and 0 resets.";
  followPointers(canvas, view, redraw);
  canvas.ondblclick = (event) => respond(event, () => view.zoom(ZOOM_STEP ** 2, place(event)));
  canvas.onkeydown = (event) => {
    if (event.key in KEYS && !event.ctrlKey && !event.metaKey && !event.altKey) {
      respond(event, KEYS[event.key]);
    }
  };
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    const factor = Math.exp(-Math.max(-50, Math.min(50, event.deltaY)) / 120);
    respond(event, () => view.zoom(factor, place(event)));
  }, { passive: false });
}

export function zoomButtons(view: Movable, redraw: () => void): HTMLElement[] {
  const buttons = [["+", "Zoom in", "+"], ["−", "Zoom out", "-"], ["Reset", "Reset the view", "0"]];
  return buttons.map(([text, name, key]) =>
    button(text, name, () => {
      KEYS[key](view);
      redraw();
    })
  );
}
