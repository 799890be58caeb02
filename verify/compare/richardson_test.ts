import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { richardson } from "./richardson.ts";

const levels = (sizes: number[], f: (h: number) => number) =>
  sizes.map((h) => ({ h, value: f(h) }));

Deno.test("a power law is recovered from unequal refinements", () => {
  const result = richardson(levels([0.9, 0.3, 0.2, 0.08], (h) => 2 - 3 * h ** 1.7));
  assert.ok(result.behaviour === "monotone");
  assertNear(result.order, 1.7);
  assertNear(result.extrapolated, 2);
  assertNear(result.band, 1.25 * 3 * 0.08 ** 1.7);
  assertNear(result.gci, result.band / (2 - 3 * 0.08 ** 1.7));
});

Deno.test("two levels need an order, and take a safety factor of 3", () => {
  const two = levels([0.2, 0.1], (h) => 1 + h * h);
  const result = richardson(two, 2);
  assert.ok(result.behaviour === "assumed");
  assertNear(result.extrapolated, 1);
  assertNear(result.band, 0.03);
  assert.equal(richardson(two).behaviour, "order unknown");
});

Deno.test("values that do not converge steadily get no estimate", () => {
  const behaviour = (values: number[]) =>
    richardson(values.map((value, k) => ({ h: 2 ** -k, value }))).behaviour;
  assert.equal(behaviour([1, 1.2, 1.1]), "oscillating");
  assert.equal(behaviour([1, 1.1, 1.3]), "diverging");
  assert.equal(behaviour([1, 1, 1]), "unchanged");
});
