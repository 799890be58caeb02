/// <reference lib="dom" />
/** What the flat and the rotating view of a field have in common. */
import { type ColourMap, colourOffset } from "./colour_map.ts";
import type { Movable } from "./gestures.ts";
import type { Frame, Picture } from "./picture.ts";
import { EMPTY, type Raster } from "./raster.ts";
import type { Theme } from "./theme.ts";

/** What the reader has chosen to see. */
export interface Display {
  picture: Picture;
  frame: Frame;
  variable: number;
  colours: ColourMap;
  mesh: boolean;
  tracked: boolean;
}

/** A rectangle in CSS pixels. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** A canvas ready to draw on, in CSS pixels. */
export interface Sheet {
  context: CanvasRenderingContext2D;
  width: number;
  height: number;
  /** Device pixels per CSS pixel. */
  scale: number;
  theme: Theme;
}

/** Positions and distances are in CSS pixels. */
export interface FieldView extends Movable {
  /** The height that suits a canvas of this width. */
  height(width: number): number;
  draw(sheet: Sheet): void;
  /** Whether a finger's vertical drag belongs to the view, and not to the page. */
  holdsTouch(): boolean;
  /** Coordinates and value under a place, if the field is there. */
  probe(place: [number, number]): string | undefined;
}

/** Red, green and blue of the tracked discontinuities. */
export const TRACKED_COLOURS = { shock: [255, 72, 56], contact: [255, 150, 245] };

/** The colours of a raster's values: grey where not finite, and clear where it is empty. */
export function colourRaster(raster: Raster, display: Display): ImageData {
  const image = new ImageData(raster.width, raster.height), { data } = image;
  const { low, high } = display.picture.variables[display.variable], { rgb } = display.colours;
  for (let pixel = 0; pixel < raster.owner.length; pixel++) {
    if (raster.owner[pixel] === EMPTY) continue;
    const offset = colourOffset(raster.value[pixel], low, high);
    for (let k = 0; k < 3; k++) data[4 * pixel + k] = offset >= 0 ? rgb[offset + k] : 128;
    data[4 * pixel + 3] = 255;
  }
  return image;
}

export function drawImage({ context }: Sheet, image: ImageData, box: Box): void {
  const layer = new OffscreenCanvas(image.width, image.height);
  layer.getContext("2d")!.putImageData(image, 0, 0);
  context.drawImage(layer, box.left, box.top, box.width, box.height);
}

export function strokeSegments(
  { context }: Sheet,
  segments: number[][][],
  colour: string,
  lineWidth: number,
): void {
  Object.assign(context, { strokeStyle: colour, lineWidth, lineCap: "round" });
  context.beginPath();
  for (const [from, to] of segments) {
    context.moveTo(from[0], from[1]);
    context.lineTo(to[0], to[1]);
  }
  context.stroke();
}

/** Rings the places that failed diagnostics point to, numbered as in the notice above. */
export function markTrouble({ context, theme }: Sheet, places: (number[] | undefined)[]): void {
  context.save();
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  context.font = `bold 13px ${theme.font}`;
  places.forEach((place, k) => {
    if (!place) return;
    const [x, y] = place, angle = 0.9 * k - 0.8;
    const label = [String(k + 1), x + 21 * Math.cos(angle), y + 21 * Math.sin(angle)] as const;
    context.beginPath();
    context.arc(x, y, 11, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: "#fff", fillStyle: "#c00018", lineWidth: 5 });
    context.stroke();
    context.strokeText(...label);
    Object.assign(context, { strokeStyle: "#c00018", lineWidth: 2 });
    context.stroke();
    context.fillText(...label);
  });
  context.restore();
}

/** The trouble to mark: it belongs to the result, not to the frames before it. */
export function troubleShown({ picture, frame }: Display): number[][] {
  return frame.index === picture.frames.length - 1 ? picture.trouble.map(({ point }) => point) : [];
}
