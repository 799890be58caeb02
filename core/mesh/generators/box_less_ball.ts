/**
 * A box less a ball centred on one of its corners, as a shell of tetrahedra.
 *
 * The ball's octant is covered by three squares (a cubed sphere), each facing one far side of the
 * box. Rays from the centre carry them outwards in layers that thicken in geometric progression.
 */
import { InputError } from "../../input_error.ts";
import { norm } from "../../linalg/vector.ts";
import { power } from "../../portable_math.ts";
import { checkElementCount } from "../limits.ts";
import type { Mesh, Patch } from "../mesh.ts";
import { boxSideOf, boxSides, checkCorners, gridIndices, kuhnSimplices } from "./grid.ts";
import { straightMesh } from "./straight_mesh.ts";

export interface BoxLessBallOptions {
  min: number[];
  max: number[];
  ball: { name: string; centre: number[]; radius: number };
  /** Cells along each side of the three squares, which span 45°. */
  cells: number;
  layers: number;
}

/** A point on the far sides of the grid {0…cells}³, and a layer from 0 (the ball) outwards. */
interface ShellVertex {
  ray: number[];
  layer: number;
}

function checkBall({ min, max, ball }: BoxLessBallOptions): void {
  if (ball.centre.some((x, axis) => x !== min[axis] && x !== max[axis])) {
    throw new InputError(`mesh.ball.centre: must be a corner of the box, but is (${ball.centre})`);
  }
  const shortest = Math.min(...max.map((x, axis) => x - min[axis]));
  if (ball.radius >= shortest) {
    throw new InputError(
      `mesh.ball.radius: must be under the box's shortest side, ${shortest}, but is ${ball.radius}`,
    );
  }
}

function shellPoint({ ray, layer }: ShellVertex, shell: BoxLessBallOptions): number[] {
  const { min, max, ball: { centre, radius }, cells, layers } = shell;
  const far = centre.map((x, axis) => x === min[axis] ? max[axis] : min[axis]);
  const reach = far.map((x, axis) => x - centre[axis]);
  const onCube = ray.map((n) => n === cells ? 1 : Math.tan(Math.PI / 4 * n / cells));
  const outer = onCube.map((share, axis) => share * reach[axis]);
  if (layer === layers) {
    return outer.map((x, axis) => ray[axis] === cells ? far[axis] : centre[axis] + x);
  }

  // Inner layers are concentric spheres; only the outer ones take on the shape of the box.
  const depth = layer / layers, boxness = power(depth, 3);
  const nearest = Math.min(...reach.map(Math.abs));
  const distance = radius * power(nearest / radius, depth) * power(norm(outer) / nearest, boxness);
  const direction = onCube.map((share, axis) =>
    (1 - boxness) * share * Math.sign(reach[axis]) / norm(onCube) +
    boxness * outer[axis] / norm(outer)
  );
  return direction.map((x, axis) => centre[axis] + distance * x / norm(direction));
}

/** A straight-sided mesh of 18 × cells² × layers tetrahedra. */
export function boxLessBallMesh(shell: BoxLessBallOptions, axisNames: string[]): Mesh {
  const { min, max, ball, cells, layers } = shell;
  checkCorners(min, max);
  checkBall(shell);
  checkElementCount(18 * cells ** 2 * layers, "mesh.cells and mesh.layers");

  const vertices: ShellVertex[] = [];
  const numbers = new Map<string, number>();
  const vertexAt = (ray: number[], layer: number): number => {
    const key = `${ray},${layer}`;
    if (!numbers.has(key)) numbers.set(key, vertices.push({ ray, layer }) - 1);
    return numbers.get(key)!;
  };
  const simplices = gridIndices([cells, cells, 3, layers]).flatMap(([i, j, square, layer]) =>
    kuhnSimplices([i, j, layer], [1, 1, 1]).map((path) =>
      path.map(([a, b, level]) => vertexAt([a, b].toSpliced(square, 0, cells), level))
    )
  );

  const patches: Patch[] = [
    ...boxSides(min, max, axisNames),
    { name: ball.name, shape: { type: "sphere", centre: ball.centre, radius: ball.radius } },
  ];
  const points = vertices.map((vertex) => shellPoint(vertex, shell));
  return straightMesh(points, simplices, patches, (face) => {
    if (face.every((vertex) => vertices[vertex].layer === 0)) return patches.length - 1;
    return boxSideOf(face.map((vertex) => points[vertex]), min, max);
  });
}
