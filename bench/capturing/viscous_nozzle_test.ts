import assert from "node:assert/strict";
import { seededRandom } from "../../core/random.ts";
import { solveBlockTridiagonal } from "./block_tridiagonal.ts";
import { BLOCK } from "./nozzle_element.ts";
import { ViscousNozzle } from "./viscous_nozzle.ts";

Deno.test("a Newton step cancels the residual to first order, with the sensor on its ramp", () => {
  const nozzle = {
    gamma: 1.4,
    length: 1,
    area: (x: number) => 1 + x * x,
    inlet: { density: 1, pressure: 1 },
    exitPressure: 0.9,
  };
  const elements = 4, random = seededRandom(1), width = 3 * BLOCK + 1;
  const equations = new ViscousNozzle(nozzle, elements, {
    strength: 1,
    threshold: -4,
    halfWidth: 2,
  });
  // Equal quadratics have no jumps at the faces, where the Jacobian would hold the wave speed fixed.
  const modes = [1, 0.5, 2.6, 0, 0, 0, 0.01, 0.01 * random(), 0.01 * random()];
  const q = Float64Array.from({ length: elements * BLOCK }, (_, i) => modes[i % BLOCK]);
  const residual = (state: Float64Array) => {
    equations.assemble(state);
    return q.map((_, i) => equations.system.rows[(i + 1) * width - 1]);
  };
  const before = residual(q), step = new Float64Array(q.length), h = 1e-6;
  solveBlockTridiagonal(equations.system, step);
  const [ahead, behind] = [h, -h].map((s) => residual(q.map((value, i) => value + s * step[i])));
  before.forEach((r, i) => assert.ok(Math.abs((ahead[i] - behind[i]) / (2 * h) - r) < 1e-6));
  assert.ok(Math.hypot(...before) > 0.1);
});
