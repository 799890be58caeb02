import assert from "node:assert/strict";
import { assertVectorsNear } from "../../testing/assert_vectors_near.ts";
import { FlowSystem } from "../dg/flow_system.ts";
import { Model } from "../dg/model.ts";
import { noWork } from "../dg/work.ts";
import { norm, plusScaled } from "../linalg/vector.ts";
import { boxMesh } from "../mesh/generators/box.ts";
import { seededRandom } from "../random.ts";
import { StagnationPenalty } from "./stagnation.ts";

const mesh = boxMesh({ min: [0, 0], max: [1, 1], cells: [2, 1] }, ["x", "y"]);
const given = { type: "state", density: 1.4, velocity: [0.5, 0], pressure: 1 };
const model = new Model({
  law: { type: "euler", gamma: 1.4 },
  unsteady: false,
  mesh,
  boundaries: { xmin: given, xmax: given, ymin: given, ymax: given },
  degree: { solution: 1, geometry: 1 },
}, { scaling: "none", fluxSharpness: 10, kernels: "simd" });

/** Gas at the Mach number and pressure that `at` gives for each of the twelve nodes. */
function penaltyOf(at) {
  const states = Array.from({ length: 12 }, (_, node) => at(node)).flatMap(([mach, pressure]) => {
    const speed = mach * Math.sqrt(pressure);
    return [1.4, 1.4 * speed, 0, 2.5 * pressure + 0.7 * speed ** 2];
  });
  const flow = { mesh, degree: 1, values: Float64Array.from(states) };
  const system = new FlowSystem(model, flow, noWork()),
    penalty = new StagnationPenalty(system.grid, flow, 8);
  const rows = (values = flow.values) => {
    const found = new Float64Array(4 * system.grid.tests);
    penalty.addTo(found, { ...flow, values });
    return found;
  };
  return { flow, system, penalty, rows };
}

Deno.test("only slow gas whose total pressure varies is penalised", () => {
  const isentropic = (mach) => [mach, (1 + 0.2 * mach ** 2) ** -3.5];
  assert.ok(norm(penaltyOf((node) => isentropic(0.1 * (node % 3))).rows()) < 1e-14);
  assert.ok(norm(penaltyOf((node) => [0.1 * (node % 3), 1]).rows()) > 1e-3);
  assert.equal(norm(penaltyOf((node) => [0.5 + 0.1 * (node % 3), 1]).rows()), 0);
});

Deno.test("the penalty's derivatives agree with finite differences", () => {
  const random = seededRandom(3);
  const { flow, system, penalty, rows } = penaltyOf(() => [0.1 * random(), 1 + 0.1 * random()]);
  const direction = flow.values.map(() => random() - 0.5), step = 1e-6;
  const { constraint: upwind, enriched: apart, finish } = system.startLinearising(
    flow,
    "upwind",
    true,
  );
  finish();
  penalty.addDerivativesTo(apart, flow);
  const [without, both] = [upwind, apart].map((each) => each.product({ flow: direction }).slice());
  const [ahead, behind] = [step, -step].map((h) => rows(plusScaled(flow.values, h, direction)));
  const expected = plusScaled(ahead, -1, behind).map((x) => x / (2 * step));
  assert.ok(norm(expected) > 0.1);
  assertVectorsNear(plusScaled(both, -1, without), expected, 1e-7);
});
