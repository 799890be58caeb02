import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { edgeSpeeds, type RiemannSolution } from "./riemann.ts";
import { subdivide } from "./roots.ts";
import { scalarRiemann } from "./scalar_riemann.ts";

function assertWaves({ waves }: RiemannSolution<number>, kinds: string[], speeds: number[]) {
  assert.deepEqual(waves.map(({ kind }) => kind), kinds);
  waves.flatMap(edgeSpeeds).forEach((speed, i) => assertNear(speed, speeds[i], 1e-10));
}

Deno.test("convex, concave and linear fluxes give one wave", () => {
  const [burgers, traffic] = [(u: number) => u * u / 2, (u: number) => u * (1 - u)];
  assertWaves(scalarRiemann({ flux: burgers, left: 1, right: 0.2 }), ["shock"], [0.6, 0.6]);
  assertWaves(scalarRiemann({ flux: burgers, left: -1, right: 2 }), ["fan"], [-1, 2]);
  assertWaves(scalarRiemann({ flux: traffic, left: 0.1, right: 0.6 }), ["shock"], [0.3, 0.3]);
  const green = scalarRiemann({ flux: traffic, left: 1, right: 0 });
  assertWaves(green, ["fan"], [-1, 1]);
  assertNear(green.at(0.4), 0.3, 1e-10);
  assertWaves(scalarRiemann({ flux: (u) => 1 - 0.3 * u, left: 2, right: 1 }), ["contact"], [
    -0.3,
    -0.3,
  ]);
  assertWaves(scalarRiemann({ flux: burgers, left: 1, right: 1 }), [], []);
});

Deno.test("Buckley–Leverett's shock is tangent to the flux at √(a/(1 + a))", () => {
  const flux = (u: number) => u * u / (u * u + 0.5 * (1 - u) ** 2);
  const tangent = Math.sqrt(1 / 3);
  const speed = flux(tangent) / tangent;
  const solution = scalarRiemann({ flux, left: 1, right: 0 });
  assertWaves(solution, ["fan", "shock"], [0, speed, speed, speed]);
  assertNear(solution.waves[1].left, tangent, 1e-10);
});

Deno.test("a wavy flux agrees with Osher's formula, found by brute force", () => {
  const flux = (u: number) => Math.sin(3 * u) + 0.4 * u * u;
  const speed = (u: number) => 3 * Math.cos(3 * u) + 0.8 * u;
  for (const [left, right] of [[-3, 3.2], [2.9, -2.5]]) {
    const solution = scalarRiemann({ flux, speed, left, right });
    assert.ok(solution.waves.length >= 4);
    const states = subdivide([left, right], 20_000);
    for (const ray of subdivide([-5.03, 5], 40)) {
      const cost = (u: number) => Math.sign(right - left) * (flux(u) - ray * u);
      assertNear(solution.at(ray), states.reduce((a, b) => cost(b) < cost(a) ? b : a), 3e-4);
    }
  }
});
