import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { eulerRiemann } from "../exact/euler_riemann.ts";
import { densityJumps, lagrangianGas } from "./lagrangian_gas.ts";

Deno.test("the jumps of the Lagrangian scheme are the exact ones, without its wall heating", () => {
  // Gas runs into the right wall and away from the left one: one shock, and one fan.
  const gas = { density: 1, velocity: 1, pressure: 0.2 }, endTime = 0.3;
  const [shock] = eulerRiemann(gas, { ...gas, velocity: -1 }, 1.4).waves;
  const cells = lagrangianGas({ from: 0, to: 1, cells: 800, endTime }, 1.4, {
    density: () => gas.density,
    velocity: () => gas.velocity,
    pressure: () => gas.pressure,
  });
  const behind = shock.right.density, jumps = densityJumps(cells, 0.05 * behind);
  assert.ok(cells.density.at(-1) < 0.9 * behind, "the scheme does heat the wall");
  for (const { from, to } of jumps) assertNear((from + to) / 2, 1 + shock.speed * endTime, 0.005);
  assertNear(Math.max(...jumps.map(({ rise }) => rise)), behind - gas.density, 0.2 * behind);
});
