import assert from "node:assert/strict";
import * as fc from "fast-check";
import { facePattern, tetrahedra, triangles } from "../../../testing/sparse_fixtures.ts";
import { type BlockPattern, patternFromCliques } from "../block_sparse.ts";
import { minimumFillOrder } from "./minimum_fill.ts";

/** Σ (column count)², by eliminating on the graph itself. */
function work({ rowStart, columns }: BlockPattern, order: Int32Array) {
  const graph = [...order].map((_, i) => new Set(columns.subarray(rowStart[i], rowStart[i + 1])));
  let total = 0;
  for (const pivot of order) {
    total += graph[pivot].size ** 2;
    graph[pivot].delete(pivot);
    for (const a of graph[pivot]) {
      graph[a].delete(pivot);
      for (const b of graph[pivot]) graph[a].add(b);
    }
  }
  return total;
}

Deno.test("the order is a permutation, for any graph", () => {
  const cliques = fc.array(fc.array(fc.nat(59), { maxLength: 7 }), { maxLength: 80, size: "max" });
  const isPermutation = fc.property(cliques, (cliques) => {
    const order = minimumFillOrder(patternFromCliques(60, cliques));
    assert.deepEqual([...order.sort()], [...Array(60).keys()]);
  });
  fc.assert(isPermutation, { seed: 1, numRuns: 300 });
});

Deno.test("a tree is eliminated with no fill", () => {
  const edges = Array.from({ length: 199 }, (_, i) => [i + 1, Math.floor(i / 3)]);
  const tree = patternFromCliques(200, edges);
  assert.equal(work(tree, minimumFillOrder(tree)), 199 * 2 ** 2 + 1);
});

Deno.test("meshes cost at most a quarter more than under nested dissection", () => {
  // The work of METIS's order (pymetis 2025.2.2, default options) on the same graphs.
  const meshes: [number[][], number][] = [
    [triangles(247), 11217],
    [triangles(1400), 208763],
    [triangles(2852), 647484],
    [tetrahedra(4), 112186],
    [tetrahedra(6), 1123492],
  ];
  for (const [cells, metis] of meshes) {
    const pattern = facePattern(cells), ours = work(pattern, minimumFillOrder(pattern));
    assert.ok(ours < 1.25 * metis, `${cells.length} cells: ${ours} against ${metis}`);
  }
});
