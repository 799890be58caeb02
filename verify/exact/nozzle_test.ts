import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { nozzleFlow, type NozzleProblem, type NozzleState } from "./nozzle.ts";

const PAPER: NozzleProblem = {
  gamma: 1.4,
  area: (x) => 3 - 2 * (10 - x) * x / 25,
  domain: [0, 10],
  inlet: { density: 1, pressure: 1 },
  exitPressure: 0.7,
};

const OTHER = {
  gamma: 1.25,
  area: (x: number) => 2 - Math.exp(-4 * (x - 0.313) ** 2) - 0.1 * x,
  domain: [-1, 2] as const,
  inlet: { density: 2.5, pressure: 40 },
};

Deno.test("the paper's nozzle matches closed forms evaluated to 30 digits", () => {
  const { shock, at, throat } = nozzleFlow(PAPER);
  assertNear(shock?.position, 7.939570108375833, 1e-14);
  assertNear(shock?.before.mach, 2.00268770248118, 1e-14);
  assertNear(at(0).mach, 0.19744878002698546, 1e-14);
  assertNear(at(10).density, 0.705549926832113, 1e-14);
  assertNear(throat, 5, 1e-7);
});

Deno.test("every regime conserves mass, momentum and energy, and meets its end conditions", () => {
  const { gamma, area } = OTHER;
  const enthalpy = (s: NozzleState) =>
    gamma / (gamma - 1) * s.pressure / s.density + s.velocity ** 2 / 2;
  const momentum = (s: NozzleState) => s.density * s.velocity ** 2 + s.pressure;
  for (
    const [exitPressure, regime] of [[39.9, "subsonic"], [33, "shock"], [5, "supersonic"]] as const
  ) {
    const flow = nozzleFlow({ ...OTHER, exitPressure });
    const inlet = flow.at(-1);
    assert.equal(flow.regime, regime);
    assertNear(inlet.density, 2.5);
    assertNear(inlet.pressure, 40);
    if (regime !== "supersonic") assertNear(flow.at(2).pressure, exitPressure);
    for (let x = -0.95, h = 1e-5; x < 2; x += 0.1) {
      const state = flow.at(x);
      assertNear(area(x) * state.density * state.velocity, area(-1) * 2.5 * inlet.velocity);
      assertNear(enthalpy(state), enthalpy(inlet));
      const thrust = (at: number) => area(at) * momentum(flow.at(at));
      assertNear(
        thrust(x + h) - thrust(x - h),
        state.pressure * (area(x + h) - area(x - h)),
        1e-10,
      );
    }
    if (flow.shock) assertNear(momentum(flow.shock.before), momentum(flow.shock.after));
  }
});

Deno.test("a converging duct chokes at its exit", () => {
  assertNear(nozzleFlow({ ...PAPER, domain: [0, 4], exitPressure: 0.1 }).at(4).mach, 1, 1e-7);
});

Deno.test("conditions that fix no flow are refused", () => {
  assert.throws(() => nozzleFlow({ ...PAPER, exitPressure: 1.2 }), /no steady flow/);
  assert.throws(() => nozzleFlow({ ...PAPER, exitPressure: 1 }), /undetermined/);
  assert.throws(() => nozzleFlow({ ...PAPER, area: (x) => 5 - x }), /positive/);
  const twoThroats = (x: number) => 2 + Math.cos(0.4 * Math.PI * x) + 0.01 * x;
  assert.throws(() => nozzleFlow({ ...PAPER, area: twoThroats }), /second throat/);
});
