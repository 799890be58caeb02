import assert from "node:assert/strict";
import { lagrangeBasis } from "./basis.ts";
import { simplexQuadrature } from "./quadrature.ts";

const factorial = (n: number): number => n < 2 ? 1 : n * factorial(n - 1);

/** The worst relative error over the monomials of one total degree, against Dirichlet's integral. */
function worstError(d: number, count: number, degree: number): number {
  const { points, weights } = simplexQuadrature(d, count);
  return Math.max(
    ...lagrangeBasis(d - 1, degree).indices.map((powers) => {
      const exact = powers.reduce((all, n) => all * factorial(n), 1) / factorial(degree + d);
      const found = points.reduce(
        (sum, point, q) => sum + point.reduce((all, x, k) => all * x ** powers[k], weights[q]),
        0,
      );
      return Math.abs(found / exact - 1);
    }),
  );
}

for (const d of [1, 2, 3]) {
  Deno.test(`${d}D rules are exact to degree 2n − 1, and no further`, () => {
    for (let count = 1; count <= 6; count++) {
      for (let degree = 0; degree < 2 * count; degree++) {
        assert.ok(worstError(d, count, degree) < 1e-12, `${count} points, degree ${degree}`);
      }
      assert.ok(worstError(d, count, 2 * count) > 1e-8);
    }
  });

  Deno.test(`${d}D rules have positive weights at points inside the simplex`, () => {
    for (let count = 1; count <= 10; count++) {
      const { points, weights } = simplexQuadrature(d, count);
      assert.ok(weights.every((weight) => weight > 0));
      assert.ok(points.every((at) => at.every((x) => x > 0) && at.reduce((a, b) => a + b) < 1));
    }
  });
}
