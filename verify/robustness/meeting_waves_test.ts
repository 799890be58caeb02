import assert from "node:assert/strict";
import { loadManifest } from "../../cases/loader/load_case.ts";
import { marched, tubeManifest } from "../../testing/marching_fixtures.ts";
import { judge } from "./judge.ts";

Deno.test("a march is judged right, and wrong once its jumps are smeared", () => {
  const loaded = loadManifest(tubeManifest());
  assert.ok(judge(loaded, marched()).right);
  // Data that are a ramp 0.004 wide leave a contact as wide, and hardly change the mean error.
  const ramp = "max(0, min(1, (0.432 - x) / 0.004))";
  const initial = {
    density: `0.125 + 0.875*${ramp}`,
    velocity: [0],
    pressure: `0.1 + 0.9*${ramp}`,
  };
  const { figures: [mean, offFace] } = judge(loaded, marched({ initial }));
  assert.ok(mean.value < mean.limit && offFace.value > offFace.limit);
});
