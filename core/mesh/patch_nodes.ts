/** The nodes that lie on each piece of boundary. */
import { type Mesh, nodeCount, nodePoint, type Patch } from "./mesh.ts";
import { faceNormal } from "./points.ts";
import { type Contact, isCurved, projectOntoShapes } from "./shape.ts";
import { boundarySides, sideNodes, sideVertices } from "./topology.ts";

/** A patch, as met by one of the faces at a node. */
export type NodePatch = Patch & Contact & { patch: number };

/** The patches on which each node lies. */
export function nodePatches(mesh: Mesh): NodePatch[][] {
  const found = new Array<NodePatch[]>(nodeCount(mesh)).fill([]);
  for (const side of boundarySides(mesh)) {
    const { patch, face } = side, { name, shape, fixed } = mesh.patches[patch];
    const outward = faceNormal(sideVertices(mesh, side).map((node) => nodePoint(mesh, node)), face);
    const met = { name, shape, fixed, patch, outward };
    for (const node of sideNodes(mesh, side)) {
      if (!found[node].some((other) => other.patch === patch)) found[node] = [...found[node], met];
    }
  }
  return found;
}

/** Moves the nodes of curved patches onto their true shapes, in place. */
export function snapToCurvedPatches(mesh: Mesh, patches: Contact[][] = nodePatches(mesh)): void {
  patches.forEach((around, node) => {
    if (around.length === 0 || !around.some(({ shape }) => isCurved(shape))) return;
    mesh.nodes.set(projectOntoShapes(nodePoint(mesh, node), around), node * mesh.dimension);
  });
}
