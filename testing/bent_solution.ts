/** A curved mesh that carries arbitrary data, for tests of what is done with a solution. */
import { lagrangeBasis } from "../core/element/basis.ts";
import { boxMesh } from "../core/mesh/generators/box.ts";
import { elementCount, type Mesh, nodeCount, nodePoint } from "../core/mesh/mesh.ts";
import { withDegree } from "../core/mesh/with_degree.ts";
import { coordinateNames, type Solution } from "../core/problem.ts";
import { seededRandom } from "../core/random.ts";

/** The unit box, of `cells` cells a side. */
export function unitBox(dimension: number, degree: number, cells: number): Mesh {
  const [min, max, counts] = [0, 1, cells].map((value) => Array<number>(dimension).fill(value));
  return withDegree(
    boxMesh({ min, max, cells: counts }, coordinateNames(dimension, false)),
    degree,
  );
}

/** A gas whose state is random at every node, on a unit box whose inside is bent. */
export function bentSolution(dimension: number, degree: number, geometry: number): Solution {
  const mesh = unitBox(dimension, geometry, 2), random = seededRandom(1);
  for (let node = 0; node < nodeCount(mesh); node++) {
    const point = nodePoint(mesh, node), wave = Math.sin(point.reduce((sum, x) => sum + 2 * x, 1));
    mesh.nodes.set(point.map((x) => x + 0.2 * x * (1 - x) * wave), node * dimension);
  }
  const components = dimension + 2;
  const values = Float64Array.from(
    { length: elementCount(mesh) * lagrangeBasis(dimension, degree).size * components },
    (_, at) => (at % components === components - 1 ? 6 : 1) + 0.1 * random(),
  );
  return { law: { type: "euler", gamma: 1.4 }, unsteady: false, mesh, degree, values };
}
