import { lagrangeBasis } from "../../core/element/basis.ts";
import type { Lattice } from "./lattice.ts";
import type { Frame } from "./picture.ts";

/** Three coordinates, of which the unused are 0, and a value. */
export type Vertex = [number, number, number, number];

/** The small simplices of one element, or of one of its sides. */
export type ElementSampler = (element: number) => Vertex[][];

export function elementCount(frame: Frame): number {
  return frame.elements.length / lagrangeBasis(frame.dimension, frame.geometryDegree).size;
}

/** Evaluates an element's own polynomials on a lattice, so that nothing blurs across a face. */
export function elementSampler(frame: Frame, variable: number, lattice: Lattice): ElementSampler {
  const geometry = lagrangeBasis(frame.dimension, frame.geometryDegree);
  const field = lagrangeBasis(frame.dimension, frame.valueDegree);
  const weights = lattice.points.map((point) => [geometry.values(point), field.values(point)]);
  const { coordinates, elements, dimension } = frame, values = frame.values[variable];
  return (element) => {
    const vertices = weights.map(([ofNode, ofValue]) => {
      const vertex: Vertex = [0, 0, 0, 0];
      for (let k = 0; k < geometry.size; k++) {
        const node = elements[element * geometry.size + k];
        for (let axis = 0; axis < dimension; axis++) {
          vertex[axis] += ofNode[k] * coordinates[axis][node];
        }
      }
      for (let k = 0; k < field.size; k++) {
        vertex[3] += ofValue[k] * values[element * field.size + k];
      }
      return vertex;
    });
    return lattice.cells.map((cell) => cell.map((point) => vertices[point]));
  };
}
