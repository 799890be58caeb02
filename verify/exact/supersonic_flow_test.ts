import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { antiderivative } from "./antiderivative.ts";
import { regularReflection } from "./oblique_waves.ts";
import { directionOf, polygonEdges } from "./segments.ts";
import { shockExpansion } from "./shock_expansion.ts";
import { streamOf, velocityOf } from "./stream.ts";
import { supersonicFlow } from "./supersonic_flow.ts";

// The diamond's and the scramjet's figures are closed forms evaluated in 30-digit arithmetic.

const freeStream = (mach: number) =>
  streamOf({ density: 1.4, velocity: [mach, 0], pressure: 1 }, 1.4);

/** The walls of a duct whose ends are vertical. */
const duct = (points: number[][]) =>
  polygonEdges(points, "inside").filter(({ from, to }) => from[0] !== to[0]);

const DIAMOND = [[0.5, 0], [1.5, 0.25], [2.5, 0]];

Deno.test("shock-expansion theory gives the diamond's states and drag, on either side", () => {
  for (const family of [1, -1] as const) {
    const surface = DIAMOND.map(([x, y]) => [x, family * y]);
    const { faces: [front, rear], force } = shockExpansion(freeStream(2), surface, family);
    assertNear(front.turn.behind.pressure, 2.09134740777);
    assertNear(front.turn.behind.mach, 1.48514426605);
    assertNear(rear.turn.behind.pressure, 0.427703896115);
    assertNear(rear.turn.behind.mach, 2.51792691155);
    assertNear(force[0], 0.415910877913);
  }
});

Deno.test("the diamond's field stops short of its Mach reflection", () => {
  const flow = supersonicFlow(
    freeStream(2),
    duct([[0, 0], ...DIAMOND, [5, 0], [5, 1.5], [0, 1.5]]),
  );
  assertNear(directionOf(flow.fronts[0]) * 180 / Math.PI, 44.0750945484);
  assertNear(flow.at([1, 0.125])?.pressure, 2.09134740777);
  assertNear(flow.at([2, 0.2])?.pressure, 0.427703896115);
  for (const point of [[2.03, 1.49], [3, 1], [1.5, 0.1]]) assert.equal(flow.at(point), undefined);
  const isUniform = (point: number[]) =>
    flow.uniformAt(point, { shock: 0.02, fan: 0.2 }) !== undefined;
  assert.ok([[0.2, 1], [1, 0.3]].every(isUniform));
  assert.ok(![[1, 0.48], [1.45, 0.3], [2, 0.2]].some(isUniform));
});

Deno.test("the scramjet's first shocks and reflections follow from its geometry", () => {
  const strut = [[1.088, 0.346], [2.941, 0.346], [3.394, 0.2811], [2.1998, 0.1211], [
    2.1071,
    0.1211,
  ]];
  const flow = supersonicFlow(freeStream(5), [
    ...duct([[0, 0], [3.9899, 0], [3.9899, 0.3986], [0, 0.865]]),
    ...polygonEdges(strut, "outside"),
  ]);
  assertNear(flow.fronts[0].to[0], 1.760237519, 1e-9);
  assertNear(flow.fronts[1].to[0], 1.956485921, 1e-9);
  assertNear(flow.at([1.2, 0.6])?.pressure, 2.166123052, 1e-9);
  assertNear(flow.at([2.3, 0.4])?.pressure, 4.272702353, 1e-9);
  assertNear(flow.at([1.7, 0.15])?.pressure, 3.82850657, 1e-9);
  assertNear(flow.at([2.08, 0.005])?.pressure, 11.02550592, 1e-9);
  assert.equal(flow.at([3.8, 0.2]), undefined);
});

Deno.test("the same mass crosses every section, through shocks, reflections and fans", () => {
  const ducts = [
    [[0, 0], [0.2, 0], [4, 0.5], [4, 1], [0, 1]],
    [[0, 0], [4, 0], [4, 1.3], [2, 1], [0, 1]],
  ];
  for (const points of ducts) {
    const { at } = supersonicFlow(freeStream(3), duct(points));
    for (const x of [1, 3, 4]) {
      const massFlux = (y: number) => {
        const stream = at([x, y]);
        return stream ? stream.density * velocityOf(stream)[0] : 0;
      };
      assertNear(antiderivative(massFlux, [0, 1.3]).at(1.3), 4.2, 1e-7);
    }
  }
});

Deno.test("a traced reflection is the regular one, and a detached shock is refused", () => {
  const ramp = (rise: number) => duct([[0, 0], [3, rise], [3, 1], [0, 1]]);
  const { incident, reflected } = regularReflection(3, Math.atan(0.1), 1.4)!;
  const pressure = supersonicFlow(freeStream(3), ramp(0.3)).at([2.9, 1])?.pressure;
  assertNear(pressure, incident.pressureRatio * reflected.pressureRatio);
  assert.throws(() => supersonicFlow(freeStream(1.2), ramp(0.6)), /no attached shock/);
});
