import assert from "node:assert/strict";
import * as fc from "fast-check";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { randomVector } from "../../testing/random_vector.ts";
import { tetrahedra, triangles } from "../../testing/sparse_fixtures.ts";
import { omitted, TermWriter } from "./cholesky/clique_tiles.ts";
import { SparseCholesky } from "./sparse_cholesky.ts";
import { Team } from "./threads/team.ts";
import { distance, norm } from "./vector.ts";

const ints = (...values: number[]) => Int32Array.from(values);
const reals = (...values: number[]) => Float64Array.from(values);

const ROOM = 1e5, ONE_ROW = { rows: 1, together: 1 };

/** A solver with a way to write a term: AᵀA for n columns, plus a trailing block of some size. */
function solverOf(sizes: number[], cliques: number[][], rows: number, team?: Team) {
  const shape = { rows, together: 1 + rows % 3 }, groups = cliques.map((clique) => ints(...clique));
  const solver = new SparseCholesky(ints(...sizes), groups, shape, team);
  const room = solver.map.reserve(ROOM), writer = new TermWriter(solver.tiles, solver.arena, 0);
  const write = (clique: number, a: Float64Array, n: number, lower = reals(), size = 0) => {
    writer.begin(clique);
    solver.arena.reals.set(a, room);
    writer.addRows(room, ints(...Array(rows).keys()), 0, n, 1);
    solver.arena.reals.set(lower, room);
    writer.finish(room, size);
  };
  return { solver, write };
}

/** Sums random terms over the cliques, sparsely with both kernels and densely, and solves. */
function checkAgainstDense(sizes: number[], cliques: number[][], rowCount: number, shift = 0.01) {
  let count = 0;
  const unknowns = sizes.map((size) => Array.from({ length: size }, () => count++));
  const dense = Matrix.zeros(count, count);
  const solvers = (["simd", "plain"] as const).map((kernels) =>
    solverOf(sizes, cliques, rowCount, new Team(kernels))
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
    for (const { write } of solvers) write(c, rows, n, lower, size);
  });
  for (let i = 0; i < count; i++) dense.set(i, i, dense.get(i, i) * (1 + shift) || 1);
  for (const { solver } of solvers) assert.ok(solver.factor(shift));
  // With the second right side, a solve passes over most supernodes.
  const full = randomVector(count, 7), factors = new CholeskyDecomposition(dense);
  for (const b of [full, full.map((value, i) => i % 97 === 5 ? value : 0)]) {
    const expected = factors.solve(Matrix.columnVector([...b])).to1DArray();
    const [simd, plain] = solvers.map(({ solver }) => {
      const x = b.slice();
      solver.solve(x);
      return x;
    });
    assert.deepEqual(new Uint8Array(simd.buffer), new Uint8Array(plain.buffer));
    const error = distance(simd, expected) / norm(expected);
    assert.ok(error < 1e-11, `relative error ${error}`);
  }
  for (const { solver } of solvers) solver.release();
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
  const { solver, write } = solverOf([2, 1], [[0]], 1), x = reals(2, 4, 5);
  write(0, reals(1, 2), 2);
  assert.ok(solver.factor(0));
  solver.solve(x);
  assert.ok(Math.abs(x[0] + 2 * x[1] - 2) < 1e-12);
  assert.equal(x[2], 5);
});

Deno.test("a matrix that is not finite is refused, and the next is not harmed", () => {
  for (const kernels of ["simd", "plain"] as const) {
    const { solver, write } = solverOf([1, 1], [[1, 0]], 2, new Team(kernels)), x = reals(8, 3);
    for (const bad of [reals(NaN, 0, 0, 1), reals(1, 0, Infinity, 1), reals(1, 0, 0, Infinity)]) {
      write(0, reals(0, 0, 0, 0), 2, bad, 2);
      assert.equal(solver.factor(0), false);
      assert.throws(() => solver.solve(x), /successful factor/);
    }
    write(0, reals(1, 0, 0, 2), 2);
    assert.ok(solver.factor(0));
    solver.solve(x);
    assert.deepEqual([...x], [2, 3]);
  }
});

Deno.test("omitted groups leave no trace", () => {
  const { solver, write } = solverOf([1], [[omitted(2), 0, omitted(1)]], 1), x = reals(32);
  write(0, reals(7, 8, 3, 9), 4, reals(7, 0, 5, 6), 2);
  assert.ok(solver.factor(0));
  solver.solve(x);
  assert.deepEqual([...x], [2]);
});

Deno.test("misuse is named", () => {
  assert.throws(() => new SparseCholesky(ints(1, 0), [], ONE_ROW), /Group 1 has no unknowns/);
  assert.throws(() => new SparseCholesky(ints(1), [ints(1)], ONE_ROW), /names group 1 of 1/);
  assert.throws(() => new SparseCholesky(ints(1), [ints(0, 0)], ONE_ROW), /twice/);
  const { solver, write } = solverOf([2], [[0]], 1);
  write(0, reals(1, 2), 2);
  assert.ok(solver.factor(0));
  assert.throws(() => solver.solve(reals(1)), /needs 2 values/);
});
