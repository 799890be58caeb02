import assert from "node:assert/strict";
import { assertVectorsNear } from "../../../testing/assert_vectors_near.ts";
import { modelOf, roughFlow } from "../../../testing/flow_fixtures.ts";
import { curvedBox } from "../../../testing/mesh_fixtures.ts";
import { plainStep } from "../../../testing/step_fixtures.ts";
import { conserved, interpolated } from "../../../testing/synthetic_solution.ts";
import { faceSamples } from "../../dg/face_samples.ts";
import { distance, norm } from "../../linalg/vector.ts";
import { startIterate } from "../iterate.ts";
import type { Neglect } from "./neglected_sides.ts";

const law = { type: "euler", gamma: 1.4 } as const, box = curvedBox([4, 4], 2);

/** A nearly uniform stream along x, with a sound speed of 1. */
function stream(mach: number) {
  const given = { type: "state", density: 1.4, velocity: [mach, 0], pressure: 1 } as const;
  const model = modelOf({ law, unsteady: false, boundaries: [given] }, box);
  const iterate = startIterate(roughFlow(model, conserved(1.4, [mach, 0], 1), 2, 0.002));
  const { workspace, objective, at } = plainStep(model, iterate);
  const direction = (neglect: Neglect = {}) =>
    workspace.searchDirection(objective, at, 1, neglect)!;
  return { iterate, system: objective.system, direction };
}

Deno.test("a side is neglected where the stream leaves it supersonically, and only there", () => {
  const { iterate, system: { grid }, direction } = stream(3), { neglected } = direction();
  grid.connections.elementSides.forEach((side, k) => {
    const face = grid.faces[side >> 1], outward = side & 1 ? -1 : 1;
    const machs = [...faceSamples(iterate, 4, face)]
      .map(({ normal }) => 3 * outward * normal[0] / norm(normal));
    if (face.sides.length === 1 || Math.min(...machs) < 1) assert.equal(neglected![k], 0);
    else if (Math.min(...machs) > 1.5) assert.equal(neglected![k], 1);
  });
  assert.ok(neglected!.includes(1));
  assert.ok(!stream(0.8).direction().neglected!.includes(1));
});

Deno.test("the step is then the exact one to within its tolerance", () => {
  const { direction } = stream(2), [cheap, exact] = [direction(), direction({ share: 0 })];
  assert.deepEqual([cheap, exact].map(({ neglected }) => neglected!.includes(1)), [true, false]);
  assert.ok(distance(cheap.step.flow, exact.step.flow) < 0.01 * norm(exact.step.flow));
});

Deno.test("the last step's sides are kept only while they will do", () => {
  const previous = stream(3).direction().neglected!;
  assert.equal(stream(2.95).direction({ previous }).neglected, previous);
  assert.ok(!stream(0.8).direction({ previous }).neglected!.includes(1));
});

Deno.test("lumping any sides leaves the product with a continuous change as it was", () => {
  const { iterate, system } = stream(0.8), derivatives = system.linearise(iterate);
  const { values: flow } = interpolated(
    { law, mesh: box, degree: 2 },
    ([x, y]) => [x, y, x * y, 1],
  );
  const product = () => derivatives.product({ flow }).slice();
  const before = product();
  derivatives.lumpAcross(Uint8Array.from(system.grid.connections.elementSides, () => 1));
  assert.equal(norm(derivatives.acrossNorms()), 0);
  assertVectorsNear(product(), before, 1e-12);
});
