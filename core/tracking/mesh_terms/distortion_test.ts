import assert from "node:assert/strict";
import { assertNear } from "../../../testing/assert_near.ts";
import { assertVectorsNear } from "../../../testing/assert_vectors_near.ts";
import { centralDifference } from "../../../testing/finite_differences.ts";
import { tinyMesh, unitBox, warped } from "../../../testing/mesh_fixtures.ts";
import { randomVector } from "../../../testing/random_vector.ts";
import { dot, plusScaled } from "../../linalg/vector.ts";
import { elementCoordinates } from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { startIterate } from "../iterate.ts";
import { addDistortion, meshObjective } from "./distortion.ts";
import { emptyModel } from "./local_model.ts";

const bare = (mesh: Mesh) => startIterate({ mesh, degree: 0, values: new Float64Array(0) });

const PAPER = { strictness: 1, exponent: 2, bending: 0, swelling: 0 };
const TERMS = [
  PAPER,
  { ...PAPER, bending: 100 },
  { ...PAPER, strictness: 0.25, exponent: 1 },
  { ...PAPER, strictness: 0, swelling: 3 },
];

for (const d of [1, 2, 3]) {
  Deno.test(`the gradient of the ${d}D distortion, bending and swelling matches finite differences`, () => {
    for (const q of [1, 2, 3]) {
      const start = bare(tinyMesh(d, q)), v = randomVector(start.mesh.nodes.length, 1);
      const moved = (nodes: Float64Array) => ({ ...start, mesh: { ...start.mesh, nodes } });
      // Stretched, so that the elements have outgrown their references.
      const at = plusScaled(start.mesh.nodes.map((x) => 3 * x), 0.015, randomVector(v.length, 2));
      for (const ideal of ["regular", "reference"] as const) {
        for (const terms of TERMS) {
          const slope = start.memory.reduce((total, _, element) => {
            const local = elementCoordinates(start.mesh, element, v),
              model = emptyModel(local.length);
            addDistortion(
              moved(at),
              element,
              { ideal, ...terms, curvature: true, weight: 3 },
              model,
            );
            return total + dot(model.gradient, local);
          }, 0);
          const value = (x: Float64Array) =>
            Float64Array.of(3 * meshObjective(moved(x), { ideal, ...terms }));
          const expected = centralDifference(value, at, v), size = 1 + Math.abs(expected[0]);
          assertVectorsNear(
            [slope],
            expected,
            1e-6,
            `q = ${q}, ${ideal}, ${JSON.stringify(terms)}`,
            size,
          );
        }
      }
    }
  });

  Deno.test(`${d}D distortion is least on a copy of the reference, and not finite once inverted`, () => {
    const start = bare(unitBox(d, 2, 1)),
      shape = { ...PAPER, ideal: "reference", bending: 100 } as const;
    const after = (move: (at: number[]) => number[]) =>
      meshObjective({ ...start, mesh: warped(start.mesh, move) }, shape);
    const least = start.memory.length / 2;
    // A line has no shape, so there a change of size counts.
    assertNear(after((at) => at.map((x) => (d === 1 ? 1 : 7) * x + 1)), least);
    assert.ok(after((at) => at.with(0, at[0] + 0.2 * at[0] ** 2)) > least + 0.01);
    assert.ok(!Number.isFinite(after((at) => at.with(0, -at[0]))));
  });
}
