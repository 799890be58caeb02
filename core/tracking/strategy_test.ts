import assert from "node:assert/strict";
import { boxMesh } from "../mesh/generators/box.ts";
import { solverSchema } from "./options.ts";
import { branchFor, coldPlan, finalSearch, remedyFor, warmPlan } from "./strategy.ts";

function brief(settings = {}, changes = {}) {
  const problem = {
    law: { type: "euler", gamma: 1.4 },
    unsteady: false,
    mesh: boxMesh({ min: [0, 0], max: [1, 1], cells: [2, 2] }, ["x", "y"]),
    boundaries: {},
    degree: { solution: 2, geometry: 2 },
    ...changes,
  };
  return { problem, options: solverSchema.parse(settings) };
}

const outline = (stages) => stages.map(({ kind, p, q }) => `${kind} ${p}${q}`).join(", ");
const ENDING = "release 22, settle 22, judge 22";

Deno.test("each kind of start has its own plan", () => {
  const unsteady = brief({}, { unsteady: true });
  assert.equal(outline(coldPlan(unsteady)), `start 01, search 01, search 11, search 22, ${ENDING}`);
  assert.equal(outline(coldPlan(brief({ start: "direct" }))), `start 02, search 22, ${ENDING}`);
  assert.equal(outline(coldPlan(brief({ frozenMesh: true }))), "start 02, settle 22, judge 22");
  assert.equal(outline(warmPlan(brief())), `search 22, ${ENDING}`);
});

Deno.test("a steady flow on triangles returns to p = 0 once its mesh is refined", () => {
  const degrees = (solution, geometry, changes = {}) =>
    coldPlan(brief({}, { degree: { solution, geometry }, ...changes }))
      .filter(({ kind }) => kind === "search").map(({ p, q }) => `${p}${q}`).join(" ");
  assert.equal(degrees(1, 1), "01 11 11 01 11");
  assert.equal(degrees(3, 3), "01 11 11 01 11 22 33");
  assert.equal(degrees(0, 2), "01 02");
  const mesh = boxMesh({ min: [0, 0, 0], max: [1, 1, 1], cells: [1, 1, 1] }, ["x", "y", "z"]);
  assert.equal(degrees(2, 2, { mesh }), "01 11 22");
});

Deno.test("a search may end early only on a steady flow's way up from p = 0", () => {
  const mayEndEarly = (stages) => outline(stages.filter(({ enoughSteps }) => enoughSteps));
  const mesh = boxMesh({ min: [0, 0, 0], max: [1, 1, 1], cells: [1, 1, 1] }, ["x", "y", "z"]);
  assert.equal(mayEndEarly(coldPlan(brief())), "search 11, search 22");
  assert.equal(mayEndEarly(coldPlan(brief({}, { mesh }))), "search 22");
  assert.equal(mayEndEarly(coldPlan(brief({}, { mesh, unsteady: true }))), "");
  assert.equal(mayEndEarly(warmPlan(brief({}, { mesh }))), "");
});

Deno.test("a retry starts from p = 0, unless that would undo a captured flow", () => {
  const remedy = (flaws, regime, stagnation) => {
    const stage = { ...finalSearch(brief()), flux: "upwind", stagnation };
    const failure = { stage, solved: true, flaws, regime, retry: 1 };
    const { from, stages: [first] } = remedyFor(brief(), failure);
    return `${from}: ${first.kind} ${first.p}${first.q} ${first.flux}`;
  };
  const duct = { mach: 1.6, isOneSubsonicStream: true, hasFarField: false };
  assert.equal(remedy([]), "last search: search 02 upwind");
  assert.equal(remedy([], duct), "last search: search 02 upwind");
  assert.equal(remedy([], { ...duct, hasFarField: true }), "last search: search 22 upwind");
  assert.equal(remedy([], undefined, 8), "last search: search 22 upwind");
  assert.equal(remedy(["expansion-jump"]), "last search: search 22 entropic");
});

Deno.test("a direct start has no lower degree, so its retry refines instead", () => {
  const direct = brief({ start: "direct" });
  const failure = { stage: finalSearch(direct), solved: true, flaws: [], retry: 1 };
  const [first] = remedyFor(direct, failure).stages;
  assert.ok(first.p === 2 && first.refineAt.length > 0);
});

Deno.test("one subsonic stream is captured first, and is not tracked if it stays subsonic", () => {
  const after = (kind, mach, isOneSubsonicStream = true) => {
    const branch = branchFor(brief(), { kind }, { mach, isOneSubsonicStream });
    return branch && outline(branch.stages);
  };
  assert.equal(after("start", 1.1), `capture 11, search 11, search 22, ${ENDING}`);
  assert.equal(after("capture", 0.9), "capture 22, settle 22, judge 22");
  assert.equal(after("capture", 1.1), undefined);
  assert.equal(after("start", 2), undefined);
  assert.equal(after("start", 0.5, false), undefined);
});

Deno.test("dead fluid sends a solve back to the start, but only once", () => {
  const failure = { stage: finalSearch(brief()), solved: true, flaws: ["stagnation"], retry: 1 };
  const { from, stages } = remedyFor(brief(), failure);
  assert.equal(
    `${from}: ${outline(stages)}`,
    `start: start 01, capture 11, search 11, search 22, ${ENDING}`,
  );
  assert.equal(
    remedyFor(brief(), { ...failure, stage: stages.at(-1), retry: 2 }).from,
    "last search",
  );
});

Deno.test("viscosity is kept only after a retry that found no solution, or dead fluid", () => {
  const keeps = (solved, flaws, stage = finalSearch(brief()), retry = 2) =>
    remedyFor(brief(), { stage, solved, flaws, retry }).stages.at(-3).keepsViscosity;
  assert.ok(coldPlan(brief()).every(({ keepsViscosity }) => !keepsViscosity));
  assert.deepEqual([keeps(true, []), keeps(false, []), keeps(true, ["stagnation"])], [
    false,
    true,
    true,
  ]);
  assert.ok(!keeps(false, [], undefined, 1));
  assert.ok(keeps(true, [], { ...finalSearch(brief()), keepsViscosity: true }));
});

Deno.test("the flux leans once shocks are found, and twice as far after a return to p = 0", () => {
  const leans = (changes) =>
    coldPlan(brief({ fluxLean: 2.5 }, changes))
      .filter(({ kind }) => kind === "search" || kind === "release")
      .map(({ p, lean }) => `${p}:${lean}`).join(" ");
  const degree = { solution: 3, geometry: 3 };
  assert.equal(leans({ degree }), "0:0 1:0 1:2.5 0:0 1:2.5 2:5 3:5 3:5");
  assert.equal(leans({ unsteady: true }), "0:0 1:0 2:2.5 2:2.5");
});
