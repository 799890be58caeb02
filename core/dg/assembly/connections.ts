/** How the elements and faces of a mesh meet, as flat lists that a thread can be sent. */
import { lagrangeBasis, subsimplexNodes } from "../../element/basis.ts";
import { elementCount, type Mesh } from "../../mesh/mesh.ts";
import type { Face } from "../faces.ts";

/** One thing for each of the three bases: of degrees p + 1, p and q. */
export type ByBasis<Value> = Record<"test" | "trial" | "geometry", Value>;

/** A *side* is a face as one of its elements sees it, numbered 2·face for the inner, + 1 the outer. */
export interface Connections {
  dimension: number;
  elements: number;
  /** Nodes of an element, and of a face. */
  size: ByBasis<number>;
  faceSize: ByBasis<number>;
  elementNodes: Int32Array;
  /** Each element's sides, at [element * (dimension + 1) + k]. */
  elementSides: Int32Array;
  /** By side: its element, or −1 beyond a boundary; and its places in `elementSides` and `views`. */
  sideElements: Int32Array;
  sidePlaces: Int32Array;
  sideViews: Int32Array;
  /** For each order in which a face may take an element's vertices, the element's nodes on it. */
  views: ByBasis<Int32Array>[];
  /** By face. */
  orientations: Int8Array;
  patches: Int32Array;
}

export function connect(mesh: Mesh, degree: number, faces: Face[]): Connections {
  const d = mesh.dimension, elements = elementCount(mesh);
  const byBasis = <Value>(make: (degree: number) => Value): ByBasis<Value> => ({
    test: make(degree + 1),
    trial: make(degree),
    geometry: make(mesh.degree),
  });
  const elementSides = new Int32Array(elements * (d + 1)), found = new Int32Array(elements);
  const sideElements = new Int32Array(2 * faces.length).fill(-1);
  const sidePlaces = new Int32Array(2 * faces.length), sideViews = new Int32Array(2 * faces.length);
  const orientations = new Int8Array(faces.length), patches = new Int32Array(faces.length);
  const views: Connections["views"] = [], viewNumbers: number[] = [];
  for (let face = 0; face < faces.length; face++) {
    const { sides, orientation, patch } = faces[face];
    orientations[face] = orientation;
    patches[face] = patch;
    for (let k = 0, side = 2 * face; k < sides.length; k++, side++) {
      const { element, vertices } = sides[k];
      const order = vertices.reduce((digits, vertex) => 4 * digits + vertex);
      viewNumbers[order] ??= views.push(byBasis((n) => subsimplexNodes(d, n, ...vertices))) - 1;
      sidePlaces[side] = element * (d + 1) + found[element]++;
      elementSides[sidePlaces[side]] = side;
      sideElements[side] = element;
      sideViews[side] = viewNumbers[order];
    }
  }
  return {
    dimension: d,
    elements,
    size: byBasis((n) => lagrangeBasis(d, n).size),
    faceSize: byBasis((n) => lagrangeBasis(d - 1, n).size),
    elementNodes: mesh.elements,
    elementSides,
    sideElements,
    sidePlaces,
    sideViews,
    views,
    orientations,
    patches,
  };
}
