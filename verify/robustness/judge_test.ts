import assert from "node:assert/strict";
import { loadManifest } from "../../cases/loader/load_case.ts";
import { runSolve } from "../../run/run_solve.ts";
import { judge } from "./judge.ts";
import { drawFamily } from "./plan.ts";

Deno.test("an untracked bow shock is wrong, even on a mesh that makes its axis look right", async () => {
  const [manifest] = drawFamily("cylinder-diamond", 103);
  const loaded = loadManifest(manifest, { overrides: ["solver.frozenMesh=true"] });
  const { right, figures } = judge(loaded, await runSolve(loaded, { pictures: false, threads: 1 }));
  const enthalpy = figures.find(({ name }) => name === "RMS enthalpy error")!;
  assert.ok(!right && enthalpy.value > 5 * enthalpy.limit);
});
