import assert from "node:assert/strict";
import { loadCase, toProblem } from "../cases/loader/load_case.ts";
import { ArenaMap } from "../core/linalg/kernels/arena_map.ts";
import { BRANCH_JOB } from "../core/linalg/cholesky/substitution.ts";
import type { SolverSettings } from "../core/tracking/options.ts";
import { Tracker } from "../core/tracking/tracker.ts";
import { solutionHash } from "./records/solution_hash.ts";
import { SolveThreads, usefulThreads } from "./solve_threads.ts";

/** The hash after a few steps at p = 2, with the penalised flux and a curved wall. */
async function hashOf(threads: number, more: SolverSettings, padding = 0) {
  const { problem } = toProblem(loadCase("cylinder")),
    settings = { start: "direct", ...more } as const;
  const crew = new SolveThreads(settings, threads, threads);
  await crew.start();
  try {
    assert.equal(crew.team.size, threads);
    const acquire = crew.team.acquire.bind(crew.team);
    crew.team.acquire = (purpose, map) => (map.reserve(padding), acquire(purpose, map));
    return crew.team.lend(() => {
      const tracker = new Tracker(problem, settings);
      while (tracker.history.length < 3) tracker.advance();
      return solutionHash(tracker.current());
    });
  } finally {
    crew.stop();
  }
}

for (const step of [{}, { regionElements: 60 }]) {
  Deno.test(`the bits do not depend on the threads: ${JSON.stringify(step)}`, async () => {
    assert.equal(await hashOf(3, { step }), await hashOf(1, { step }));
  });
}

Deno.test("nor on whether the arenas are so large that they need 64-bit addresses", async () => {
  // Pages that are never touched cost nothing.
  assert.equal(await hashOf(2, {}, 2 ** 29), await hashOf(1, {}));
});

Deno.test("a helper does take items, and its failure is an error and not a hang", async () => {
  const crew = new SolveThreads({}, 2, 2);
  await crew.start();
  try {
    // Here an item waits until a helper has come; there it is the real job, on a plan that breaks it.
    const arena = crew.team.acquire("test", new ArenaMap(2, 8));
    const waiting = {
      ...BRANCH_JOB,
      open: () => () => void Atomics.wait(arena.integers, 0, arena.integers[0], 50),
    };
    assert.throws(
      () => crew.team.assign(waiting, [], [arena])("forward", 40),
      /helper thread failed/,
    );
  } finally {
    crew.stop();
  }
});

Deno.test("a small problem stays on one thread, and a bad count is refused", () => {
  const useful = (name: string) => usefulThreads(toProblem(loadCase(name)).problem);
  assert.deepEqual([useful("nozzle"), useful("sod"), useful("diamond") > 1], [1, 1, true]);
  for (const bad of [0, 1.5, NaN, 1000]) {
    assert.throws(() => new SolveThreads({}, 1, bad), /threads must be a whole/);
  }
});
