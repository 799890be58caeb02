import assert from "node:assert/strict";
import * as fc from "fast-check";
import { seededRandom } from "../core/random.ts";
import { judgeSlowdown, rankSumTest, summarise } from "./statistics.ts";

/** Timings with 10% of noise, a drift of up to 10% for each process, and an odd outlier. */
function timings(random: () => number, seconds: number, count = 9) {
  const drift = 1 + 0.1 * random();
  return Array.from(
    { length: count },
    () => seconds * drift * (1 + 0.1 * random()) * (random() < 0.03 ? 2 : 1),
  );
}

Deno.test("the rank test agrees with counting pairs over every labelling, ties included", () => {
  const sample = fc.array(fc.integer({ min: 0, max: 6 }), { minLength: 1, maxLength: 5 });
  const wins = (a: number[], b: number[]) =>
    b.flatMap((y) => a.map((x) => Math.sign(y - x))).reduce((sum, sign) => sum + sign);
  fc.assert(
    fc.property(sample, sample, (before, after) => {
      const pool = [...before, ...after];
      const splits = Array.from(
        { length: 2 ** pool.length },
        (_, mask) => [0, 1].map((side) => pool.filter((_, k) => (mask >> k & 1) === side)),
      )
        .filter(([a]) => a.length === before.length);
      const extreme = splits.filter(([a, b]) => wins(a, b) >= wins(before, after));
      assert.equal(rankSumTest(before, after), extreme.length / splits.length);
    }),
    { seed: 1, numRuns: 60 },
  );
});

Deno.test("the interval holds the true median as often as it says", () => {
  const random = seededRandom(2), trials = 4000;
  for (const count of [3, 6, 9, 20]) {
    const summaries = Array.from(
      { length: trials },
      () => summarise(Array.from({ length: count }, () => -Math.log(random()))),
    );
    const held = summaries.filter(({ low, high }) => low <= Math.LN2 && Math.LN2 <= high);
    assert.ok(Math.abs(held.length / trials - summaries[0].confidence) < 0.02);
    assert.equal(summaries[0].confidence >= 0.95, count >= 6);
  }
  assert.deepEqual(summarise([9, 1, 8, 2, 7, 3, 6, 4, 5]), {
    median: 5,
    low: 2,
    high: 8,
    confidence: 1 - 20 / 512,
  });
});

Deno.test("unchanged reruns raise no alarm, and a planted slowdown is caught", () => {
  const random = seededRandom(3);
  const alarms = (factor: number) =>
    Array.from({ length: 200 }, () => judgeSlowdown(timings(random, 1), timings(random, factor)))
      .filter(({ verdict }) => verdict === "slower").length;
  assert.equal(alarms(1), 0);
  assert.equal(alarms(0.5), 0);
  assert.ok(alarms(1.5) >= 180);
});

Deno.test("an alarm needs significance, a ratio and an absolute size, all three", () => {
  const base = [1, 1.01, 1.02, 1.03, 1.04], times = (k: number) => base.map((x) => k * x);
  assert.equal(judgeSlowdown(base, times(2)).verdict, "slower");
  assert.equal(judgeSlowdown(base, times(1.1)).verdict, "no slower");
  assert.equal(judgeSlowdown(times(1e-3), times(2e-3)).verdict, "no slower");
  assert.equal(judgeSlowdown(base, [0.9, 0.95, 2, 2, 2]).verdict, "no slower");
  assert.equal(judgeSlowdown(base, [9, 9]).verdict, "too few samples");
});
