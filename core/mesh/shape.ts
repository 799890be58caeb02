/** The true boundary shapes: their normals, and the nearest point on them. */
import { distance, dot, norm } from "../linalg/vector.ts";
import type { Shape } from "./mesh.ts";

/** The unit normal of a shape near a point, in either sense; none for a faceted one. */
export function shapeNormal(shape: Shape, point: readonly number[]): number[] | undefined {
  if (shape.type === "faceted") return undefined;
  const direction = shape.type === "plane"
    ? shape.normal
    : point.map((x, axis) => x - shape.centre[axis]);
  const length = norm(direction);
  return direction.map((x) => x / length);
}

function projectOntoShape(point: number[], shape: Shape): number[] {
  if (shape.type === "faceted") return point;
  const normal = shapeNormal(shape, point)!;
  const height = shape.type === "plane"
    ? dot(point.map((x, axis) => x - shape.point[axis]), normal)
    : distance(point, shape.centre) - shape.radius;
  return point.map((x, axis) => x - height * normal[axis]);
}

/** A nearby point that lies on all the shapes, by alternating projection. */
export function projectOntoShapes(point: readonly number[], shapes: readonly Shape[]): number[] {
  let current = [...point];
  for (let sweep = 0; sweep < 100; sweep++) {
    const next = shapes.reduce(projectOntoShape, current);
    if (shapes.length < 2 || distance(next, current) <= 1e-15 * norm(next)) return next;
    current = next;
  }
  return current;
}
