/** Numbers and points as checks and terminal tables print them. */

/** A number to so many digits, with an exponent when it is very small or large. */
export function short(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits)), size = Math.abs(rounded);
  return size > 0 && (size < 0.01 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

export function pointText(point: readonly number[]): string {
  return `(${point.map((x) => short(x, 5)).join(", ")})`;
}
