/** Turns a 3D mesh into its boundary, its tracked surfaces, and the edges of its domain. */
import { faceVertices, lagrangeBasis } from "../../core/element/basis.ts";
import { elementSampler, type Vertex } from "./element_sampler.ts";
import { faceLattices, sideLattice } from "./lattice.ts";
import type { Frame } from "./picture.ts";

/** One curved face of the mesh. */
export interface Facet {
  kind: "boundary" | "shock" | "contact";
  /** Each is anticlockwise when seen from outside its element. */
  triangles: Vertex[][];
}

export interface SurfaceScene {
  facets: Facet[];
  outline: Vertex[][];
}

/** The normal of a triangle by the right-hand rule, not normalised. */
export function triangleNormal([a, b, c]: number[][]): number[] {
  return [[1, 2], [2, 0], [0, 1]].map(([i, j]) =>
    (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i])
  );
}

/** The edges at which two different patches of the boundary meet. */
function outline(frame: Frame): Vertex[][] {
  const { size } = lagrangeBasis(3, frame.geometryDegree);
  const patchOfEdge = new Map<string, number>();
  return frame.boundary.flatMap(([element, face, patch]) =>
    faceVertices(3, face).flatMap((omitted, _, vertices) => {
      const ends = vertices.filter((vertex) => vertex !== omitted);
      const key = ends.map((vertex) => frame.elements[element * size + vertex]).sort().join();
      const other = patchOfEdge.get(key) ?? patch;
      patchOfEdge.set(key, patch);
      return other === patch ? [] : elementSampler(frame, 0, sideLattice(3, ends, 6))(element);
    })
  );
}

export function surfaceScene(frame: Frame, variable: number): SurfaceScene {
  const faces = frame.boundary.length + frame.tracked.length;
  const divisions = Math.max(2, Math.min(8, Math.floor(Math.sqrt(20_000 / faces))));
  const sides = faceLattices(3, divisions).map(({ points, cells }) => {
    const outward = cells.map((cell) => {
      const corners = cell.map((point) => points[point]);
      const height = triangleNormal(corners)
        .reduce((sum, component, axis) => sum + component * (corners[0][axis] - 0.25), 0);
      return height > 0 ? cell : cell.toReversed();
    });
    return elementSampler(frame, variable, { points, cells: outward });
  });
  const facet = (kind: Facet["kind"], element: number, face: number): Facet => ({
    kind,
    triangles: sides[face](element),
  });
  return {
    facets: [
      ...frame.boundary.map(([element, face]) => facet("boundary", element, face)),
      ...frame.tracked.map(({ kind, element, face }) => facet(kind, element, face)),
    ],
    outline: outline(frame),
  };
}
