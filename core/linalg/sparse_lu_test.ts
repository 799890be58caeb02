import assert from "node:assert/strict";
import * as fc from "fast-check";
import { lusolve, slu, sparse } from "mathjs";
import { Matrix, solve } from "ml-matrix";
import { randomVector } from "../../testing/random_vector.ts";
import {
  facePattern,
  randomMatrix,
  tetrahedra,
  toRows,
  triangles,
} from "../../testing/sparse_fixtures.ts";
import { InputError } from "../input_error.ts";
import { BlockSparseMatrix, patternFromCliques } from "./block_sparse.ts";
import { SparseLU } from "./sparse_lu.ts";
import { distance, norm } from "./vector.ts";

const chain = (count: number) =>
  patternFromCliques(count, Array.from({ length: count - 1 }, (_, i) => [i, i + 1]));
const rightSide = ({ pattern, blockSize }: BlockSparseMatrix) =>
  randomVector((pattern.rowStart.length - 1) * blockSize, 7);

function assertSameVector(
  found: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance = 1e-12,
) {
  const error = distance(found, expected) / norm(expected);
  assert.ok(error < tolerance, `relative error ${error}`);
}

/** A⁻¹b and A⁻ᵀb. */
function solveBoth(lu: SparseLU, matrix: BlockSparseMatrix, b = rightSide(matrix)) {
  assert.ok(lu.factor(matrix));
  const direct = b.slice(), transposed = b.slice();
  lu.solve(direct);
  lu.solveTransposed(transposed);
  return [direct, transposed];
}

/** The same, having checked that both kinds of kernel give the same bits. */
function solveWithTwins(matrix: BlockSparseMatrix, b = rightSide(matrix)) {
  const [simd, plain] = (["simd", "plain"] as const).map((kernels) => {
    const lu = new SparseLU(matrix.pattern, matrix.blockSize, kernels);
    const solutions = solveBoth(lu, matrix, b);
    lu.release();
    return solutions;
  });
  simd.forEach((x, i) =>
    assert.deepEqual(new Uint8Array(x.buffer), new Uint8Array(plain[i].buffer))
  );
  return simd;
}

function checkAgainstDense(matrix: BlockSparseMatrix) {
  const dense = new Matrix(toRows(matrix)), b = Matrix.columnVector([...rightSide(matrix)]);
  const [direct, transposed] = solveWithTwins(matrix);
  assertSameVector(direct, solve(dense, b).to1DArray());
  assertSameVector(transposed, solve(dense.transpose(), b).to1DArray());
}

/** Multiplies the blocks above the diagonal, as an upwind flux would. */
function dampDownwind({ pattern, blockSize, values }: BlockSparseMatrix, factor: number) {
  for (let row = 0; row + 1 < pattern.rowStart.length; row++) {
    for (let at = pattern.rowStart[row]; at < pattern.rowStart[row + 1]; at++) {
      if (pattern.columns[at] <= row) continue;
      for (let i = 0; i < blockSize ** 2; i++) values[at * blockSize ** 2 + i] *= factor;
    }
  }
}

Deno.test("both solves match dense LU at every block size, with SIMD and plain bits equal", () => {
  for (const size of [1, 2, 3, 4, 5, 6, 10, 12, 18, 20, 24, 50]) {
    const count = Math.ceil(300 / size);
    checkAgainstDense(randomMatrix(facePattern(triangles(count)), size));
    checkAgainstDense(randomMatrix(chain(Math.ceil(count / 2)), size));
  }
  checkAgainstDense(randomMatrix(facePattern(tetrahedra(2)), 5));
});

Deno.test("any graph, connected or not, with any blocks zero or tiny, matches dense LU", () => {
  const cliques = fc.array(fc.array(fc.nat(29), { maxLength: 6 }), { maxLength: 40, size: "max" });
  const inputs = [
    cliques,
    fc.integer({ min: 1, max: 7 }),
    fc.constantFrom(1, 0, 1e-60, 1e-310),
  ] as const;
  fc.assert(
    fc.property(...inputs, (cliques, size, damping) => {
      const matrix = randomMatrix(patternFromCliques(30, cliques), size);
      dampDownwind(matrix, damping);
      checkAgainstDense(matrix);
    }),
    { seed: 1, numRuns: 60 },
  );
});

Deno.test("solutions match the sparse LU of mathjs", () => {
  const matrix = randomMatrix(facePattern(triangles(100)), 4);
  const expected = lusolve(slu(sparse(toRows(matrix)), 1, 1), [...rightSide(matrix)]);
  assertSameVector(solveWithTwins(matrix)[0], (expected.valueOf() as number[][]).flat());
});

Deno.test("separators wider than one supernode give small residuals", () => {
  for (const [size, damping] of [[7, 1], [10, 0]]) {
    const matrix = randomMatrix(facePattern(tetrahedra(4)), size), b = rightSide(matrix);
    dampDownwind(matrix, damping);
    const [direct, transposed] = solveWithTwins(matrix), image = b.slice();
    matrix.multiply(direct, image);
    assertSameVector(image, b);
    // (A⁻ᵀb)·(A z) = b·z for any z.
    const z = randomVector(b.length, 3);
    matrix.multiply(z, image);
    assertSameVector([transposed.reduce((s, y, i) => s + y * image[i], 0)], [
      b.reduce((s, y, i) => s + y * z[i], 0),
    ], 1e-10);
  }
});

Deno.test("rows of wildly different size cost no accuracy", () => {
  const matrix = randomMatrix(facePattern(triangles(50)), 3), b = rightSide(matrix);
  const [expected] = solveWithTwins(matrix), { rowStart } = matrix.pattern;
  randomVector(b.length, 5).forEach((random, i) => {
    const scale = 10 ** (200 * random), row = Math.floor(i / 3);
    b[i] *= scale;
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      for (let j = 0; j < 3; j++) matrix.values[9 * at + 3 * (i % 3) + j] *= scale;
    }
  });
  assertSameVector(solveWithTwins(matrix, b)[0], expected);
});

Deno.test("a stiff positive definite matrix is solved to a backward error of rounding size", () => {
  const cells = triangles(200), pattern = patternFromCliques(121, cells);
  const matrix = new BlockSparseMatrix(pattern, 2);
  // The identity, plus a rank-one term for each cell, some as stiff as a sliver's penalty.
  for (let i = 0; i < 242; i++) matrix.values[matrix.offset(i >> 1, i >> 1) + 3 * (i & 1)] = 1;
  cells.forEach((nodes, cell) => {
    const v = randomVector(6, cell), stiffness = cell % 5 ? 1 : 1e11;
    for (let i = 0; i < 6; i++) {
      for (let j = 0; j < 6; j++) {
        const at = matrix.offset(nodes[i >> 1], nodes[j >> 1]) + 2 * (i & 1) + (j & 1);
        matrix.values[at] += stiffness * v[i] * v[j];
      }
    }
  });
  const b = rightSide(matrix), image = b.slice();
  for (const x of solveWithTwins(matrix)) {
    matrix.multiply(x, image);
    assert.ok(distance(image, b) < 1e-15 * norm(matrix.values) * norm(x));
    assertSameVector(image, b, 1e-3);
  }
});

Deno.test("singular, non-finite and mismatched matrices are refused, and leave no trace", () => {
  const pattern = facePattern(triangles(32)), good = randomMatrix(pattern, 3);
  const spoilt = (spoil: (value: number, at: number) => number) => {
    const matrix = randomMatrix(pattern, 3);
    matrix.values.set(matrix.values.map(spoil));
    return matrix;
  };
  const bad = [
    spoilt(() => 0),
    spoilt((value, at) => at % 3 === 1 ? 0 : value), // zero columns
    spoilt((value, at) => at % 9 >= 6 ? 0.3 * good.values[at - 6] : value), // dependent rows
    spoilt((value, at) => at === 100 ? NaN : value),
    spoilt((value, at) => at === 500 ? -Infinity : value),
    randomMatrix(pattern, 2),
    randomMatrix(chain(32), 3),
  ];
  for (const kernels of ["simd", "plain"] as const) {
    const lu = new SparseLU(pattern, 3, kernels), expected = solveBoth(lu, good);
    for (const matrix of bad) {
      assert.equal(lu.factor(matrix), false);
      assert.throws(() => lu.solve(rightSide(good)), /successful factor/);
      assert.deepEqual(solveBoth(lu, good), expected);
    }
    lu.solve(rightSide(good).fill(NaN));
    const x = rightSide(good);
    lu.solve(x);
    assert.deepEqual(x, expected[0]);
    assert.throws(() => lu.solve(new Float64Array(5)), /96 values, and was given 5/);
  }
});

Deno.test("released memory is reused without touching live factors", () => {
  const [a, b] = [1, 2].map((seed) => randomMatrix(facePattern(triangles(50 * seed)), 4, seed));
  const first = new SparseLU(b.pattern, 4), expected = solveBoth(first, b);
  first.release();
  first.release();
  assert.throws(() => first.solve(rightSide(b)), /successful factor/);
  const second = new SparseLU(a.pattern, 4), [kept] = solveBoth(second, a);
  assert.deepEqual(solveBoth(first, b), expected);
  const x = rightSide(a);
  second.solve(x);
  assert.deepEqual(x, kept);
});

Deno.test("a matrix with no unknowns factors, and one too large is explained", () => {
  const empty = new BlockSparseMatrix(patternFromCliques(0, []), 2);
  assert.deepEqual(solveWithTwins(empty).map((x) => x.length), [0, 0]);
  assert.throws(() => new SparseLU(chain(2000), 1000), InputError);
});
