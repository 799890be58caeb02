import assert from "node:assert/strict";
import { assertVectorsNear } from "../../../testing/assert_vectors_near.ts";
import { centralDifference } from "../../../testing/finite_differences.ts";
import { LAW_CASES, modelOf, roughFlow } from "../../../testing/flow_fixtures.ts";
import { curvedBox } from "../../../testing/mesh_fixtures.ts";
import { randomVector } from "../../../testing/random_vector.ts";
import { noWork } from "../../dg/work.ts";
import { dot, largest, scaled } from "../../linalg/vector.ts";
import { startIterate } from "../iterate.ts";
import { displaced } from "../line_search.ts";
import { elementStrains } from "../mesh_terms/mesh_terms.ts";
import { addStrainGradient } from "../mesh_terms/strain_gradient.ts";
import { evaluate } from "../objective.ts";
import { solverSchema } from "../options.ts";
import { stepObjective } from "../step_objective.ts";
import { Workspace } from "../workspace.ts";

function setUp(name, cells, q) {
  const setting = LAW_CASES.find((each) => each.name === name);
  const model = modelOf(setting, curvedBox(cells, q));
  const iterate = startIterate(roughFlow(model, setting.state, 1, 0.05));
  return { model, iterate, strainsOf: (by) => elementStrains(model.team, iterate, by) };
}

Deno.test("a strain's gradient matches finite differences, in each dimension", () => {
  for (
    const [name, cells, q] of [
      ["nozzle, 1D steady", [3], 1],
      ["Euler, walls, 2D steady", [2, 1], 3],
      ["Burgers, 3D space-time", [1, 1, 1], 2],
    ]
  ) {
    const { iterate: { mesh }, strainsOf } = setUp(name, cells, q);
    const [by, along] = [1, 2].map((seed) => randomVector(mesh.nodes.length, seed));
    const expected = centralDifference(strainsOf, by, along);
    const slopes = expected.map((_, element) => {
      const gradient = new Float64Array(by.length);
      addStrainGradient(mesh, element, by, 1, gradient);
      return dot(gradient, along);
    });
    assertVectorsNear(slopes, expected, 1e-6, name);
  }
});

Deno.test("a restrained step strains less, and still meets the linearised equations", () => {
  const { model, iterate, strainsOf } = setUp("Euler, walls, 2D steady", [4, 4], 2);
  const options = solverSchema.parse({ step: { tolerance: 1e-12, maxSweeps: 20 } });
  const workspace = new Workspace(model, options, noWork());
  const enriched = workspace.system(iterate).enrichedResidual(iterate);
  const stage = { flux: "upwind", strictness: 1, swelling: 1, frame: "reference" };
  const objective = stepObjective(workspace, iterate, enriched, stage);
  const at = evaluate(objective, iterate);
  const direction = (maxStrain) => workspace.searchDirection(objective, at, 1e-4, { maxStrain });
  const { step: free, motion } = direction(0), worst = largest(strainsOf(free.mesh));
  assert.deepEqual(direction(2 * worst).step.mesh, free.mesh);

  const { step } = direction(worst / 2);
  assertVectorsNear(step.freeStrains, strainsOf(free.mesh), 1e-2, "the free strains");
  assert.ok(largest(strainsOf(step.mesh)) < 0.55 * worst);
  // Halving the whole step would keep only three quarters of the model's gain.
  const gain = ({ slope, curvature }) => -slope - curvature / 2;
  assert.ok(gain(step) > 0.95 * gain(free) && gain(step) < gain(free));
  const residualAt = ([length]) =>
    evaluate(objective, displaced(iterate, motion, length, step)).residual;
  const change = centralDifference(residualAt, Float64Array.of(0), Float64Array.of(1));
  assertVectorsNear(change, scaled(-1, at.residual), 1e-5, "the change in r");
  workspace.release();
});
