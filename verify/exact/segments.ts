/** Straight segments in the plane. */

/** x and y. */
export type Point = readonly number[];

export interface Segment {
  from: Point;
  to: Point;
}

/** Radians anticlockwise from +x. */
export function directionOf({ from, to }: Segment): number {
  return Math.atan2(to[1] - from[1], to[0] - from[0]);
}

export function distanceToSegment([x, y]: Point, { from, to }: Segment): number {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const along = ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy || 1);
  const nearest = Math.min(Math.max(along, 0), 1);
  return Math.hypot(x - from[0] - nearest * dx, y - from[1] - nearest * dy);
}

/** How far along `line`, from 0 to 1, it crosses `other`; undefined if it does not. */
export function crossingFraction(line: Segment, other: Segment): number | undefined {
  const [onLine, onOther] = [fractionTo(line, other), fractionTo(other, line)];
  return onLine >= 0 && onLine <= 1 && onOther >= 0 && onOther <= 1 ? onLine : undefined;
}

function fractionTo(line: Segment, { from, to }: Segment): number {
  const side = ([x, y]: Point): number =>
    (to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0]);
  return side(line.from) / (side(line.from) - side(line.to));
}

/** A polygon's edges, each with the fluid on its left. Edge i lies between points i and i + 1. */
export function polygonEdges(points: readonly Point[], fluid: "inside" | "outside"): Segment[] {
  const edges = points.map((from, i) => ({ from, to: points[(i + 1) % points.length] }));
  const area = edges.reduce((sum, { from, to }) => sum + from[0] * to[1] - to[0] * from[1], 0);
  const isOriented = (area > 0) === (fluid === "inside");
  return isOriented ? edges : edges.map(({ from, to }) => ({ from: to, to: from }));
}
