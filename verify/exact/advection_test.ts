import { assertNear } from "../../testing/assert_near.ts";
import { advectedSurface } from "./advection.ts";

Deno.test("the paper's two advected surfaces match their closed forms", () => {
  const planar = advectedSurface(() => [-2.5, 2], 1, 0.1);
  const curved = advectedSurface((y) => [-Math.sin(Math.PI * y), 1], 1);
  for (const y of [0, 0.3141, 1]) {
    assertNear(planar(y), 0.1 - 1.25 * y);
    assertNear(curved(y), (Math.cos(Math.PI * y) - 1) / Math.PI);
  }
});
