import assert from "node:assert/strict";
import { assertNear } from "../../../testing/assert_near.ts";
import { unitBox, warped } from "../../../testing/mesh_fixtures.ts";
import { randomVector } from "../../../testing/random_vector.ts";
import { interpolated } from "../../../testing/synthetic_solution.ts";
import { elementCentre } from "../../mesh/geometry.ts";
import { faceNeighbours } from "../../mesh/topology.ts";
import { elementValues, startIterate } from "../iterate.ts";
import { solverSchema } from "../options.ts";
import { elementsToReset, oscillationSensor, reinitialise } from "./reinitialisation.ts";

const law = { type: "burgers" } as const;
const DEFAULTS = solverSchema.parse({}).reinitialisation;
const OPTIONS = { ...DEFAULTS, sensorThreshold: 1e-3 };

for (const d of [1, 2, 3]) {
  const mesh = unitBox(d, 1, 2);
  const field = (u: (at: number[], centre: number[]) => number[]) =>
    startIterate(interpolated({ law, mesh, degree: 2 }, u));

  Deno.test(`the ${d}D sensor picks an oscillating element, unless it is off`, () => {
    const iterate = field(([x]) => [1 + x]), own = elementValues(iterate, 1);
    oscillationSensor(iterate, [0]).forEach((share) => assertNear(share, 0));
    assert.deepEqual(elementsToReset(iterate, [0], false, OPTIONS), []);
    own.set(randomVector(own.length, 1));
    const sides = [...faceNeighbours(mesh).subarray(d + 1, 2 * (d + 1))].filter((side) =>
      side >= 0
    );
    const chosen = [1, ...sides.map((side) => Math.floor(side / (d + 1)))].sort((a, b) => a - b);
    assert.deepEqual(elementsToReset(iterate, [0], false, OPTIONS), chosen);
    assert.deepEqual(elementsToReset(iterate, [0], true, OPTIONS), [1]);
    assert.deepEqual(
      elementsToReset(iterate, [0], true, { ...OPTIONS, forcedFraction: 1 }),
      chosen,
    );
    for (const blocked of [false, true]) {
      assert.deepEqual(
        elementsToReset(iterate, [0], blocked, { ...DEFAULTS, forcedFraction: 1 }),
        [],
      );
    }
  });

  Deno.test(`a ${d}D reset never averages across a shock`, () => {
    const states = (centre: number[]) => centre[0] < 0.5 ? [3, -1] : [1, 5];
    const iterate = field((_, centre) => states(centre)), all = [...iterate.memory.keys()];
    const reset = reinitialise(iterate, [0], all, 0.1);
    for (const element of all) {
      const expected = states(elementCentre(mesh, element));
      elementValues(reset, element).forEach((u, at) => assertNear(u, expected[at % 2]));
    }
    assert.ok(reinitialise(iterate, [0], all, 10).values.some((u) => u > 1.1 && u < 2.9));
  });
}

Deno.test("a reset takes the mean over the element and its neighbours, and changes no other", () => {
  const mesh = warped(unitBox(1, 1, 4), ([x]) => [x * x]);
  const iterate = startIterate(interpolated({ law, mesh, degree: 2 }, ([x]) => [x * x]));
  const reset = reinitialise(iterate, [0], [1], 0.1);
  elementValues(reset, 1).forEach((u) => assertNear(u, (9 / 16) ** 2 / 3));
  for (const e of [0, 2, 3]) assert.deepEqual(elementValues(reset, e), elementValues(iterate, e));
});
