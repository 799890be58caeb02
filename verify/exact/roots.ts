/** Root finding by bisection, which is slow, sure, and as exact as the function it is given. */

export type Interval = readonly [number, number];

/** Halvings that take any interval met here below round-off, even around a root at 0. */
const MOST_HALVINGS = 200;

/** Narrows an interval to where `isPast` turns from false, at `before`, to true, at `after`. */
export function narrow(isPast: (x: number) => boolean, [before, after]: Interval): Interval {
  for (let i = 0; i < MOST_HALVINGS; i++) {
    const middle = (before + after) / 2;
    if (middle === before || middle === after) break;
    if (isPast(middle)) after = middle;
    else before = middle;
  }
  return [before, after];
}

/**
 * Where f, which rises on the way from the first end to the second, reaches `target`. If it never
 * does, the nearer end. The ends themselves are not evaluated.
 */
export function invert(f: (x: number) => number, target: number, ends: Interval): number {
  return narrow((x) => f(x) >= target, ends)[1];
}

/** `invert` on (from, ∞), for from > 0 and an f that does reach the target. */
export function invertAbove(f: (x: number) => number, target: number, from: number): number {
  let to = 2 * from;
  while (f(to) < target && to < Infinity) [from, to] = [to, 2 * to];
  return invert(f, target, [from, to]);
}

/** The ends of `cells` equal parts of an interval. */
export function subdivide([from, to]: Interval, cells: number): number[] {
  return Array.from(
    { length: cells + 1 },
    (_, i) => i === cells ? to : from + (to - from) * i / cells,
  );
}
