import assert from "node:assert/strict";
import { wilsonInterval } from "./rates.ts";

Deno.test("Wilson's interval matches Newcombe's examples (Stat. Med. 17, 1998)", () => {
  const rounded = (right, total) => wilsonInterval(right, total).map((x) => +x.toFixed(4));
  assert.deepEqual(rounded(81, 263), [0.2553, 0.3662]);
  assert.deepEqual(rounded(0, 20), [0, 0.1611]);
  assert.deepEqual(rounded(1, 29), [0.0061, 0.1718]);
});
