import assert from "node:assert/strict";
import { PAPER_CASES, untunedCasesCheck } from "./untuned_cases.ts";

function verdict({ failed = [], tuned = [] }) {
  const names = [...PAPER_CASES, "scramjet-fine"];
  const [{ status, value, reason }] = untunedCasesCheck({
    suite: "paper",
    solves: [...names, "sod/ladder1"].map((id) => ({
      id,
      manifest: [...tuned, "sod/ladder1"].includes(id) ? { solver: { retries: 0 } } : {},
    })),
    studies: [{ type: "outcomes", rows: [{ solve: "sod/ladder1" }] }],
    rates: [],
    checks: names.map((name) => ({
      case: name,
      status: failed.includes(name) ? "failed" : "passed",
    })),
  });
  return [status, value, reason];
}

Deno.test("a case counts as untuned only with no settings and no failed gate, on any mesh", () => {
  assert.deepEqual(verdict({}), ["passed", 9, undefined]);
  assert.deepEqual(verdict({ failed: ["scramjet-fine"] }), ["passed", 8, "not scramjet"]);
  assert.deepEqual(verdict({ failed: ["sod", "sphere"], tuned: ["nozzle"] }), [
    "failed",
    6,
    "not nozzle, sod, sphere",
  ]);
});
