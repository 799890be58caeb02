export interface ColourMap {
  name: string;
  /** Red, green and blue of 256 levels. */
  rgb: number[];
}

/** Where in `rgb` the colour of a value starts, on a scale from `low` to `high`. */
export function colourOffset(value: number, low: number, high: number): number {
  return 3 * Math.max(0, Math.min(255, Math.floor(256 * (value - low) / (high - low))));
}

/** Whether the colour at an offset is light enough to show a dark line. */
export function isLight(rgb: ArrayLike<number>, offset: number): boolean {
  return 0.3 * rgb[offset] + 0.59 * rgb[offset + 1] + 0.11 * rgb[offset + 2] > 80;
}
