/** Uniform subdivisions of the reference simplex, on which curved elements are drawn. */
import { barycentric, faceVertices } from "../../core/element/basis.ts";
import { permutations } from "../../core/permutations.ts";

export interface Lattice {
  /** Reference coordinates. */
  points: number[][];
  /** The small simplices, as lists of points. */
  cells: number[][];
}

/** All lists of `length` whole numbers that descend from at most `top`. */
function descending(top: number, length: number): number[][] {
  if (length === 0) return [[]];
  return Array.from({ length: top + 1 }, (_, first) => first)
    .flatMap((first) => descending(first, length - 1).map((rest) => [first, ...rest]));
}

/**
 * Freudenthal's subdivision into `divisions ** dimension` equal simplices. Its points are the
 * descending lists, and a cell is a path among them that takes one step along each axis.
 */
export function simplexLattice(dimension: number, divisions: number): Lattice {
  const corners = descending(divisions, dimension);
  const numbers = new Map(corners.map((corner, k) => [corner.join(), k]));
  const orders = permutations(Array.from({ length: dimension }, (_, axis) => axis));
  const paths = corners.flatMap((corner, start) =>
    orders.map((order) => {
      const position = [...corner];
      const steps = order.map((axis) => {
        position[axis]++;
        return numbers.get(position.join()) ?? -1;
      });
      return [start, ...steps];
    })
  );
  return {
    points: corners.map((corner) => corner.map((n, k) => (n - (corner[k + 1] ?? 0)) / divisions)),
    cells: paths.filter((path) => !path.includes(-1)),
  };
}

/** A lattice on the edge or face that some vertices span, in the element's coordinates. */
export function sideLattice(
  dimension: number,
  vertices: readonly number[],
  divisions: number,
): Lattice {
  const { points, cells } = simplexLattice(vertices.length - 1, divisions);
  const embed = (point: number[]): number[] => {
    const weights = new Array<number>(dimension + 1).fill(0);
    barycentric(point).forEach((weight, k) => weights[vertices[k]] = weight);
    return weights.slice(1);
  };
  return { points: points.map(embed), cells };
}

/** A lattice on each face of the element. */
export function faceLattices(dimension: number, divisions: number): Lattice[] {
  return Array.from(
    { length: dimension + 1 },
    (_, face) => sideLattice(dimension, faceVertices(dimension, face), divisions),
  );
}
