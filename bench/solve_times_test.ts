import assert from "node:assert/strict";
import { inTurns } from "./solve_times.ts";

/** Solves that report the given times, and note their turns. */
function scripted(times) {
  const turns = [];
  const all = Object.entries(times).map(([name, list]) => ({
    runs: [],
    run: () => (turns.push(name), { seconds: list.shift(), hash: name, failures: [] }),
  }));
  return { all, turns };
}

Deno.test("the sides of a ratio take turns, a long one stops early, and no run is taken twice", () => {
  const { all, turns } = scripted({ a: [40, 30], b: [5, 1, 4, 2, 9] });
  for (let call = 0; call < 2; call++) {
    assert.deepEqual(inTurns(all).map(({ seconds }) => seconds), [35, 4]);
    assert.equal(turns.join(""), "ababbbb");
  }
});

Deno.test("given repeats ignore the budget, and a side that cannot run spares the other", () => {
  const long = scripted({ a: [100, 300, 200] });
  assert.equal(inTurns(long.all, 3)[0].seconds, 200);
  const missing = scripted({ a: [NaN], b: [1] });
  assert.equal(inTurns(missing.all), undefined);
  assert.deepEqual(missing.turns, ["a"]);
});
