export interface ColourMap {
  name: string;
  /** Most of it is dark, so lines over it should be light. */
  dark: boolean;
  /** Red, green and blue of 256 levels. */
  rgb: number[];
}

/** Where in `rgb` the colour of a value starts, on a scale from `low` to `high`. */
export function colourOffset(value: number, low: number, high: number): number {
  return 3 * Math.max(0, Math.min(255, Math.floor(256 * (value - low) / (high - low))));
}
