import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { randomVector } from "../../testing/random_vector.ts";
import { DenseProduct } from "./dense_product.ts";

Deno.test("dense products of every edge shape match ml-matrix, and each other to the bit", () => {
  for (const rows of [1, 2, 3, 4, 7, 10]) {
    for (const [depth, columns] of [[1, 1], [5, 3], [1, 4], [9, 5], [16, 18], [27, 143]]) {
      const a = randomVector(rows * depth, 1), b = randomVector(depth * columns, 2);
      const [simd, plain] = (["simd", "plain"] as const).map((kernels) => {
        const product = new DenseProduct(rows, depth, columns, kernels);
        product.left.set(a);
        product.right.set(b);
        product.result.fill(NaN);
        product.multiply();
        return [...product.result];
      });
      assert.deepEqual(simd, plain);
      Matrix.from1DArray(rows, depth, a).mmul(Matrix.from1DArray(depth, columns, b)).to1DArray()
        .forEach((expected, i) => assert.ok(Math.abs(simd[i] - expected) < 1e-13));
    }
  }
});
