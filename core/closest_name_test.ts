import assert from "node:assert/strict";
import { closestName } from "./closest_name.ts";

Deno.test("closestName suggests a near name, and nothing for a far one", () => {
  const names = ["x", "density", "pressure", "gamma", "sin", "sinh"];
  const expected = { presure: "pressure", desnity: "density", GAMMA: "gamma", X: "x", sni: "sin" };
  for (const [word, name] of Object.entries(expected)) assert.equal(closestName(word, names), name);
  for (const word of ["y", "", "velocity"]) assert.equal(closestName(word, names), undefined);
});
