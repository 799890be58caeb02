import assert from "node:assert/strict";
import { assertNear } from "../../../testing/assert_near.ts";
import { assertVectorsNear } from "../../../testing/assert_vectors_near.ts";
import { modelOf, roughFlow } from "../../../testing/flow_fixtures.ts";
import { curvedBox } from "../../../testing/mesh_fixtures.ts";
import { randomVector } from "../../../testing/random_vector.ts";
import { conserved } from "../../../testing/synthetic_solution.ts";
import { FlowSystem } from "../../dg/flow_system.ts";
import { noWork } from "../../dg/work.ts";
import { dot } from "../../linalg/vector.ts";
import { RegionalVector } from "./regional_vector.ts";
import { partition } from "./regions.ts";

const law = { type: "euler", gamma: 1.4 } as const;
const stream = { type: "state", density: 1.4, velocity: [0.5, 0.2], pressure: 1 } as const;
const model = modelOf({ law, unsteady: false, boundaries: [stream] }, curvedBox([3, 3], 2));
const flow = roughFlow(model, conserved(1.4, [0.5, 0.2], 1), 1);
const system = new FlowSystem(model, flow, noWork()), { grid } = system;
const regions = partition(grid, 5), regional = new RegionalVector(grid, regions);
const derivatives = system.linearise(flow), { joint } = regional;
derivatives.numberJointly(regional.places);
const whole = {
  flow: randomVector(flow.values.length, 1),
  mesh: randomVector(grid.coordinateCount, 2),
};

Deno.test("in a joint product, each region's rows see the flow beyond it held still", () => {
  assert.ok(regions.length > 2);
  regional.spread(whole);
  const found = derivatives.product({ joint }).slice();
  for (const { elements } of regions) {
    const within = (size: number) => (x, at) => elements.includes(Math.floor(at / size)) ? x : 0;
    const alone = derivatives.product({ ...whole, flow: whole.flow.map(within(grid.unknowns)) });
    assertVectorsNear(found.map(within(grid.tests)), alone.map(within(grid.tests)), 1e-13);
  }
});

Deno.test("the joint transposed product is its adjoint", () => {
  const x = randomVector(joint.length, 3), rows = randomVector(grid.elements * grid.tests, 4);
  const back = new Float64Array(x.length);
  derivatives.addTransposeProduct(rows, { joint: back });
  assertNear(dot(back, x), dot(rows, derivatives.product({ joint: x })), 1e-11);
});

Deno.test("what is spread over the regions is collected whole", () => {
  const back = { flow: whole.flow.map(() => NaN), mesh: whole.mesh.map(() => NaN) };
  regional.spread(whole), regional.collect(back);
  assert.deepEqual(back, whole);
});
