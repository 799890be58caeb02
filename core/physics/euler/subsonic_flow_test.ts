import assert from "node:assert/strict";
import { assertNear } from "../../../testing/assert_near.ts";
import { normalShockLoss } from "./subsonic_flow.ts";

Deno.test("a normal shock's loss of total pressure is that of NACA Report 1135", () => {
  for (const [mach, ratio] of [[1.5, 0.9298], [2, 0.7209], [4, 0.1388]]) {
    assertNear(Math.exp(-normalShockLoss(1.4, mach)), ratio, 1e-4);
  }
  assert.equal(normalShockLoss(1.4, 0.8), 0);
});
