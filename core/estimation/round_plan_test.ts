import assert from "node:assert/strict";
import { loadCase, toProblem } from "../../cases/loader/load_case.ts";
import { solverSchema } from "../tracking/options.ts";
import { roundPlan } from "./round_plan.ts";

const brief = { problem: toProblem(loadCase("wedge")).problem, options: solverSchema.parse({}) };
const kinds = (stages) => stages.map(({ kind }) => kind).join(" ");

Deno.test("a refined mesh is searched again only if the flow has jumps", () => {
  assert.equal(kinds(roundPlan(brief, { isSmooth: true })), "settle judge");
  assert.equal(kinds(roundPlan(brief, { isSmooth: false })), "search release settle judge");
});

Deno.test("only a subsonic stream's search holds the shapes more firmly", () => {
  const strictness = (regime) => roundPlan(brief, { isSmooth: false, regime })[0].strictness;
  const stream = (isOneSubsonicStream) => ({ isOneSubsonicStream, mach: 1.4, hasFarField: true });
  assert.ok(strictness(stream(true)) > strictness(stream(false)));
  assert.equal(strictness(stream(false)), strictness(undefined));
});
