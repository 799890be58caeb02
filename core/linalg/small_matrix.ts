/** Row-major matrices of order 1 to 3. */
import { dot } from "./vector.ts";

export function determinant(a: ArrayLike<number>, order: number): number {
  if (order === 1) return a[0];
  if (order === 2) return a[0] * a[3] - a[1] * a[2];
  return a[0] * (a[4] * a[8] - a[5] * a[7]) - a[1] * (a[3] * a[8] - a[5] * a[6]) +
    a[2] * (a[3] * a[7] - a[4] * a[6]);
}

export function inverse(
  a: ArrayLike<number>,
  order: number,
  out: Float64Array = new Float64Array(order * order),
): Float64Array {
  const scale = 1 / determinant(a, order);
  if (order === 1) out[0] = scale;
  else if (order === 2) {
    out[0] = a[3] * scale;
    out[1] = -a[1] * scale;
    out[2] = -a[2] * scale;
    out[3] = a[0] * scale;
  } else {
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const r = (j + 1) % 3 * 3, s = (j + 2) % 3 * 3, c = (i + 1) % 3, d = (i + 2) % 3;
        out[i * 3 + j] = (a[r + c] * a[s + d] - a[r + d] * a[s + c]) * scale;
      }
    }
  }
  return out;
}

/** Solves the square row-major system a·x = b, of order 1 to 3. */
export function solveSmall(a: ArrayLike<number>, b: number[]): number[] {
  const n = b.length, inverted = inverse(a, n);
  return b.map((_, i) => dot(inverted.subarray(i * n, (i + 1) * n), b));
}
