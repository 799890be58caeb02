/** Vector arithmetic, always summed in index order. */

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function norm(a: ArrayLike<number>): number {
  return Math.sqrt(dot(a, a));
}

export function oneNorm(a: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i]);
  return sum;
}

export function distance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return Math.sqrt(sum);
}

/** target += factor · source */
export function addScaled(
  target: Float64Array | number[],
  factor: number,
  source: ArrayLike<number>,
): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** The largest entry, or −∞ for none. Unlike `Math.max(...a)` it takes any length. */
export function largest(a: ArrayLike<number>): number {
  let value = -Infinity;
  for (let i = 0; i < a.length; i++) value = Math.max(value, a[i]);
  return value;
}
