/**
 * Functions that give the same bits on every machine. V8 leaves `**`, `Math.pow` and `Math.tanh` to
 * the system's C library, whose last bit varies with the system and even with the processor, and
 * tracking amplifies that bit. These are built on functions that V8 brings with it. A square, a
 * square root and a power of two are exact everywhere, and need no help.
 */

/** Whole exponents up to this size go by repeated squaring. */
const LARGEST_WHOLE_EXPONENT = 2 ** 31 - 1;
/** Beyond this, tanh rounds to ±1. */
const SATURATED = 20;

/** base^exponent. Its error is a few units of round-off, times the exponent or its logarithm. */
export function power(base: number, exponent: number): number {
  if (exponent === 0.5) return Math.sqrt(base);
  if (!Number.isInteger(exponent) || Math.abs(exponent) > LARGEST_WHOLE_EXPONENT) {
    return Math.exp(exponent * Math.log(base));
  }
  let result = 1;
  for (let bits = Math.abs(exponent), square = base; bits > 0; bits >>= 1, square *= square) {
    if (bits & 1) result *= square;
  }
  return exponent < 0 ? 1 / result : result;
}

export function tanh(x: number): number {
  if (Math.abs(x) > SATURATED) return Math.sign(x);
  const growth = Math.expm1(2 * Math.abs(x));
  return Math.sign(x) * growth / (growth + 2);
}

/** What stands in for each of `Math`'s functions that varies. V8's own `atan` does, on ARM. */
export const PORTABLE = { pow: power, tanh, atan: (x: number): number => Math.atan2(x, 1) };
