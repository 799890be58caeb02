/** Changes a mesh's geometric degree. */
import { lagrangeBasis } from "../element/basis.ts";
import { combine } from "../linalg/vector.ts";
import { borrowCoordinates } from "./geometry.ts";
import { elementCount, elementNodes, type Mesh } from "./mesh.ts";
import { snapToCurvedPatches } from "./patch_nodes.ts";
import { weldMesh } from "./weld.ts";

/** The same elements at another geometric degree, with curved patches on their true shapes. */
export function withDegree(mesh: Mesh, degree: number): Mesh {
  if (degree === mesh.degree) return mesh;
  const d = mesh.dimension;
  const weights = lagrangeBasis(d, degree).points.map(lagrangeBasis(d, mesh.degree).values);
  const changed = weldMesh(
    { ...mesh, degree },
    Array.from({ length: elementCount(mesh) }, (_, element) => elementNodes(mesh, element)),
    (element, node) => combine(borrowCoordinates(mesh, element), weights[node], d),
  );
  snapToCurvedPatches(changed);
  return changed;
}

/** Passing through degree 2 bends an element's inner nodes along with its curved face. */
export function raised(mesh: Mesh, degree: number): Mesh {
  if (degree <= mesh.degree) return mesh;
  return withDegree(mesh.degree === 1 ? withDegree(mesh, 2) : mesh, degree);
}
