/** The nodes that lie on each piece of boundary. */
import { type Mesh, nodeCount, nodePoint, type Patch } from "./mesh.ts";
import { projectOntoShapes } from "./shape.ts";
import { boundarySides, sideNodes } from "./topology.ts";

/** The patches on which each node lies. */
export function nodePatches(mesh: Mesh): Patch[][] {
  const found = Array.from({ length: nodeCount(mesh) }, (): Patch[] => []);
  for (const side of boundarySides(mesh)) {
    const patch = mesh.patches[side.patch];
    for (const node of sideNodes(mesh, side)) {
      if (!found[node].includes(patch)) found[node].push(patch);
    }
  }
  return found;
}

/** Moves the nodes of curved patches onto their true shapes, in place. */
export function snapToCurvedPatches(mesh: Mesh, patches: Patch[][] = nodePatches(mesh)): void {
  patches.forEach((around, node) => {
    if (!around.some((patch) => patch.shape.type === "sphere")) return;
    const shapes = around.map((patch) => patch.shape);
    mesh.nodes.set(projectOntoShapes(nodePoint(mesh, node), shapes), node * mesh.dimension);
  });
}
