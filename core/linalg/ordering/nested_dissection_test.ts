import assert from "node:assert/strict";
import * as fc from "fast-check";
import { tetrahedra } from "../../../testing/sparse_fixtures.ts";
import { minimumFillOrderOfCliques } from "./minimum_fill.ts";
import { dissectionStages } from "./nested_dissection.ts";

Deno.test("a cube's last separator is about one plane of vertices, and is eliminated last", () => {
  const sizes = new Int32Array(9 ** 3).fill(1);
  const cliques = tetrahedra(8).map((cell) => Int32Array.from(cell));
  const stages = dissectionStages(sizes, cliques), last = Math.max(...stages);
  const separator = stages.filter((stage) => stage === last).length;
  assert.ok(separator >= 0.75 * 9 ** 2 && separator <= 1.25 * 9 ** 2, `${separator} vertices`);
  assert.equal(stages[minimumFillOrderOfCliques(sizes, cliques, stages).at(-1)!], last);
});

Deno.test("the staged order is a permutation, for any cliques", () => {
  const clique = fc.uniqueArray(fc.nat(199), { maxLength: 5 }).map((it) => Int32Array.from(it));
  const sizes = Int32Array.from({ length: 200 }, (_, i) => 1 + i % 5);
  const isPermutation = fc.property(
    fc.array(clique, { maxLength: 250, size: "max" }),
    (cliques) => {
      const order = minimumFillOrderOfCliques(sizes, cliques, dissectionStages(sizes, cliques));
      assert.deepEqual([...order.sort()], [...sizes.keys()]);
    },
  );
  fc.assert(isPermutation, { seed: 1, numRuns: 60 });
});
