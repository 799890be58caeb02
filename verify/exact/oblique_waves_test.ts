import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { pitotPressureRatio } from "./gas.ts";
import {
  maxDeflection,
  obliqueShock,
  prandtlMeyerFan,
  regularReflection,
  shockDeflection,
} from "./oblique_waves.ts";
import { subdivide } from "./roots.ts";
import { type Stream, turnStream, velocityOf } from "./stream.ts";

const DEGREE = Math.PI / 180;

Deno.test("a 15° wedge at Mach 2.5 matches NASA's NPARC validation archive", () => {
  const shock = obliqueShock(2.5, 15 * DEGREE, 1.4);
  assertNear(shock.angle / DEGREE, 36.9449, 2e-6);
  assertNear(shock.mach, 1.873526, 1e-6);
  assertNear(shock.pressureRatio, 2.4675, 1e-6);
  assertNear(shock.densityRatio, 1.866549, 1e-6);
});

Deno.test("pitot pressures match Rayleigh's formula evaluated to 30 digits", () => {
  assertNear(pitotPressureRatio(2, 1.4), 5.640440812823317, 1e-14);
  assertNear(pitotPressureRatio(3, 1.4), 12.060964701266622, 1e-14);
});

Deno.test("oblique shocks of both families satisfy Rankine–Hugoniot", () => {
  for (const [gamma, mach, family] of [[1.2, 1.5, 1], [5 / 3, 10, -1], [1.3, 4, -1]] as const) {
    const ahead = { gamma, mach, density: 0.7, pressure: 3, direction: 0.2 };
    const turn = turnStream(ahead, 0.2 + family * 0.9 * maxDeflection(mach, gamma), family);
    assert.ok(turn.kind === "shock");
    const normal = [-Math.sin(turn.direction), Math.cos(turn.direction)];
    const fluxes = (stream: Stream) => {
      const { density, pressure } = stream;
      const [u, v] = velocityOf(stream);
      const mass = density * (u * normal[0] + v * normal[1]);
      const enthalpy = gamma / (gamma - 1) * pressure / density + (u * u + v * v) / 2;
      return [mass, mass * u + pressure * normal[0], mass * v + pressure * normal[1], enthalpy];
    };
    fluxes(turn.behind).forEach((flux, i) => assertNear(flux, fluxes(ahead)[i]));
  }
});

Deno.test("a fan is undone by many weak shocks", () => {
  const fan = prandtlMeyerFan(1.7, 0.4, 1.3);
  let [mach, pressure] = [fan.mach, fan.pressureRatio];
  for (let i = 0; i < 1000; i++) {
    const shock = obliqueShock(mach, 0.0004, 1.3);
    [mach, pressure] = [shock.mach, pressure * shock.pressureRatio];
  }
  assertNear(mach, 1.7, 1e-6);
  assertNear(pressure, 1, 1e-6);
});

Deno.test("turns beyond detachment, regular reflection or vacuum are refused", () => {
  const scanned = subdivide([0.5, 1.5], 5000).map((angle) => shockDeflection(3, angle, 1.3));
  assertNear(maxDeflection(3, 1.3), Math.max(...scanned), 1e-7);
  assert.throws(() => obliqueShock(2, 24 * DEGREE, 1.4), /limit is 22.97°/);
  assert.throws(() => prandtlMeyerFan(2, 110 * DEGREE, 1.4), /no fan/);
  assert.equal(regularReflection(2, Math.atan(0.25), 1.4), undefined);
  assert.ok(regularReflection(2, 10 * DEGREE, 1.4));
});
