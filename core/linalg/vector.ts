/**
 * Vector arithmetic, always summed in index order. Long vectors get loops of their own, since a loop
 * that has also seen plain arrays runs several times slower.
 */

function longDot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

function longAddScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  if (a instanceof Float64Array && b instanceof Float64Array) return longDot(a, b);
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function norm(a: ArrayLike<number>): number {
  return Math.sqrt(dot(a, a));
}

export function oneNorm(a: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += Math.abs(a[i]);
  return total;
}

export function distance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (a[i] - b[i]) ** 2;
  return Math.sqrt(total);
}

/** The distance between rows a and b, of those of a given width stored one after another. */
export function rowDistance(rows: Float64Array, a: number, b: number, width: number): number {
  let total = 0;
  for (let i = 0; i < width; i++) total += (rows[a * width + i] - rows[b * width + i]) ** 2;
  return Math.sqrt(total);
}

/** target += factor · source */
export function addScaled(
  target: Float64Array | number[],
  factor: number,
  source: ArrayLike<number>,
): void {
  if (target instanceof Float64Array && source instanceof Float64Array) {
    return longAddScaled(target, factor, source);
  }
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** The largest entry, or −∞ for none. Unlike `Math.max(...a)` it takes any length. */
export function largest(a: ArrayLike<number>): number {
  let value = -Infinity;
  for (let i = 0; i < a.length; i++) value = Math.max(value, a[i]);
  return value;
}

/** The smallest entry, or ∞ for none. */
export function smallest(a: ArrayLike<number>): number {
  let value = Infinity;
  for (let i = 0; i < a.length; i++) value = Math.min(value, a[i]);
  return value;
}

/** factor · a, by default as a new vector. */
export function scaled(
  factor: number,
  a: Float64Array,
  result: Float64Array = new Float64Array(a.length),
): Float64Array {
  for (let i = 0; i < a.length; i++) result[i] = factor * a[i];
  return result;
}

/** a + factor · b, likewise. */
export function plusScaled(
  a: Float64Array,
  factor: number,
  b: Float64Array,
  result: Float64Array = new Float64Array(a.length),
): Float64Array {
  for (let i = 0; i < a.length; i++) result[i] = a[i] + factor * b[i];
  return result;
}

/** Σ_k weights[k] · rows[k], for rows of a given width stored one after another. */
export function combine(rows: ArrayLike<number>, weights: Float64Array, width: number): number[] {
  const sums: number[] = [];
  for (let i = 0; i < width; i++) {
    let sum = 0;
    for (let k = 0; k < weights.length; k++) sum += weights[k] * rows[k * width + i];
    sums.push(sum);
  }
  return sums;
}

/** Whether `all` holds the very numbers of `part`, from `at` on. */
export function holdsAt(all: Float64Array, at: number, part: Float64Array): boolean {
  for (let i = 0; i < part.length; i++) if (!Object.is(all[at + i], part[i])) return false;
  return true;
}
