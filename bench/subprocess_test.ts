import assert from "node:assert/strict";
import { JobFailure } from "./job_failure.ts";
import { inSubprocess } from "./subprocess.ts";

Deno.test("a tracking ladder gains accuracy, and each time includes the coarser solves", () => {
  const entrant = { label: "p = 2", set: [], refinements: 1 };
  const [coarse, fine] = inSubprocess("trackingLadder", "nozzle", entrant, { budget: 0 }).rungs;
  assert.ok(fine.unknowns > coarse.unknowns && fine.errors[0] < coarse.errors[0] / 2);
  assert.ok(fine.seconds[0] > coarse.seconds[0]);
});

Deno.test("a job's error comes back as a failure that gives its cause", () => {
  assert.throws(() => inSubprocess("caseCost", "no-such-case", { budget: 0 }), {
    constructor: JobFailure,
    message: /"no-such-case" is neither a file nor a built-in case/,
  });
});
