/// <reference lib="dom" />
/** Axes, colour bar and key. They are on the field's canvas, so that a saved image is complete. */
import {
  type Box,
  type Display,
  drawImage,
  type Sheet,
  strokeSegments,
  TRACKED_COLOURS,
} from "./field_view.ts";
import { formatTick, linearTicks } from "./number_format.ts";

export interface AxisRange {
  name: string;
  low: number;
  high: number;
}

/** Height in CSS pixels of the colour bar with its labels. */
export const COLOUR_BAR_HEIGHT = 52;

export function write(
  { context, theme }: Sheet,
  text: string,
  [x, y]: number[],
  align: CanvasTextAlign,
  role: "tick" | "name" = "tick",
): void {
  context.font = `${role === "name" ? 13 : 12}px ${theme.font}`;
  context.fillStyle = role === "name" ? theme.ink : theme.quiet;
  context.textAlign = align;
  context.textBaseline = "middle";
  context.fillText(text, x, y);
}

function ticksBelow(sheet: Sheet, box: Box, { low, high }: AxisRange): void {
  const bottom = box.top + box.height;
  for (const tick of linearTicks(low, high, box.width / 55)) {
    const x = box.left + box.width * (tick - low) / (high - low);
    strokeSegments(sheet, [[[x, bottom], [x, bottom + 4]]], sheet.theme.quiet, 1);
    write(sheet, formatTick(tick), [x, bottom + 13], "center");
  }
}

export function drawAxes(sheet: Sheet, box: Box, across: AxisRange, up: AxisRange): void {
  const { left, top, width, height } = box, bottom = top + height;
  const axes = [[[left, top], [left, bottom]], [[left, bottom], [left + width, bottom]]];
  strokeSegments(sheet, axes, sheet.theme.quiet, 1);
  ticksBelow(sheet, box, across);
  write(sheet, across.name, [left + width / 2, bottom + 28], "center", "name");
  let widest = 0;
  for (const tick of linearTicks(up.low, up.high, height / 36)) {
    const y = bottom - height * (tick - up.low) / (up.high - up.low);
    strokeSegments(sheet, [[[left - 4, y], [left, y]]], sheet.theme.quiet, 1);
    write(sheet, formatTick(tick), [left - 7, y], "right");
    widest = Math.max(widest, sheet.context.measureText(formatTick(tick)).width);
  }
  write(sheet, up.name, [Math.max(5, left - widest - 18), top + height / 2], "center", "name");
}

/** Names the tracked lines that are on show, leftwards from a place. */
function drawKey(sheet: Sheet, display: Display, right: number, y: number): void {
  for (const kind of ["contact", "shock"] as const) {
    if (!display.tracked || !display.frame.tracked.some((face) => face.kind === kind)) continue;
    write(sheet, kind, [right, y], "right");
    right -= sheet.context.measureText(kind).width + 6;
    strokeSegments(sheet, [[[right - 14, y], [right, y]]], `rgb(${TRACKED_COLOURS[kind]})`, 2.5);
    right -= 26;
  }
}

/** Draws the colour bar along the foot of the sheet, under the variable's name and the key. */
export function drawColourBar(sheet: Sheet, display: Display, centre: number, note = ""): void {
  const variable = display.picture.variables[display.variable];
  const width = Math.min(380, sheet.width - 80);
  const box = { left: centre - width / 2, top: sheet.height - 32, width, height: 10 };
  const image = new ImageData(256, 1);
  image.data.set(image.data.map((_, k) => k % 4 === 3 ? 255 : display.colours.rgb[k - (k >> 2)]));
  drawImage(sheet, image, box);
  ticksBelow(sheet, box, variable);
  write(sheet, variable.name + note, [box.left, box.top - 11], "left", "name");
  drawKey(sheet, display, box.left + width, box.top - 11);
}
