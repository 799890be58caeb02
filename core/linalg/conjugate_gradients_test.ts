import assert from "node:assert/strict";
import { conjugateGradients } from "./conjugate_gradients.ts";

const isDone = (estimate: number, achieved: number) => estimate <= 1e-24 * achieved;
const limits = { isDone, maxIterations: 100 };
const identity = (x: Float64Array, out: Float64Array) => out.set(x);
const diagonal = (entries: number[]) => (x: Float64Array, out: Float64Array) =>
  out.set(x.map((value, i) => value * entries[i]));
const ones = (length: number) => new Float64Array(length).fill(1);

Deno.test("the discrete −u″ = 1 gives its parabola", () => {
  const laplacian = (x: Float64Array, out: Float64Array) =>
    out.set(x.map((value, i) => 2 * value - (x[i - 1] ?? 0) - (x[i + 1] ?? 0)));
  const { solution } = conjugateGradients(laplacian, identity, ones(40), limits);
  solution.forEach((u, i) => assert.ok(Math.abs(u - (i + 1) * (40 - i) / 2) < 1e-9));
  const capped = conjugateGradients(laplacian, identity, ones(40), { ...limits, maxIterations: 3 });
  assert.equal(capped.iterations, 3);
});

Deno.test("it takes one iteration for each distinct preconditioned eigenvalue, at any scale", () => {
  const matrix = diagonal([1, 2, 3, 4, 5, 6]);
  for (const scale of [1e-30, 1, 1e30]) {
    const b = ones(6).fill(scale);
    assert.equal(conjugateGradients(matrix, identity, b, limits).iterations, 6);
    const twoValues = diagonal([1, 1 / 2, 1 / 3, 2 / 4, 2 / 5, 2 / 6]);
    assert.equal(conjugateGradients(matrix, twoValues, b, limits).iterations, 2);
  }
});

Deno.test("a breakdown returns the last good iterate", () => {
  const nothing = { solution: new Float64Array(2), iterations: 0 };
  assert.deepEqual(conjugateGradients(identity, identity, new Float64Array(2), limits), nothing);
  for (const entries of [[-1, -1], [0, 0], [1, NaN], [1, Infinity]]) {
    assert.deepEqual(conjugateGradients(diagonal(entries), identity, ones(2), limits), nothing);
    assert.deepEqual(conjugateGradients(identity, diagonal(entries), ones(2), limits), nothing);
  }
  // The first step is along b, by bᵀb / bᵀAb; the second direction has negative curvature.
  const indefinite = conjugateGradients(diagonal([5, -1]), identity, ones(2), limits);
  assert.deepEqual(indefinite, { solution: Float64Array.of(0.5, 0.5), iterations: 1 });
});

Deno.test("eigenvalues spread over ten decades cost one iteration each", () => {
  const entries = Array.from({ length: 30 }, (_, k) => 10 ** (k / 3));
  const { solution } = conjugateGradients(diagonal(entries), identity, ones(30), {
    isDone,
    maxIterations: 30,
  });
  solution.forEach((x, k) => assert.ok(Math.abs(x * entries[k] - 1) < 1e-6));
});
