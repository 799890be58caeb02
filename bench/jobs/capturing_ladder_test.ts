import assert from "node:assert/strict";
import type { LineCourse } from "../courses.ts";
import { capturingLadder } from "./capturing_ladder.ts";

async function errors(course: LineCourse, meshes: number[]) {
  const { rungs } = await capturingLadder(course, meshes, { budget: 0 });
  assert.ok(rungs.every(({ converged }) => converged));
  return rungs.map(({ errors: [error] }) => error);
}

Deno.test("finite volumes give Clawpack's errors, to 10%", async () => {
  // Classic Clawpack with the MC limiter at a Courant number of 0.9, on 400 and 1,600 cells.
  const clawpack = { "sod": [1.31e-3, 3.9e-4], "iburg-acc": [6.3e-3, 1.59e-3] };
  for (const course of ["sod", "iburg-acc"] as const) {
    (await errors(course, [400, 1600])).forEach((error, k) =>
      assert.ok(Math.abs(error / clawpack[course][k] - 1) < 0.1, `${course}: ${error}`)
    );
  }
});

Deno.test("artificial viscosity is first order, and no worse than the paper's", async () => {
  const paper = [0.03558, 0.0189, 0.014597], ours = await errors("nozzle", [50, 200, 800]);
  ours.forEach((error, k) => assert.ok(error < paper[k]));
  assert.ok(Math.abs(Math.log(ours[0] / ours[2]) / Math.log(16) - 1) < 0.15);
});
