import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { assertVectorsNear } from "../../testing/assert_vectors_near.ts";
import { centralDifference } from "../../testing/finite_differences.ts";
import { LAW_CASES, modelOf, roughFlow } from "../../testing/flow_fixtures.ts";
import { tinyMesh, warped } from "../../testing/mesh_fixtures.ts";
import { randomVector } from "../../testing/random_vector.ts";
import { dot } from "../linalg/vector.ts";
import { type DampedFlow, FlowSystem } from "./flow_system.ts";
import type { InteriorFlux } from "./integrands.ts";
import { noWork } from "./work.ts";

const TOLERANCE = 1e-6;

/** ∂R/∂u and ∂R/∂x along random directions, and their transposes by ⟨w, Av⟩ = ⟨Aᵀw, v⟩. */
function checkEnriched(system: FlowSystem, flow: DampedFlow, flux: InteriorFlux) {
  const enriched = (at: DampedFlow) => system.withFlux(at, flux, system.enrichedResidual(at));
  const rows = system.grid.elements * system.grid.tests;
  const { enriched: linear, finish } = system.startLinearising(flow, flux);
  finish();
  const parts = [
    ["flow", flow.values, (values: Float64Array) => ({ ...flow, values })],
    [
      "mesh",
      flow.mesh.nodes,
      (nodes: Float64Array) => ({ ...flow, mesh: { ...flow.mesh, nodes } }),
    ],
  ] as const;
  for (const [part, at, flowAt] of parts) {
    const v = randomVector(at.length, 1), w = randomVector(rows, 2);
    const forward = linear.product({ [part]: v }).slice(), backward = new Float64Array(at.length);
    linear.addTransposeProduct(w, { [part]: backward });
    const expected = centralDifference((x) => enriched(flowAt(x)), at, v);
    const size = Math.max(1e-2, ...expected.map(Math.abs));
    assertVectorsNear(
      forward,
      expected,
      TOLERANCE,
      `${part}, ${flux}, p = ${flow.degree}`,
      size,
    );
    assertNear(dot(backward, v), dot(w, forward));
  }
}

/** The block matrix that is factored is ∂r/∂u, damping included. */
function checkBlockMatrix(system: FlowSystem, flow: DampedFlow) {
  const v = randomVector(flow.values.length, 3), found = new Float64Array(v.length);
  assert.ok(system.factor(flow, system.linearise(flow)));
  system.matrix.multiply(v, found);
  const residual = (values: Float64Array) =>
    system.residual({ ...flow, values }, system.enrichedResidual({ ...flow, values }));
  assertVectorsNear(found, centralDifference(residual, flow.values, v), TOLERANCE, "∂r/∂u");
}

for (const setting of LAW_CASES) {
  Deno.test(`Jacobians match finite differences: ${setting.name}`, () => {
    for (const [p, q] of [[0, 1], [1, 2], setting.dimension < 3 ? [3, 3] : [2, 1]]) {
      // Unequal sides keep faces off the diagonal, where Burgers' entropy fix has a kink.
      const mesh = warped(
        tinyMesh(setting.dimension, q),
        (at) => at.map((x, k) => x * (1 + k / 7)),
      );
      const model = modelOf(setting, mesh);
      const flow = roughFlow(model, setting.state, p, p < 2 ? 0.15 : 0.05);
      const system = new FlowSystem(model, flow, noWork());
      const damping = randomVector(system.grid.elements, 4).map(Math.abs);
      const smeared = { ...flow, damping, dissipation: 0.3, mixing: 0.5 };
      checkEnriched(system, flow, "upwind");
      checkEnriched(system, flow, "central");
      checkEnriched(system, flow, "entropic");
      checkEnriched(system, smeared, "upwind");
      checkEnriched(system, { ...flow, lean: 3 }, "upwind");
      checkBlockMatrix(system, smeared);
      system.release();
    }
  });
}
