import { equal } from "node:assert/strict";
import { assertVectorsNear } from "../../testing/assert_vectors_near.ts";
import { dampedLeastSquares, leastSquares } from "./least_squares.ts";

Deno.test("a line is fitted as by the textbook, and a repeated column is left out", () => {
  const { solution, rank } = leastSquares([1, 2, 3, 4].map((x) => [1, 2, x]), [6, 5, 7, 10], 1e-9);
  assertVectorsNear(solution, [3.5, 0, 1.4], 1e-14);
  equal(rank, 2);
});

Deno.test("damping shares a repeated column's part evenly, for any right side", () => {
  const solve = dampedLeastSquares([[1, 1, 1, 1], [1, 1, 1, 1], [1, 2, 3, 4]], 1e-4);
  assertVectorsNear(solve([6, 5, 7, 10]), [1.75, 1.75, 1.4], 1e-6);
  assertVectorsNear(solve([1, 2, 3, 4]), [0, 0, 1], 1e-6);
});
