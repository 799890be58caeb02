import assert from "node:assert/strict";
import * as fc from "fast-check";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { randomVector } from "../../testing/random_vector.ts";
import { tetrahedra, triangles } from "../../testing/sparse_fixtures.ts";
import { SparseCholesky } from "./sparse_cholesky.ts";
import { distance, norm } from "./vector.ts";

const ints = (...values: number[]) => Int32Array.from(values);
const reals = (...values: number[]) => Float64Array.from(values);

/** Sums random terms over the cliques, sparsely with both kernels and densely, and solves. */
function checkAgainstDense(sizes: number[], cliques: number[][], rowCount: number, shift = 0.01) {
  let count = 0;
  const unknowns = sizes.map((size) => Array.from({ length: size }, () => count++));
  const dense = Matrix.zeros(count, count), b = randomVector(count, 7);
  const solvers = (["simd", "plain"] as const).map((kernels) =>
    new SparseCholesky(ints(...sizes), cliques.map((clique) => ints(...clique)), kernels)
  );
  cliques.forEach((clique, c) => {
    const local = clique.flatMap((group) => unknowns[group]), n = local.length;
    // Some columns begin or end with zeros.
    const rows = randomVector(rowCount * n, c)
      .map((value, at) => (Math.floor(at / n / 3) + Math.floor(at % n / 9)) % 3 ? value : 0);
    const size = (3 * c) % (n + 1), skipped = n - size;
    const lower = randomVector(size * size, -c)
      .map((value, at) => at % size > at / size ? NaN : at % (size + 1) ? value : size);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        let sum = dense.get(local[i], local[j]);
        for (let k = 0; k < rowCount; k++) sum += rows[k * n + i] * rows[k * n + j];
        const down = Math.max(i, j) - skipped, across = Math.min(i, j) - skipped;
        dense.set(local[i], local[j], sum + (across < 0 ? 0 : lower[down * size + across]));
      }
    }
    for (const solver of solvers) {
      solver.addGram(c, rows, rowCount);
      solver.addTrailing(c, lower, size);
    }
  });
  for (let i = 0; i < count; i++) dense.set(i, i, dense.get(i, i) * (1 + shift) || 1);
  const expected = new CholeskyDecomposition(dense).solve(Matrix.columnVector([...b])).to1DArray();
  const [simd, plain] = solvers.map((solver) => {
    const x = b.slice();
    assert.ok(solver.factor(shift));
    solver.solve(x);
    solver.release();
    return x;
  });
  assert.deepEqual(new Uint8Array(simd.buffer), new Uint8Array(plain.buffer));
  const error = distance(simd, expected) / norm(expected);
  assert.ok(error < 1e-11, `relative error ${error}`);
}

Deno.test("any cliques of any groups agree with a dense solve, in both kernels' same bits", () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 40, maxLength: 40 });
  const clique = fc.uniqueArray(fc.nat(39), { maxLength: 9 });
  const cliques = fc.array(clique, { maxLength: 40, size: "max" });
  const agrees = fc.property(sizes, cliques, fc.nat(12), (s, c, n) => checkAgainstDense(s, c, n));
  fc.assert(agrees, { seed: 1, numRuns: 150 });
});

Deno.test("meshes, chains and cliques wider than a supernode agree with a dense solve", () => {
  for (const cells of [triangles(450), tetrahedra(5)]) {
    const length = Math.max(...cells.flat()) + 1;
    checkAgainstDense(Array.from({ length }, (_, i) => 1 + i % 5), cells, 30, 0);
  }
  checkAgainstDense(Array(100).fill(3), Array.from({ length: 99 }, (_, i) => [i + 1, i]), 9);
  checkAgainstDense(Array(61).fill(5), [[...Array(61).keys()].reverse()], 300);
});

Deno.test("a singular matrix is factored, and solves a consistent system", () => {
  const solver = new SparseCholesky(ints(2, 1), [ints(0)]), x = reals(2, 4, 5);
  solver.addGram(0, reals(1, 2), 1);
  assert.ok(solver.factor(0));
  solver.solve(x);
  assert.ok(Math.abs(x[0] + 2 * x[1] - 2) < 1e-12);
  assert.equal(x[2], 5);
});

Deno.test("a matrix that is not finite is refused, and clearing recovers", () => {
  for (const kernels of ["simd", "plain"] as const) {
    const solver = new SparseCholesky(ints(1, 1), [ints(1, 0)], kernels), x = reals(8, 3);
    for (const bad of [reals(NaN, 0, 0, 1), reals(1, 0, Infinity, 1), reals(1, 0, 0, Infinity)]) {
      solver.addTrailing(0, bad, 2);
      assert.equal(solver.factor(0), false);
      assert.throws(() => solver.solve(x), /successful factor/);
      solver.clear();
    }
    solver.addGram(0, reals(1, 0, 0, 2), 2);
    assert.ok(solver.factor(0));
    solver.solve(x);
    assert.deepEqual([...x], [2, 3]);
  }
});

Deno.test("misuse is named", () => {
  assert.throws(() => new SparseCholesky(ints(1, 0), []), /Group 1 has no unknowns/);
  assert.throws(() => new SparseCholesky(ints(1), [ints(1)]), /names group 1 of 1/);
  assert.throws(() => new SparseCholesky(ints(1), [ints(0, 0)]), /twice/);
  const solver = new SparseCholesky(ints(2), [ints(0)]);
  assert.throws(() => solver.addGram(1, reals(1, 2), 1), /no clique 1/);
  assert.throws(() => solver.addGram(0, reals(1, 2), 2), /do not fit/);
  assert.throws(() => solver.addTrailing(0, new Float64Array(9), 3), /size 3/);
  assert.ok(solver.factor(0));
  assert.throws(() => solver.factor(0), /clear\(\) it first/);
  assert.throws(() => solver.solve(reals(1)), /needs 2 values/);
});
