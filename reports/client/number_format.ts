/** Numbers as a reader wants them, in tables and on axes alike. */

function superscript(exponent: number): string {
  return [...String(exponent)].map((sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(sign)] ?? "⁻").join("");
}

/** A number to so many significant digits: 1,442, 0.25, −3.142 or 1.2×10⁻⁸. */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return "NaN";
  if (value < 0) return `−${formatNumber(-value, digits)}`;
  if (value === Infinity) return "∞";
  if (value === 0) return "0";
  if (Number.isInteger(value) && value < 1e7) return value.toLocaleString("en-GB");
  const rounded = Number(value.toPrecision(digits));
  if (rounded >= 1e-2 && rounded < 1e6) {
    return rounded.toLocaleString("en-GB", { maximumSignificantDigits: digits });
  }
  const [mantissa, exponent] = rounded.toExponential().split("e");
  return `${mantissa === "1" ? "" : `${mantissa}×`}10${superscript(Number(exponent))}`;
}

/** A tick on a linear axis, in plain decimals where they are short. */
export function formatTick(value: number): string {
  const plain = String(Number(value.toPrecision(10)));
  return plain.length <= 8 && !plain.includes("e")
    ? plain.replace("-", "−")
    : formatNumber(value, 10);
}

/** At most about `count` round numbers from `low` to `high`. */
export function linearTicks(low: number, high: number, count: number): number[] {
  const least = (high - low) / Math.max(count, 2);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
  const first = Math.ceil(low / step - 1e-6), last = Math.floor(high / step + 1e-6);
  return Array.from({ length: last - first + 1 }, (_, k) => (first + k) * step + 0);
}

/** Labelled ticks of a logarithmic axis: decades, thinned or filled in to suit its range. */
export function logTicks(low: number, high: number): { value: number; label: string }[] {
  const decades = Math.log10(high / low);
  if (decades < 0.6) {
    return linearTicks(low, high, 6).map((value) => ({ value, label: formatTick(value) }));
  }
  const stride = Math.ceil(decades / 9), factors = decades < 2.5 ? [1, 2, 5] : [1];
  const plain = low >= 1e-3 && high <= 1e4;
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high) + 1e-9; power++) {
    for (const factor of power % stride === 0 ? factors : []) {
      const value = Number(`${factor}e${power}`);
      const label = plain
        ? formatTick(value)
        : `${factor === 1 ? "" : `${factor}×`}10${superscript(power)}`;
      if (value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9)) ticks.push({ value, label });
    }
  }
  return ticks;
}

/** Rewrites the likes of "1e-8" in a phrase to match `formatNumber`. */
export function typesetExponents(phrase: string): string {
  return phrase.replace(
    /(?<![\w.])\d(\.\d+)?e[+-]?\d{1,2}(?!\w)/g,
    (number) => formatNumber(Number(number), 8),
  );
}
