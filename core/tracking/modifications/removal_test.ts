import assert from "node:assert/strict";
import * as fc from "fast-check";
import { assertFillsUnitBox } from "../../../testing/assert_fills_unit_box.ts";
import { assertNear } from "../../../testing/assert_near.ts";
import { curvedBox, unitBox, warped } from "../../../testing/mesh_fixtures.ts";
import { interpolated } from "../../../testing/synthetic_solution.ts";
import { elementCentre, elementCoordinates, elementMeasure } from "../../mesh/geometry.ts";
import { elementCount, type Mesh } from "../../mesh/mesh.ts";
import { simplexQuality } from "../../mesh/quality.ts";
import { withDegree } from "../../mesh/with_degree.ts";
import { editIterate, elementValues, type Iterate, startIterate } from "../iterate.ts";
import { solverSchema } from "../options.ts";
import { removeCell, removeCrushed, removeSlivers } from "./removal.ts";

const OPTIONS = solverSchema.parse({}).collapse;

/** u is 1 in the elements to the left of `x`, and 0 in the rest. */
const jumpAt = (mesh: Mesh, x: number, degree = 1) =>
  startIterate(
    interpolated({ law: { type: "burgers" }, mesh, degree }, (_, centre) => [+(centre[0] < x)]),
  );

const worstQuality = ({ mesh, memory }: Iterate) =>
  Math.min(
    ...memory.map((_, e) =>
      simplexQuality(elementCoordinates(mesh, e), mesh.dimension, mesh.degree)
    ),
  );

for (const d of [1, 2, 3]) {
  for (const q of [1, 2]) {
    Deno.test(`a crushed layer collapses onto whichever side carries the shock: ${d}D, q = ${q}`, () => {
      const box = unitBox(d, 1, 3), planes = [0, 0.5, 0.502, 1];
      const mesh = withDegree(warped(box, (at) => at.with(0, planes[Math.round(3 * at[0])])), q);
      for (const side of [1, 2]) {
        const start = { ...jumpAt(withDegree(box, q), side / 3), mesh };
        let iterate = start;
        for (let pass = 0; pass < 3; pass++) ({ iterate } = removeCrushed(iterate, OPTIONS));
        assertFillsUnitBox(iterate.mesh);
        assert.equal(elementCount(iterate.mesh), elementCount(mesh) * 2 / 3);
        const total = iterate.memory.reduce(
          (sum, _, e) => sum + elementValues(iterate, e)[0] * elementMeasure(iterate.mesh, e),
          0,
        );
        assertNear(total, planes[side]);
      }
    });

    Deno.test(`removing any element leaves a valid mesh of the domain: ${d}D, q = ${q}`, () => {
      let removed = 0;
      const property = fc.property(fc.nat(), (seed) => {
        const start = jumpAt(
          curvedBox([[6], [3, 3], [2, 2, 2]][d - 1], q, { seed, jitter: 0.3 }),
          0.5,
        );
        const { iterate, changes } = editIterate(
          start,
          (editor) =>
            [...editor.cells].filter((cell, k) =>
              (k + seed) % (d * d + 1) === 0 && editor.cells.has(cell) &&
              removeCell(editor, 1, cell, true, 0.1)
            ).length,
        );
        removed += changes;
        assertFillsUnitBox(iterate.mesh);
        assert.equal(iterate.values.length, elementCount(iterate.mesh) * (d + 1));
      });
      fc.assert(property, { seed: 1, numRuns: 5, endOnFailure: true });
      assert.ok(removed >= 5);
    });
  }

  Deno.test(`a sound ${d}D mesh is left alone`, () => {
    const start = jumpAt(unitBox(d, 1, 2), 0.5);
    assert.equal(removeCrushed(start, OPTIONS).iterate, start);
  });

  if (d === 1) continue;
  Deno.test(`a flat ${d}D element with no short edge goes by a flip`, () => {
    // One inner vertex moves almost onto a face opposite it.
    const box = unitBox(d, 1, 2), target = d === 2 ? [0.251, 0.251] : [0.251, 0.251, 0.5];
    const flat = warped(box, (at) => at.every((x) => x === 0.5) ? target : at);
    for (const q of [1, 2]) {
      const start = jumpAt(withDegree(flat, q), 2), { iterate } = removeCrushed(start, OPTIONS);
      assertFillsUnitBox(start.mesh);
      assertFillsUnitBox(iterate.mesh);
      assert.ok(worstQuality(start) < 0.05 && worstQuality(iterate) > OPTIONS.leastQuality);
      iterate.values.forEach((u) => assertNear(u, 1));
      assert.ok(iterate.mesh.nodes.some((x) => Math.abs(x - 0.25) < 0.01));
    }
  });
}

Deno.test("of the suspects, only slivers go, and the others are found again", () => {
  const box = unitBox(2, 1, 4);
  const mesh = warped(box, ([x, y]) => [x === 0.25 && y === 0.25 ? 0.49 : x, y]);
  const start = jumpAt(mesh, 2), last = elementCount(mesh) - 1;
  const slivers = [...start.memory.keys()].filter((e) => elementMeasure(mesh, e) < 0.005);
  assert.equal(slivers.length, 2);
  assert.deepEqual(removeSlivers(start, [last], true), {
    iterate: start,
    changes: 0,
    remaining: [last],
  });

  const { iterate, changes, remaining } = removeSlivers(start, [...slivers, last], true);
  assert.equal(changes, 1);
  assertFillsUnitBox(iterate.mesh);
  assert.ok(worstQuality(iterate) > 3 * worstQuality(start));
  assert.deepEqual(remaining.map((e) => elementCentre(iterate.mesh, e)), [
    elementCentre(mesh, last),
  ]);
});
