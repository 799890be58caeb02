import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { assertValidMesh } from "../../testing/assert_valid_mesh.ts";
import { assertVectorsNear } from "../../testing/assert_vectors_near.ts";
import { unitBox, warped } from "../../testing/mesh_fixtures.ts";
import { randomVector } from "../../testing/random_vector.ts";
import { distance, dot } from "../linalg/vector.ts";
import { meshMeasure } from "./geometry.ts";
import { type Mesh, nodeCount, nodePoint, type Patch } from "./mesh.ts";
import { Motion } from "./motion.ts";
import { nodePatches } from "./patch_nodes.ts";

function shaken(mesh: Mesh): Mesh {
  const motion = new Motion(mesh), displacement = randomVector(mesh.nodes.length, 1);
  motion.project(displacement);
  return motion.move(mesh, 0.01, displacement);
}

/** Each coordinate of each node moves if, and only if, it is free. */
function assertFreedom(mesh: Mesh, isFree: (point: number[], axis: number) => boolean) {
  const d = mesh.dimension;
  shaken(mesh).nodes.forEach((x, at) => {
    const point = nodePoint(mesh, Math.floor(at / d));
    assert.equal(x !== mesh.nodes[at], isFree(point, at % d), `axis ${at % d} at (${point})`);
  });
}

const inside = (point: number[], axis: number) => point[axis] > 0 && point[axis] < 1;

for (const d of [1, 2, 3]) {
  const box = unitBox(d, 2, 2), centre = Array(d).fill(0.5);

  Deno.test(`${d}D nodes slide along sides and ridges, and corners stay`, () => {
    assertFreedom(box, inside);
  });

  Deno.test(`${d}D nodes stay on fixed and faceted patches, and on pins`, () => {
    for (const change of [{ fixed: true }, { shape: { type: "faceted" } }] as Partial<Patch>[]) {
      const patches = box.patches.with(0, { ...box.patches[0], ...change });
      assertFreedom({ ...box, patches }, (at, axis) => at[0] > 0 && inside(at, axis));
    }
    assertFreedom(
      { ...box, pins: [{ point: centre }] },
      (at, axis) => distance(at, centre) > 0 && inside(at, axis),
    );
  });

  if (d === 1) continue;

  Deno.test(`${d}D nodes keep to a pinned line, inside or on the boundary`, () => {
    for (const point of [centre, centre.with(1, 0)]) {
      const pins = [{ point, direction: centre.map((_, axis) => +(axis === 0)) }];
      const onLine = (at: number[]) => distance(at.slice(1), point.slice(1)) === 0;
      assertFreedom(
        { ...box, pins },
        (at, axis) => inside(at, axis) && (axis === 0 || !onLine(at)),
      );
    }
  });

  Deno.test(`${d}D nodes keep to oblique planes, by an orthogonal projection`, () => {
    const shear = (at: number[]) => at.with(0, at[0] + 0.6 * at[1]);
    const patches = box.patches.map((patch): Patch => {
      const { shape } = patch;
      assert.ok(shape.type === "plane");
      const tilted = shape.normal.with(1, shape.normal[1] - 0.6 * shape.normal[0]);
      const normal = tilted.map((n) => n / Math.hypot(...tilted));
      return { ...patch, shape: { type: "plane", point: shear(shape.point), normal } };
    });
    const mesh = { ...warped(box, shear), patches }, moved = shaken(mesh);
    assertValidMesh(moved);
    assertNear(meshMeasure(moved), 1);
    const given = randomVector(mesh.nodes.length, 2), kept = given.slice();
    new Motion(mesh).project(kept);
    assertNear(dot(kept, given), dot(kept, kept));
  });

  Deno.test(`${d}D nodes slide along a ${d === 2 ? "circle" : "sphere"}`, () => {
    const ball = { type: "sphere" as const, centre: centre.with(0, -2), radius: 2.1 };
    const bulge = ([x, ...rest]: number[]) => {
      const wall = Math.sqrt(2.1 ** 2 - distance(rest, centre.slice(1)) ** 2) - 2;
      return [x + (1 - x) * wall, ...rest];
    };
    const patches = box.patches.with(0, { name: "ball", shape: ball });
    const mesh = { ...warped(box, bulge), patches }, moved = shaken(mesh), on = nodePatches(mesh);
    assertValidMesh(moved);
    for (let node = 0; node < nodeCount(mesh); node++) {
      const [from, to] = [mesh, moved].map((each) => nodePoint(each, node));
      if (on[node].length === d) assertVectorsNear(to, from, 1e-12, "corner", 1);
      else assert.ok(distance(from, to) > 1e-7);
    }
  });
}

Deno.test("a motion serves the moved mesh only between flat walls with no pins", () => {
  const box = unitBox(2, 1, 3), [first, ...others] = box.patches;
  const arc: Patch = { ...first, shape: { type: "sphere", centre: [-9, 0.5], radius: 9.01 } };
  assert.ok(new Motion(box).serves(shaken(box)));
  assert.deepEqual(new Motion(box).projectors, new Motion(shaken(box)).projectors);
  assert.ok(!new Motion(box).serves(unitBox(2, 1, 4)));
  for (const change of [{ patches: [arc, ...others] }, { pins: [{ point: [0, 1 / 3] }] }]) {
    assert.ok(!new Motion({ ...box, ...change }).serves({ ...box, ...change }));
  }
});
