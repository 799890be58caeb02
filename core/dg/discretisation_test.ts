import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { assertVectorsNear } from "../../testing/assert_vectors_near.ts";
import { modelOf, roughFlow } from "../../testing/flow_fixtures.ts";
import { tinyMesh, unitBox, warped } from "../../testing/mesh_fixtures.ts";
import { randomVector } from "../../testing/random_vector.ts";
import { conserved, interpolated } from "../../testing/synthetic_solution.ts";
import { addScaled, norm } from "../linalg/vector.ts";
import type { BoundarySpec, LawSpec } from "../problem.ts";
import { Discretisation } from "./discretisation.ts";
import { FlowSystem } from "./flow_system.ts";
import { noWork } from "./work.ts";

const EULER: LawSpec = { type: "euler", gamma: 1.4 };

/** Each component's sum over all test functions, which is its residual against 1. */
function totals(rows: Float64Array, components: number): Float64Array {
  const sums = new Float64Array(components);
  rows.forEach((entry, at) => sums[at % components] += entry);
  return sums;
}

for (const [d, unsteady] of [[1, false], [2, false], [3, false], [2, true], [3, true]] as const) {
  const domain = `${d}D ${unsteady ? "space-time" : "steady"}`;
  const velocity = [0.6, -0.3, 0.2].slice(0, d - +unsteady), state = conserved(1.2, velocity, 0.9);
  const stream: BoundarySpec = { type: "state", density: 1.2, velocity, pressure: 0.9 };
  const gas = { law: EULER, unsteady, boundaries: [stream] };
  const degrees = d < 3 ? [[0, 2], [1, 3], [3, 2]] : [[0, 2], [1, 2], [2, 2]];
  const bulging = (q: number) =>
    warped(tinyMesh(d, q), (at) => at.map((x, k) => x + 0.08 * Math.sin(3 * at[(k + 1) % d] + x)));

  Deno.test(`a free stream is preserved on a curved mesh: ${domain}`, () => {
    for (const [p, q] of degrees) {
      const model = modelOf(gas, bulging(q)), flow = roughFlow(model, state, p, 0);
      const grid = new Discretisation(model, flow.mesh, p);
      const upwind = grid.enrichedResidual(flow);
      const others = (["central", "entropic"] as const).map((f) =>
        grid.changeFlux(flow, f, upwind)
      );
      for (const residual of [upwind, ...others].map(norm)) {
        assert.ok(residual < 1e-13, `‖R‖ = ${residual} at p = ${p}, q = ${q}`);
      }
    }
  });

  Deno.test(`residuals add up to the flux through the boundary, even with damping: ${domain}`, () => {
    for (const [p, q] of degrees) {
      const model = modelOf(gas, bulging(q)), m = model.components;
      const flow = { ...roughFlow(model, state, p, 0.05), dissipation: 0.2, mixing: 0.5, lean: 3 };
      const system = new FlowSystem(model, flow, noWork()), { grid } = system;
      const damping = randomVector(grid.elements, 1).map(Math.abs), leaving = new Float64Array(m);
      grid.faces.forEach(({ sides }, face) => {
        if (sides.length === 1) addScaled(leaving, 1, grid.faceFlux(flow, face));
      });
      const residual = system.residual({ ...flow, damping }, system.enrichedResidual(flow));
      assertVectorsNear(totals(residual, m), leaving, 1e-13, "totals", 1);
    }
  });

  Deno.test(`a polynomial solution of advection leaves no residual: ${domain}`, () => {
    // u = (x − 0.6 s)² is constant along (0.6, …, 1), where s is the last coordinate.
    const last = unsteady ? "t" : "xyz"[d - 1], mesh = tinyMesh(d, 1);
    const along = velocity.map((v, axis) => axis === d - 1 ? 1 : v);
    const law: LawSpec = { type: "advection", velocity: along };
    const u = d === 1 ? 2 : `(x - 0.6*${last})^2`;
    const model = modelOf({ law, unsteady, boundaries: [{ type: "state", u }] }, mesh);
    const residual = (slope: number) => {
      const exact = (at: number[]) => [d === 1 ? 1.4 + slope : (at[0] - slope * at[d - 1]) ** 2];
      const flow = model.scale(interpolated({ law, mesh, degree: 2 }, exact));
      return norm(new Discretisation(model, flow.mesh, 2).enrichedResidual(flow));
    };
    assert.ok(residual(0.6) < 1e-13);
    assert.ok(residual(0.7) > 1e-3);
  });

  if (unsteady) continue;

  Deno.test(`no mass or energy passes through curved walls: ${domain}`, () => {
    const model = modelOf({ ...gas, boundaries: [{ type: "wall" }] }, bulging(2), "none");
    const flow = roughFlow(model, state, 1);
    const sums = totals(new Discretisation(model, flow.mesh, 1).enrichedResidual(flow), d + 2);
    assertNear(sums[0], 0);
    assertNear(sums[d + 1], 0);
  });

  Deno.test(`R is NaN for an inverted element or a negative pressure: ${domain}`, () => {
    const model = modelOf(gas, unitBox(d, 1, 1)), flow = roughFlow(model, state, 0);
    const grid = new Discretisation(model, flow.mesh, 0);
    const mesh = warped(flow.mesh, (at) => at.with(0, -at[0]));
    assert.ok(grid.enrichedResidual(flow).every(Number.isFinite));
    assert.ok(Number.isNaN(grid.enrichedResidual({ ...flow, mesh })[0]));
    assert.ok(
      Number.isNaN(grid.enrichedResidual({ ...flow, values: flow.values.with(d + 1, 0) })[0]),
    );
  });
}

Deno.test("the wall's push keeps gas at rest in a nozzle", () => {
  const law: LawSpec = { type: "nozzle", gamma: 1.4, area: "1 + x^2" }, mesh = tinyMesh(1, 1);
  const rest: BoundarySpec = { type: "state", density: 1, velocity: [0], pressure: 2 };
  const model = modelOf({ law, unsteady: false, boundaries: [rest] }, mesh);
  const flow = model.scale(
    interpolated(
      { law, mesh, degree: 2 },
      ([x]) => conserved(1, [0], 2).map((u) => u * (1 + x * x)),
    ),
  );
  assert.ok(norm(new Discretisation(model, flow.mesh, 2).enrichedResidual(flow)) < 1e-13);
});

Deno.test("the entropic flux objects to an expansion jump, conserves, and spares a shock", () => {
  const law: LawSpec = { type: "burgers" }, mesh = unitBox(2, 1, 2);
  const model = modelOf({ law, unsteady: true, boundaries: [{ type: "state", u: 1 }] }, mesh);
  const penalty = (left: number) => {
    const standing = interpolated({ law, mesh, degree: 1 }, (_, [x]) => [x < 0.5 ? left : -left]);
    const flow = model.scale(standing), grid = new Discretisation(model, flow.mesh, 1);
    return grid.changeFlux(flow, "entropic", new Float64Array(grid.elements * grid.tests));
  };
  assert.ok(norm(penalty(1)) < 1e-14);
  assert.ok(norm(penalty(-1)) > 1e-2);
  assertNear(totals(penalty(-1), 1)[0], 0);
});
