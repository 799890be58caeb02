/** Shock-expansion theory: the flow along one side of a body with straight faces. */
import { directionOf, type Point, type Segment } from "./segments.ts";
import { type Family, type Stream, type Turn, turnStream } from "./stream.ts";

export interface SurfaceFlow {
  /** Each face, with the wave at its start. The state on the face is `turn.behind`. */
  faces: (Segment & { turn: Turn })[];
  /** The force of the pressure on the faces, per unit span: drag first. */
  force: [number, number];
}

/**
 * `surface` runs downstream, with the fluid above it (family 1) or below (−1). The result is exact
 * as long as no wave, reflected from another wall or from the leading shock, returns to the surface.
 */
export function shockExpansion(
  freeStream: Stream,
  surface: readonly Point[],
  family: Family = 1,
): SurfaceFlow {
  const flow: SurfaceFlow = { faces: [], force: [0, 0] };
  let stream = freeStream;
  for (let i = 1; i < surface.length; i++) {
    const [from, to] = [surface[i - 1], surface[i]];
    const turn = turnStream(stream, directionOf({ from, to }), family);
    stream = turn.behind;
    flow.faces.push({ from, to, turn });
    flow.force[0] += family * stream.pressure * (to[1] - from[1]);
    flow.force[1] -= family * stream.pressure * (to[0] - from[0]);
  }
  return flow;
}
