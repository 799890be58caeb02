import assert from "node:assert/strict";
import { BlockSparseMatrix, patternFromCliques } from "./block_sparse.ts";

Deno.test("cliques give sorted rows with a diagonal and no repeats", () => {
  const { rowStart, columns } = patternFromCliques(5, [[3, 0, 1], [1, 3], [4, 4, 3]]);
  assert.deepEqual([...rowStart], [0, 3, 6, 7, 11, 13]);
  assert.deepEqual([...columns], [0, 1, 3, 0, 1, 3, 2, 0, 1, 3, 4, 3, 4]);
  assert.throws(() => patternFromCliques(2, [[0, -1]]), /block -1 of 2/);
});

Deno.test("blocks are row-major, and found only where the pattern has them", () => {
  const matrix = new BlockSparseMatrix(patternFromCliques(3, [[0, 2]]), 2);
  matrix.values.set([1, 2, 3, 4], matrix.offset(0, 2));
  matrix.values.set([5, 6, 7, 8], matrix.offset(1, 1));
  const out = new Float64Array(6).fill(NaN);
  matrix.multiply(Float64Array.of(9, 9, 1, -1, 10, 100), out);
  assert.deepEqual([...out], [210, 430, -1, -1, 0, 0]);
  assert.throws(() => matrix.offset(0, 1), /\(0, 1\) is not in/);
  assert.throws(() => matrix.offset(1, 2), /\(1, 2\) is not in/);
});
