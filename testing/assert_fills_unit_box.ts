import assert from "node:assert/strict";
import { faceVertices } from "../core/element/basis.ts";
import { determinant } from "../core/linalg/small_matrix.ts";
import { meshMeasure } from "../core/mesh/geometry.ts";
import { elementCount, elementNodes, INTERIOR, type Mesh, nodePoint } from "../core/mesh/mesh.ts";
import { simplexKey } from "../core/mesh/topology.ts";
import { assertNear } from "./assert_near.ts";
import { assertValidMesh } from "./assert_valid_mesh.ts";

/** The mesh fills the unit box once, each side is covered by its own patch, and it is a ball. */
export function assertFillsUnitBox(mesh: Mesh): void {
  const d = mesh.dimension, sides = new Float64Array(2 * d);
  assertValidMesh(mesh);
  assertNear(meshMeasure(mesh), 1);
  const signs = new Map<string, number>(), uses = new Map<string, number>();
  for (let element = 0; element < elementCount(mesh); element++) {
    const vertices = [...elementNodes(mesh, element).subarray(0, d + 1)];
    for (let mask = 1; mask < 2 << d; mask++) {
      const part = vertices.filter((_, k) => mask >> k & 1), key = simplexKey(part);
      signs.set(key, part.length % 2 ? 1 : -1);
      if (part.length === d) uses.set(key, (uses.get(key) ?? 0) + 1);
    }
    vertices.forEach((_, face) => {
      const patch = mesh.facePatches[element * (d + 1) + face];
      if (patch === INTERIOR) return;
      const rows = faceVertices(d, face).flatMap((k) =>
        nodePoint(mesh, vertices[k]).with(patch >> 1, 1)
      );
      sides[patch] += Math.abs(determinant(Float64Array.from(rows), d)) / (d === 3 ? 2 : 1);
    });
  }
  sides.forEach((measure) => assertNear(measure, 1));
  assert.ok([...uses.values()].every((count) => count <= 2), "a face has over two elements");
  assert.equal([...signs.values()].reduce((a, b) => a + b), 1, "Euler characteristic");
}
