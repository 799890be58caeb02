import assert from "node:assert/strict";
import { BlockSparseMatrix, patternFromCliques } from "../../core/linalg/block_sparse.ts";
import { seededRandom } from "../../core/random.ts";
import { outsideProgramTest } from "../../testing/outside_program.ts";
import { inTemporaryFolder } from "../../testing/run_cli.ts";
import { checkSolves } from "../jobs/factorisation.ts";
import { foamLadder } from "./foam_ladders.ts";
import { mathjsLU } from "./mathjs_lu.ts";

outsideProgramTest("OpenFOAM gives its known error on Sod's tube", "rhoCentralFoam", async () => {
  const { rungs: [rung] } = await inTemporaryFolder((folder) => foamLadder("sod", [400], folder));
  // From a separate set-up of OpenFOAM v1912 with the same schemes.
  assert.ok(Math.abs(rung.errors[0] / 0.00204 - 1) < 0.1, String(rung.errors));
  assert.ok(Number.isFinite(rung.seconds[0]));
});

outsideProgramTest("OpenFOAM approaches the diamond's exact drag", "rhoCentralFoam", async () => {
  const { rungs } = await inTemporaryFolder((folder) => foamLadder("diamond", [120, 480], folder));
  assert.deepEqual(rungs.map(({ unknowns }) => unknowns), [4 * 120, 4 * 480]);
  for (const k of [0, 1]) assert.ok(rungs[1].errors[k] < Math.min(0.05, rungs[0].errors[k]));
});

Deno.test("mathjs is given the same matrix, and a wrong solution is noticed", async () => {
  const pattern = patternFromCliques(5, [[0, 1], [1, 2, 4], [3, 4], [0, 3]]);
  const matrix = new BlockSparseMatrix(pattern, 3), random = seededRandom(1);
  matrix.values.set(matrix.values.map(() => random() < 0.2 ? 0 : random() - 0.5));
  const peer = await mathjsLU(matrix), factors = peer.factor();
  checkSolves(matrix, "mathjs", (b) => peer.solve(factors, b));
  assert.throws(
    () => checkSolves(matrix, "The identity", (b) => b),
    /The identity left a residual/,
  );
});
