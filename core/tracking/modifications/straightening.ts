/** Takes the curvature out of elements. */
import { groupBy } from "../../group_by.ts";
import { lagrangeBasis } from "../../element/basis.ts";
import { combine } from "../../linalg/vector.ts";
import { determinantRange, determinantRanges, elementCoordinates } from "../../mesh/geometry.ts";
import { elementNodes, nodePoint } from "../../mesh/mesh.ts";
import { holdsNodes, liesOnPin, pinTolerance } from "../../mesh/motion.ts";
import { nodePatches } from "../../mesh/patch_nodes.ts";
import type { Iterate } from "../iterate.ts";

/** Straightening may lower the ratio of least to greatest Jacobian, while it stays above this. */
const WELL_CONDITIONED = 0.3;

/** Elements whose least Jacobian is at most `ratio` (c₄′) times their greatest. */
export function illConditioned({ mesh }: Iterate, ratio: number): number[] {
  const ranges = determinantRanges(mesh);
  return [...ranges.keys()].filter((element) => ranges[element][0] <= ratio * ranges[element][1]);
}

/**
 * Straightens each of the elements, or goes part of the way where going further would leave it or a
 * neighbour worse conditioned than the worst of them was. Curved boundaries keep their shape.
 */
export function straighten(
  iterate: Iterate,
  elements: number[],
): { iterate: Iterate; changes: number } {
  const { dimension: d, degree: q } = iterate.mesh;
  if (q === 1 || elements.length === 0) return { iterate, changes: 0 };
  const mesh = { ...iterate.mesh, nodes: iterate.mesh.nodes.slice() };
  const patches = nodePatches(mesh), tolerance = pinTolerance(mesh);
  const isHeld = (node: number): boolean =>
    patches[node].some((patch) => holdsNodes(patch) || patch.shape.type !== "plane") ||
    mesh.pins.some((pin) => liesOnPin(nodePoint(mesh, node), pin, tolerance));
  const around = groupBy(mesh.elements.keys(), (at) => mesh.elements[at]);
  const { points, size } = lagrangeBasis(d, q), weights = points.map(lagrangeBasis(d, 1).values);
  const changes = elements.filter((element) => {
    const nodes = elementNodes(mesh, element), before = elementCoordinates(mesh, element);
    const movable = [...nodes.keys()].filter((k) => k > d && !isHeld(nodes[k]));
    const touched = new Set(
      movable.flatMap((k) => around.get(nodes[k])!.map((at) => Math.floor(at / size))),
    );
    const conditioning = (): number =>
      Math.min(...[...touched].map((other) => {
        const [least, greatest] = determinantRange(mesh, other);
        return least / Math.abs(greatest);
      }));
    const required = Math.min(conditioning(), WELL_CONDITIONED);
    // The last fraction puts the nodes back.
    for (const fraction of [1, 0.5, 0.25, 0]) {
      for (const k of movable) {
        const straight = combine(before, weights[k], d);
        straight.forEach((x, i) =>
          mesh.nodes[nodes[k] * d + i] = before[k * d + i] + fraction * (x - before[k * d + i])
        );
      }
      if (fraction > 0 && conditioning() > required) return true;
    }
    return false;
  }).length;
  return { iterate: changes > 0 ? { ...iterate, mesh } : iterate, changes };
}
