import assert from "node:assert/strict";
import * as fc from "fast-check";
import { assertFillsUnitBox } from "../../../testing/assert_fills_unit_box.ts";
import { assertValidMesh } from "../../../testing/assert_valid_mesh.ts";
import { curvedBox, unitBox } from "../../../testing/mesh_fixtures.ts";
import { distance } from "../../linalg/vector.ts";
import { seededRandom } from "../../random.ts";
import { boxLessBallMesh } from "../generators/box_less_ball.ts";
import { straightMesh } from "../generators/straight_mesh.ts";
import { elementCount, type Mesh, nodeCount, nodePoint } from "../mesh.ts";
import { withDegree } from "../with_degree.ts";
import { MeshEditor } from "./editor.ts";

const editorOf = (mesh: Mesh) => new MeshEditor(mesh, (element) => element, (parent) => parent);
const points = (mesh: Mesh) =>
  Array.from({ length: nodeCount(mesh) }, (_, n) => nodePoint(mesh, n));
const contents = (editor: MeshEditor<number>) => [...editor.cells].sort((a, b) => a.data - b.data);

/** Tries collapses and, now and then, splits at random; returns how many of each were made. */
function editAtRandom(editor: MeshEditor<number>, seed: number, tries: number, splitShare = 0.25) {
  const random = seededRandom(seed), pick = (count: number) => Math.floor(random() * count);
  const made = { collapses: 0, splits: 0 };
  for (let k = 0; k < tries; k++) {
    const before = editor.cells.size, left = [...[...editor.cells][pick(before)].vertices];
    const vertices = [...left].map(() => left.splice(pick(left.length), 1)[0]);
    if (random() < splitShare) {
      const part = vertices.slice(0, 2 + pick(vertices.length - 1));
      const weights = part.map(() => 1 + random()), total = weights.reduce((a, b) => a + b);
      made.splits += +(editor.split(part, weights.map((w) => w / total)) !== undefined);
      continue;
    }
    const around = editor.star(vertices[0], vertices[1]).length;
    const collapsed = editor.collapse(vertices[0], vertices[1]);
    assert.equal(editor.cells.size, collapsed ? before - around : before);
    made.collapses += +collapsed;
  }
  return made;
}

for (const cells of [[8], [4, 3], [2, 2, 2]]) {
  const d = cells.length;
  for (const q of [1, 2]) {
    Deno.test(`random edits keep the domain, its corners and a pin, and can be undone: ${d}D, q = ${q}`, () => {
      let collapses = 0, splits = 0;
      const property = fc.property(fc.nat(), (seed) => {
        const box = curvedBox(cells, q, { seed, diagonal: seed % 2 ? "alternating" : "up-left" });
        const pin = nodePoint(box, box.elements[box.elements.length / 2]);
        const editor = editorOf({ ...box, pins: [{ point: pin }] });
        const original = contents(editor), mark = editor.mark();
        for (let round = 0; round < 2; round++) {
          const made = editAtRandom(editor, seed + round, 15), { mesh } = editor.finish();
          collapses += made.collapses;
          splits += made.splits;
          assertFillsUnitBox(mesh);
          for (const held of [pin, ...points(unitBox(d, 1, 1))]) {
            assert.ok(points(mesh).some((at) => distance(at, held) < 1e-14), `(${held}) is lost`);
          }
        }
        editor.undo(mark);
        assert.deepEqual(contents(editor), original);
        assertFillsUnitBox(editor.finish().mesh);
      });
      fc.assert(property, { seed: 1, numRuns: 8, endOnFailure: true });
      assert.ok(collapses > 20 && splits > 20, `${collapses} collapses and ${splits} splits`);
    });
  }

  if (d === 1) continue;
  Deno.test(`collapses keep a fixed patch's nodes, and a pinned line's ends: ${d}D`, () => {
    const box = unitBox(d, 1, d === 2 ? 4 : 2), point = Array(d).fill(0.5);
    const patches = box.patches.with(2, { ...box.patches[2], fixed: true });
    const pins = [{ point, direction: point.map((_, axis) => +(axis === 0)) }];
    const held = (mesh: Mesh) =>
      points(mesh).filter((at) =>
        at[1] === 0 || (at[0] % 1 === 0 && at.slice(1).every((x) => x === 0.5))
      ).sort();
    const editor = editorOf({ ...box, patches, pins });
    editAtRandom(editor, 1, 150, 0);
    const { mesh } = editor.finish();
    assert.ok(elementCount(mesh) < elementCount(box));
    assert.deepEqual(held(mesh), held(box));
    assertFillsUnitBox(mesh);
  });
}

Deno.test("edits keep the nodes of a curved wall on its sphere", () => {
  const ball = { name: "ball", centre: [0, 0, 0], radius: 1 };
  const shell = boxLessBallMesh({ min: [0, 0, 0], max: [2, 2, 2], ball, cells: 2, layers: 1 }, [
    ..."xyz",
  ]);
  for (const q of [1, 2]) {
    const patches = shell.patches.map((patch) => ({ ...patch, fixed: false }));
    const editor = editorOf(withDegree({ ...shell, patches }, q));
    const { collapses, splits } = editAtRandom(editor, q, 60);
    assert.ok(collapses > 0 && splits > 0);
    assertValidMesh(editor.finish().mesh);
  }
});

Deno.test("the link condition keeps a hole of three edges open", () => {
  // Vertices 0, 1, 2 and 6 are on the unit circle. Moving 0 onto 1 inverts nothing in either mesh.
  const places = [[0, 1], [-0.8, -0.6], [0.8, -0.6], [-4, 3], [4, 3], [0, -5], [0, -1]];
  const common = [[0, 1, 3], [0, 3, 4], [0, 4, 2], [1, 3, 5], [2, 4, 5]];
  const patches: Mesh["patches"] = [
    { name: "hole", shape: { type: "sphere", centre: [0, 0], radius: 1 } },
    { name: "outside", shape: { type: "faceted" } },
  ];
  const collapses = (count: number, below: number[][]) =>
    editorOf(
      straightMesh(
        places.slice(0, count),
        [...common, ...below],
        patches,
        ([a]) => +(a > 2 && a < 6),
      ),
    )
      .collapse(0, 1);
  assert.equal(collapses(7, [[1, 6, 5], [6, 2, 5]]), true);
  assert.equal(collapses(6, [[1, 2, 5]]), false);
});
