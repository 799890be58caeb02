/** A curved mesh that carries arbitrary data, for tests of what is done with a solution. */
import { lagrangeBasis } from "../core/element/basis.ts";
import { elementCount, nodeCount, nodePoint } from "../core/mesh/mesh.ts";
import type { Solution } from "../core/problem.ts";
import { seededRandom } from "../core/random.ts";
import { unitBox } from "./mesh_fixtures.ts";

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
