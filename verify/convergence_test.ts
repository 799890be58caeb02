import assert from "node:assert/strict";
import { errorAt, fittedOrder, ladderOrder, paperSeries } from "./convergence.ts";
import { seriesChecks } from "./ladder_checks.ts";

Deno.test("a fitted order leaves out round-off, but not a level that failed", () => {
  const points = [1, 0.1, 0.01, 0.001].map((h) => ({ h, error: Math.max(h ** 4, 5e-12) }));
  assert.ok(Math.abs(fittedOrder(points) - 4) < 1e-12);
  assert.ok(Math.abs(errorAt(points.slice(0, 3), 0.005) / 0.005 ** 4 - 1) < 1e-12);
  assert.ok(!(fittedOrder(points.with(3, { h: 0.001, error: Infinity })) > 0));
});

Deno.test("a ladder that falls under round-off at once is fitted on its first two levels", () => {
  const ladder = (...errors) => errors.map((error, k) => ({ h: 2 ** -k, error }));
  assert.ok(Math.abs(ladderOrder(ladder(32e-12, 1e-12, 1e-12)) - 5) < 1e-12);
  assert.ok(Math.abs(ladderOrder(ladder(16e-12, 8e-12, 4e-12)) - 1) < 1e-12);
  assert.equal(ladderOrder(ladder(8e-12, 1e-12)), undefined);
});

Deno.test("the paper's own series meet the gates, and worse ones do not", () => {
  const spec = { order: "p + 0.7", timesPaper: 2 };
  for (const p of [1, 2, 3, 4, 5]) {
    const paper = paperSeries("nozzle", "l1-error", p, (elements) => 10 / elements);
    const failures = (error) => {
      const points = paper.map((point) => ({ ...point, error: error(point) }));
      const checks = seriesChecks("nozzle", "error", spec, {
        points,
        paper,
        fittedOrder: fittedOrder(points),
      }, p);
      return checks.filter(({ status }) => status !== "passed").length;
    };
    assert.equal(failures(({ error }) => 1.99 * error), 0);
    assert.equal(failures(({ error }) => 2.1 * error), paper.length);
    assert.ok(failures(({ h }) => 1e-6 * h ** p) >= 1);
  }
});
