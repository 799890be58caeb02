import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { acceleratingShock } from "./accelerating_shock.ts";
import { antiderivative } from "./antiderivative.ts";
import { burgersSolution } from "./burgers.ts";

Deno.test("the paper's accelerating shock leaves the domain at t = 11/16", () => {
  const shock = acceleratingShock(4, 3);
  assertNear(shock.arrivalTime(1), 0.6875);
  assertNear(shock.position(shock.arrivalTime(0.3)), 0.3);
});

Deno.test("Lax–Oleinik and the accelerating shock's closed form agree", () => {
  for (const [left, slope] of [[4, 3], [1.5, 0.7]]) {
    const closed = acceleratingShock(left, slope);
    const general = burgersSolution((x) => closed.at(x, 0), [-1.1, 4]);
    for (const t of [1e-3, 0.3, 0.6]) {
      const [shock, ...others] = general.shocks(t);
      assert.deepEqual(others, []);
      assertNear(shock.position, closed.position(t));
      assertNear((shock.left + shock.right) / 2, closed.speed(t));
      for (const x of [-3, 0.1, 0.5, 0.95]) assertNear(general.at(x, t), closed.at(x, t));
    }
  }
});

Deno.test("a square pulse opens a fan, which overtakes its shock", () => {
  const pulse = burgersSolution((x) => x > 0 && x < 1 ? 1 : 0, [-0.7, 2]);
  assertNear(pulse.at(0.25, 1), 0.25);
  assertNear(pulse.shocks(1)[0].position, 1.5);
  assertNear(pulse.shocks(8)[0].position, 4);
  assert.deepEqual([pulse.fanEdges(1).length, pulse.fanEdges(8).length], [2, 1]);
  assertNear(pulse.fanEdges(1)[1], 1);
});

Deno.test("a sine wave breaks at t = 1, and is constant along characteristics", () => {
  const wave = burgersSolution((x) => 0.5 - Math.sin(x), [-Math.PI, Math.PI]);
  assert.deepEqual(wave.shocks(0.999), []);
  assertNear(wave.shocks(1.001)[0].position, 0.5005, 1e-9);
  for (const t of [1e-12, 0.9]) {
    assertNear(wave.at(1 + t * (0.5 - Math.sin(1)), t), 0.5 - Math.sin(1));
  }
});

Deno.test("two shocks form and merge, obeying Rankine–Hugoniot and conserving mass", () => {
  const bump = (x: number) => Math.exp(-x * x / 0.025);
  const { at, shocks } = burgersSolution((x) => 1.2 * bump(x + 0.5) - bump(x - 0.5), [-2, 2]);
  assert.deepEqual([0.1, 0.364, 1].map((t) => shocks(t).length), [0, 2, 1]);
  for (const t of [0.364, 1]) {
    shocks(t).forEach(({ left, right }, i) => {
      const speed = (shocks(t + 1e-5)[i].position - shocks(t - 1e-5)[i].position) / 2e-5;
      assertNear(speed, (left + right) / 2, 1e-8);
    });
  }
  assertNear(
    antiderivative((x) => at(x, 1), [-2, 2]).at(2),
    0.2 * Math.sqrt(0.025 * Math.PI),
    1e-10,
  );
});
