import assert from "node:assert/strict";
import { boxMesh } from "../mesh/generators/box.ts";
import { criterion } from "./diagnostics/criteria.ts";
import { objectionTo, shortfall } from "./judgement.ts";
import { Tracker } from "./tracker.ts";

/** A try in which the named diagnostics are at these shares of their limits. */
function tryAt(shares, isBent = false) {
  const diagnostics = Object.entries(shares).map(([name, share]) => {
    const { limit } = criterion(name);
    return { name, limit, value: share * limit, passed: share <= 1 };
  });
  return { diagnosis: { diagnostics }, isBent };
}

Deno.test("a try that passes Rankine-Hugoniot narrowly is not yet taken for the answer", () => {
  const objection = (share, stage = {}) =>
    objectionTo(tryAt({ "Rankine-Hugoniot": share, "entropy": 0.9 }), stage);
  assert.equal(objection(0.4), undefined);
  assert.match(objection(0.6), /Rankine-Hugoniot passed only narrowly/);
  assert.match(objection(1.1), /failed: Rankine-Hugoniot$/);
  assert.equal(objection(0.6, { keepsViscosity: true }), undefined);
  assert.match(objection(1.1, { keepsViscosity: true }), /failed: Rankine-Hugoniot$/);
});

Deno.test("nor is one that passes the test of untracked jumps narrowly", () => {
  const narrow = tryAt({ "Rankine-Hugoniot": 0.1, "untracked jump": 0.6 });
  assert.match(objectionTo(narrow, {}), /untracked jump passed only narrowly/);
});

Deno.test("a bent try is tried again, and ranks between those that pass and those that fail", () => {
  const at = (share, isBent) => tryAt({ "residual": 0, "Rankine-Hugoniot": share }, isBent);
  assert.match(objectionTo(at(0.1, true), {}), /error grew/);
  assert.ok(shortfall(at(0.9, false)) < shortfall(at(0.1, true)));
  assert.ok(shortfall(at(0.1, true)) < shortfall(at(1.1, false)));
});

/** A smooth nozzle flow, stopped just before it is judged. */
function unjudged(cells) {
  const problem = {
    law: { type: "nozzle", gamma: 1.4, area: "1 + (2*x - 1)^2" },
    unsteady: false,
    mesh: boxMesh({ min: [0], max: [1], cells: [cells] }, ["x"]),
    boundaries: {
      xmin: { type: "subsonic-inflow", density: 1, pressure: 1 },
      xmax: { type: "state", density: 1, velocity: [0.2], pressure: 1 },
    },
    degree: { solution: 2, geometry: 1 },
  };
  const tracker = new Tracker(problem);
  while (tracker.checkpoint().stages[0].kind !== "judge") tracker.advance();
  return { problem, state: tracker.checkpoint() };
}

Deno.test("a try that passes every diagnostic is bent if its search ended with less error", () => {
  const { problem, state } = unjudged(12), finer = unjudged(24).state.iterate;
  const judged = (searched) => {
    const tracker = new Tracker(problem, {}, { checkpoint: { ...state, searched } });
    tracker.advance();
    return tracker;
  };
  assert.ok(judged(state.searched).finished);
  const doubted = judged(finer);
  assert.ok(!doubted.finished);
  assert.match(doubted.decisions.at(-1).reason, /error grew/);
  assert.equal(doubted.result().status, "converged");
});
