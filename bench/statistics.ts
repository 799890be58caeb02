/** Distribution-free statistics for timings, whose noise is far from normal. */

export interface Summary {
  median: number;
  /** An interval that holds the true median with probability `confidence`. */
  low: number;
  high: number;
  confidence: number;
}

/** A slowdown is an alarm only when it is both significant and above the noise floor. */
export const SLOWDOWN = { significance: 0.01, ratio: 1.25, seconds: 0.005 } as const;

export interface Slowdown {
  /** Of the medians, now over before. */
  ratio: number;
  /** The chance of samples ranked this late or later, had nothing changed. */
  pValue: number;
  verdict: "slower" | "no slower" | "too few samples";
}

function sorted(samples: readonly number[]): number[] {
  return samples.toSorted((a, b) => a - b);
}

export function median(samples: readonly number[]): number {
  const order = sorted(samples), last = order.length - 1;
  return (order[Math.floor(last / 2)] + order[Math.ceil(last / 2)]) / 2;
}

/**
 * The median, with the narrowest pair of order statistics that gives 95% confidence (the sign
 * test's interval). Under six samples none does, and the interval is their whole range.
 */
export function summarise(samples: readonly number[]): Summary {
  const order = sorted(samples), n = order.length;
  let dropped = 0, term = 0.5 ** n, tail = term;
  for (;; dropped++) {
    term *= (n - dropped) / (dropped + 1);
    if (2 * (tail + term) > 0.05) break;
    tail += term;
  }
  const [low, high] = [order[dropped], order[n - 1 - dropped]];
  return { median: median(order), low, high, confidence: 1 - 2 * tail };
}

/**
 * The exact one-sided p-value of Wilcoxon's rank-sum test that `after` is larger: the share of all
 * ways to label the pooled samples that rank it at least as high. Ties share their mean rank.
 */
export function rankSumTest(before: readonly number[], after: readonly number[]): number {
  const pool = sorted([...before, ...after]);
  const twiceRank = (value: number): number => pool.indexOf(value) + pool.lastIndexOf(value);
  // ways[k][sum] counts the choices of k samples whose doubled ranks have that sum.
  const sums = 2 * pool.length * after.length;
  const ways = Array.from({ length: after.length + 1 }, () => new Float64Array(sums));
  ways[0][0] = 1;
  for (const rank of pool.map(twiceRank)) {
    for (let k = after.length; k > 0; k--) {
      for (let sum = rank; sum < sums; sum++) ways[k][sum] += ways[k - 1][sum - rank];
    }
  }
  const total = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);
  const observed = total(Float64Array.from(after, twiceRank));
  return total(ways[after.length].subarray(observed)) / total(ways[after.length]);
}

export function judgeSlowdown(before: readonly number[], after: readonly number[]): Slowdown {
  const [then, now] = [median(before), median(after)];
  const figures = { ratio: now / then, pValue: rankSumTest(before, after) };
  const leastPValue = after.reduce((p, _, k) => p * (k + 1) / (before.length + k + 1), 1);
  if (leastPValue > SLOWDOWN.significance) return { ...figures, verdict: "too few samples" };
  const slower = figures.pValue <= SLOWDOWN.significance && figures.ratio > SLOWDOWN.ratio &&
    now - then > SLOWDOWN.seconds;
  return { ...figures, verdict: slower ? "slower" : "no slower" };
}
