import assert from "node:assert/strict";
import { criterion } from "./diagnostics/criteria.ts";
import { objectionTo } from "./judgement.ts";

/** A diagnosis in which the named diagnostics are at these shares of their limits. */
function diagnosisAt(shares) {
  const diagnostics = Object.entries(shares).map(([name, share]) => {
    const { limit } = criterion(name);
    return { name, limit, value: share * limit, passed: share <= 1 };
  });
  return { diagnostics };
}

Deno.test("a try that passes Rankine-Hugoniot narrowly is not yet taken for the answer", () => {
  const objection = (share, stage = {}) =>
    objectionTo(diagnosisAt({ "Rankine-Hugoniot": share, "entropy": 0.9 }), stage);
  assert.equal(objection(0.4), undefined);
  assert.match(objection(0.6), /Rankine-Hugoniot passed only narrowly/);
  assert.match(objection(1.1), /failed: Rankine-Hugoniot$/);
  assert.equal(objection(0.6, { keepsViscosity: true }), undefined);
  assert.match(objection(1.1, { keepsViscosity: true }), /failed: Rankine-Hugoniot$/);
});

Deno.test("nor is one that passes the test of untracked jumps narrowly", () => {
  const diagnosis = diagnosisAt({ "Rankine-Hugoniot": 0.1, "untracked jump": 0.6 });
  assert.match(objectionTo(diagnosis, {}), /untracked jump passed only narrowly/);
});
