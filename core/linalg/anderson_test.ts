import assert from "node:assert/strict";
import { Matrix, solve } from "ml-matrix";
import { assertVectorsNear } from "../../testing/assert_vectors_near.ts";
import { randomVector } from "../../testing/random_vector.ts";
import { Anderson } from "./anderson.ts";
import { addScaled, norm } from "./vector.ts";

// The identity, but for two modes on which x ← x + (b − Ax) diverges.
const N = 20, b = Matrix.columnVector([...randomVector(N, 2)]);
const modes = Matrix.from1DArray(N, 2, [...randomVector(2 * N, 1)]);
const matrix = modes.mmul(modes.transpose()).add(Matrix.eye(N));
const residual = (x) =>
  Float64Array.from(Matrix.sub(b, matrix.mmul(Matrix.columnVector([...x]))).to1DArray());

function iterate(steps, stepFrom) {
  const x = new Float64Array(N);
  for (let k = 0; k < steps; k++) addScaled(x, 1, stepFrom(residual(x)));
  return x;
}

Deno.test("Anderson's acceleration solves in a few steps what diverges on two modes", () => {
  assert.ok(norm(residual(iterate(6, (plain) => plain))) > 100 * b.norm());
  const anderson = new Anderson(), x = iterate(6, (plain) => anderson.accelerate(plain));
  assertVectorsNear(x, Float64Array.from(solve(matrix, b).to1DArray()), 1e-8, "solution");
});

Deno.test("at a fixed point it takes no step", () => {
  const anderson = new Anderson(), zero = new Float64Array(N);
  for (let k = 0; k < 3; k++) assert.equal(norm(anderson.accelerate(zero)), 0);
});
