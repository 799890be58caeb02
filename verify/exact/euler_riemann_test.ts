import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import * as fc from "fast-check";
import { eulerRiemann } from "./euler_riemann.ts";
import type { GasState } from "./gas.ts";
import { edgeSpeeds } from "./riemann.ts";

const gas = ([density, velocity, pressure]: number[]) => ({ density, velocity, pressure });

/** Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, tables 4.1 and 4.3. */
const TORO = [
  [[1, 0, 1], [0.125, 0, 0.1], [0.30313, 0.92745, 0.42632, 0.26557]],
  [[1, -2, 0.4], [1, 2, 0.4], [0.00189, 0, 0.02185, 0.02185]],
  [[1, 0, 1000], [1, 0, 0.01], [460.894, 19.5975, 0.57506, 5.99924]],
  [[1, 0, 0.01], [1, 0, 100], [46.095, -6.19633, 5.99242, 0.57511]],
  [[5.99924, 19.5975, 460.894], [5.99242, -6.19633, 46.095], [1691.64, 8.68975, 14.2823, 31.0426]],
];

Deno.test("star states match Toro's table", () => {
  for (const [a, b, expected] of TORO) {
    const { left, right } = eulerRiemann(gas(a), gas(b), 1.4).star!;
    [left.pressure, left.velocity, left.density, right.density]
      .forEach((value, i) => assertNear(value, expected[i], 1e-5));
  }
});

Deno.test("Sod's waves match closed forms evaluated to 30 digits", () => {
  const { waves } = eulerRiemann(gas([1, 0, 1]), gas([0.125, 0, 0.1]), 1.4);
  assert.deepEqual(waves.map(({ kind }) => kind), ["fan", "contact", "shock"]);
  const [head, tail, contact, , shock] = waves.flatMap(edgeSpeeds);
  assertNear(head, -1.1832159566199, 1e-13);
  assertNear(tail, -0.070272812561183, 1e-13);
  assertNear(contact, 0.92745262004895, 1e-13);
  assertNear(shock, 1.7521557320302, 1e-13);
});

/** Across any wave, F − ξU changes by −∫U dξ: for a jump, Rankine–Hugoniot. */
function assertConserves(left: GasState, right: GasState, gamma: number) {
  const conserved = ({ density, velocity, pressure }: GasState) => [
    density,
    density * velocity,
    pressure / (gamma - 1) + density * velocity ** 2 / 2,
  ];
  const flux = (s: GasState, ray: number, k: number) =>
    conserved(s)[k] * (s.velocity - ray) + [0, s.pressure, s.pressure * s.velocity][k];
  const { waves, at } = eulerRiemann(left, right, gamma);
  assert.deepEqual([at(-Infinity), at(Infinity)].map(({ density }) => density), [
    left.density,
    right.density,
  ]);
  for (const wave of waves) {
    const [from, to] = edgeSpeeds(wave);
    const step = (to - from) / 1000;
    const inside = Array.from({ length: 1000 }, (_, i) => conserved(at(from + (i + 0.5) * step)));
    for (let k = 0; k < 3; k++) {
      const integral = inside.reduce((sum, u) => sum + u[k] * step, 0);
      const scale = Math.max(...conserved(wave.left), ...conserved(wave.right)) *
        (1 + Math.abs(from) + Math.abs(to));
      const defect = flux(wave.right, to, k) - flux(wave.left, from, k) + integral;
      assertNear(defect / scale, 0, wave.kind === "fan" ? 1e-5 : 1e-11);
    }
  }
}

Deno.test("random problems conserve mass, momentum and energy, for any gamma", () => {
  const between = (min: number, max: number) =>
    fc.integer({ min: 0, max: 1000 }).map((i) => min + (max - min) * i / 1000);
  const state = fc.tuple(between(-2, 2), between(-8, 8), between(-3, 4))
    .map(([density, velocity, pressure]) => gas([Math.exp(density), velocity, Math.exp(pressure)]));
  fc.assert(fc.property(state, state, between(1.1, 2), assertConserves), { seed: 1, numRuns: 100 });
});

Deno.test("a vacuum may open, or be there from the start", () => {
  const { star, at } = eulerRiemann(gas([1, -7, 1]), gas([1, 7, 1]), 1.4);
  assert.deepEqual([star, at(0).density, at(0).pressure], [undefined, 0, 0]);
  const [air, vacuum] = [gas([1.4, 0, 1]), gas([0, 0, 0])];
  assertNear(edgeSpeeds(eulerRiemann(air, vacuum, 1.4).waves[0])[1], 5);
  assertConserves(air, vacuum, 1.4);
  assertConserves(vacuum, air, 5 / 3);
  assert.throws(() => eulerRiemann(air, gas([1, 0, -1]), 1.4), RangeError);
});

Deno.test("waves of no strength are left out", () => {
  const kinds = (right: number[]) =>
    eulerRiemann(gas([1, 2, 3]), gas(right), 1.4).waves.map((wave) => wave.kind);
  assert.deepEqual([kinds([1, 2, 3]), kinds([5, 2, 3])], [[], ["contact"]]);
});
