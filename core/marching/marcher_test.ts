import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { marched, meanGap, OPEN_ENDS } from "../../testing/marching_fixtures.ts";
import { eulerRiemann } from "../../verify/exact/euler_riemann.ts";
import { scalarRiemann } from "../../verify/exact/scalar_riemann.ts";
import { extractDiscontinuities } from "../dg/sampling/discontinuities.ts";
import { snapshotAt } from "./snapshot.ts";

const gas = (density, velocity, pressure) => ({ density, velocity, pressure });
const SOD = eulerRiemann(gas(1, 0, 1), gas(0.125, 0, 0.1), 1.4);
const BURGERS = { type: "burgers" };
const PERIODIC = { xmin: { type: "periodic" }, xmax: { type: "periodic" } };

/** The places of the fronts at one time. */
function frontsAt({ solution, trackedFaces }, time) {
  const { mesh, trackedFaces: found } = snapshotAt(solution, trackedFaces, time);
  return found.map(({ element, face }) => mesh.nodes[element * (mesh.degree + 1) + 1 - face]);
}

Deno.test("a shock tube is right at any time, with one curve for each jump", () => {
  const result = marched();
  assert.equal(result.status, "converged");
  for (const t of [0.003, 0.071, 0.2]) {
    assert.ok(meanGap((x) => result.at(x, t), (x) => SOD.at((x - 0.43) / t).density) < 2e-4);
    SOD.waves.slice(1).forEach(({ speed }, k) =>
      assertNear(frontsAt(result, t)[k], 0.43 + speed * t, 2e-5)
    );
  }
  const curves = extractDiscontinuities(result.solution, result.trackedFaces);
  assert.deepEqual(curves.map(({ kind }) => kind).sort(), ["contact", "shock"]);
});

Deno.test("a wall reflects a shock, and a slab ends as it arrives", () => {
  const result = marched({ time: { end: 0.4 } }), { speed, left: behind } = SOD.waves[2];
  const arrival = 0.57 / speed,
    [reflected] = eulerRiemann(behind, { ...behind, velocity: -behind.velocity }, 1.4).waves;
  assert.ok(result.solution.slabs.times.some((time) => Math.abs(time - arrival) < 2e-5));
  assertNear(frontsAt(result, 0.4)[1], 1 + reflected.speed * (0.4 - arrival), 1e-4);
  assertNear(result.at(0.99, 0.4), reflected.right.density, 2e-4);
});

Deno.test("an outflow reflects nothing", () => {
  const result = marched({ time: { end: 0.8 }, boundaries: OPEN_ENDS });
  assert.ok(meanGap((x) => result.at(x, 0.8), (x) => SOD.at((x - 0.43) / 0.8).density) < 3e-4);
});

Deno.test("a sound wave a ten-thousandth strong is tracked as well as a shock", () => {
  const result = marched({
    initial: { density: 1, velocity: [0], pressure: "x < 0.43 ? 1.0001 : 1" },
  });
  const exact = eulerRiemann(gas(1, 0, 1.0001), gas(1, 0, 1), 1.4);
  assert.ok(meanGap((x) => result.at(x, 0.2), (x) => exact.at((x - 0.43) / 0.2).density) < 1e-7);
});

Deno.test("a shock forms from smooth data, and crosses periodic ends", () => {
  const result = marched({
    law: BURGERS,
    initial: { u: "1 + sin(2*pi*x)" },
    time: { end: 0.8 },
    boundaries: PERIODIC,
  });
  assert.equal(result.status, "converged");
  assert.deepEqual(frontsAt(result, 0.12), []); // It breaks at 1/2π.
  assertNear(frontsAt(result, 0.4)[0], 0.9, 1e-4);
  assertNear(frontsAt(result, 0.8)[0], 0.3, 1e-4);
});

Deno.test("a flux that is not convex gives a shock attached to a fan", () => {
  const result = marched({
    law: { type: "scalar", flux: ["u^2 / (u^2 + (1 - u)^2 / 2)"] },
    initial: { u: "x < 0.2 ? 1 : 0" },
    time: { end: 0.4 },
    boundaries: OPEN_ENDS,
  });
  const exact = scalarRiemann({
    flux: (u) => u * u / (u * u + (1 - u) ** 2 / 2),
    left: 1,
    right: 0,
  });
  assert.equal(result.status, "converged");
  assert.ok(meanGap((x) => result.at(x, 0.4), (x) => exact.at((x - 0.2) / 0.4)) < 1e-3);
});

Deno.test("boundary data that jump in time send in a shock, and no slab is longer than asked", () => {
  const result = marched({
    law: BURGERS,
    initial: { u: 0 },
    time: { start: 1, end: 1.5, maxSlab: 0.04 },
    boundaries: { xmin: { type: "state", u: "t < 1.123 ? 0 : 2" }, xmax: { type: "outflow" } },
  });
  assertNear(frontsAt(result, 1.5)[0], 1.5 - 1.123, 1e-8);
  assert.ok(result.history.every(({ slab }) => slab.duration <= 0.04 + 1e-12));
});

Deno.test("a march that cannot go on keeps its slabs, and says when and why", () => {
  const result = marched({
    law: { type: "scalar", flux: ["sqrt(u)"] },
    initial: { u: 1 },
    time: { end: 1 },
    boundaries: { xmin: { type: "state", u: "t < 0.3 ? 1 : -1" }, xmax: { type: "outflow" } },
  });
  const [reached] = result.diagnostics;
  assert.equal(result.status, "unconverged");
  assertNear(reached.where[1], 0.3, 1e-6);
  assert.match(reached.advice, /stopped at t = 0\.3, because /);
  assertNear(result.at(0.5, 0.25), 1, 1e-12);
  assert.ok(Number.isNaN(result.at(0.5, 0.6)));
});
