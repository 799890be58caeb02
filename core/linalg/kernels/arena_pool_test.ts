import assert from "node:assert/strict";
import { randomVector } from "../../../testing/random_vector.ts";
import { compileLanes } from "../../formula/lanes/compile_lanes.ts";
import { openLanes } from "../../formula/lanes/lane_kernel.ts";
import { exp, mul, variable } from "../../formula/expression.ts";
import type { Arena } from "./arena.ts";
import { ArenaPool, createArena } from "./arena_pool.ts";
import { SKIP } from "./strips.ts";

const GIB = 2 ** 30;

/** Runs a chain of kernels on the 1,000 reals from `at` on, and returns them. */
function workAt(arena: Arena, at: number, kind: "simd" | "plain") {
  const { reals, integers, kernels } = arena, list = 2 * (at + 1000), x = variable("x");
  reals.set(randomVector(1000, 1), at);
  integers.set([at + 900, at + 901, SKIP, at + 910, 0, 20, 40, SKIP, 7, 3, 4], list);
  kernels.multiply(at, at + 100, at + 200, 5, 7, 9);
  kernels.addScattered(at + 200, 3, 3, list + 8, list + 4, at + 300, 0.5);
  kernels.clear(at + 320, 8);
  // All 32 bits of the mask are in use.
  kernels.gram(at + 300, 2, 32, 1, list + 20, at + 600);
  kernels.addTiles(at + 600, 1, 1, list, list + 4);
  // Of two blocks, the first has a norm of zero.
  reals[at + 328] = 1;
  kernels.addBlockProducts(at, 2, 1, 1, 3, at + 327, list + 8, at, list + 9, at + 800, at + 1100);
  kernels.blockTransposeProducts(at, 1, 3, 4, 5, SKIP, list + 8, at, at + 820);
  const formula = { varying: [x], uniform: [], outputs: [mul(x, exp(x))] };
  openLanes(compileLanes(formula, kind), arena)(at + 600, 0, at + 700, 5);
  return reals.slice(at, at + 1000);
}

Deno.test("far beyond 4 GiB, the kernels give the bits of their plain twins", () => {
  const expected = workAt(createArena("plain", 2e4), 0, "plain");
  // Pages that are never touched cost nothing.
  const pool = new ArenaPool("simd");
  for (const size of [1, 5, 9]) {
    const arena = pool.acquire("test", size * GIB);
    assert.deepEqual(workAt(arena, size * GIB / 8 - 2000, "simd"), expected);
    pool.release("test", arena);
  }
});

Deno.test("a size that no arena can have is explained", () => {
  assert.throws(() => createArena("simd", 20 * GIB), /needs 20.0 GiB, and the limit is 16 GiB/);
});
