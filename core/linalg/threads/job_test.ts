import assert from "node:assert/strict";
import { DONE, startRun, takeItems } from "./job.ts";

Deno.test("a thread starts on its own share, and alone it does every item once", () => {
  for (const [count, shares, grain] of [[10, 3, 2], [7, 2, 5], [2, 4, 1], [9, 1, 1]]) {
    for (let thread = 0; thread < 4; thread++) {
      const run = startRun({ order: null, count, shares, grain }), items = [];
      const work = (_, from, end) => {
        while (from < end) items.push(from++);
      };
      assert.equal(takeItems(work, run, thread), count);
      assert.equal(takeItems(work, run, thread + 1), 0);
      assert.equal(items[0], Math.floor(count * (thread % shares) / shares));
      assert.deepEqual(items.toSorted((a, b) => a - b), [...Array(count).keys()]);
      assert.equal(run.progress[DONE], count);
    }
  }
});
