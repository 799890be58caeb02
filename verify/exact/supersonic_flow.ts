/** Steady supersonic flow along +x between straight walls: wedges, reflections, ducts and struts. */
import { directionOf, distanceToSegment, type Point, type Segment } from "./segments.ts";
import { type Stream, streamInFan } from "./stream.ts";
import { type Front, heightAt, type Region, traceWaves } from "./wave_tracing.ts";

export interface SupersonicFlow {
  /**
   * Shocks, the edges of fans, and the limits of what theory gives, in the order they start. A
   * shock runs from a corner or a reflection to the next wall or wave. Walls are not listed.
   */
  fronts: Front[];
  /** The state at a point; undefined where waves have crossed, or a reflection is not regular. */
  at(point: Point): Stream | undefined;
  /** The state only where it is uniform, upstream of any fan, and this far from every wave. */
  uniformAt(point: Point, margins: { shock: number; fan: number }): Stream | undefined;
}

/**
 * Each wall has the fluid on its left, as `polygonEdges` gives them; waves leave freely wherever
 * there is none. The flow is traced as far as x = `end`, by default the end of the last wall.
 * A corner whose shock would detach is a `RangeError`.
 */
export function supersonicFlow(
  freeStream: Stream,
  walls: readonly Segment[],
  end: number = Math.max(...walls.flatMap(({ from, to }) => [from[0], to[0]])),
): SupersonicFlow {
  if (!(freeStream.mach > 1)) {
    throw new RangeError(`the free stream must be supersonic, not Mach ${freeStream.mach}`);
  }
  if (walls.some(({ from, to }) => from[0] === to[0] && from[1] < to[1])) {
    throw new RangeError("a wall square to the flow detaches its shock");
  }
  const cuts = traceWaves(freeStream, walls, end);
  const fronts = [...new Set(cuts.flatMap((cut) => cut.fronts))]
    .filter(({ kind }) => kind !== "wall");

  const regionAt = ([x, y]: Point): Region => {
    const cut = cuts.findLast((cut) => cut.x < x)!;
    const level = cut.fronts.filter((front) => heightAt(front, x) < y).length;
    if (cut.regions[level].kind !== "unknown") return cut.regions[level];
    // A point on a wall, to round-off, belongs to the fluid.
    const touches = (front?: Front): boolean =>
      front?.kind === "wall" &&
      Math.abs(heightAt(front, x) - y) <= 1e-9 * Math.hypot(x, y, ...front.to);
    if (touches(cut.fronts[level])) return cut.regions[level + 1];
    return cut.regions[touches(cut.fronts[level - 1]) ? level - 1 : level];
  };

  return {
    fronts,
    at(point: Point): Stream | undefined {
      const region = regionAt(point);
      if (region.kind !== "fan") return region.kind === "uniform" ? region.stream : undefined;
      return streamInFan(region.turn, directionOf({ from: region.corner, to: point }));
    },
    uniformAt(point: Point, margins: { shock: number; fan: number }): Stream | undefined {
      const region = regionAt(point);
      if (region.kind !== "uniform" || region.behindFan) return undefined;
      const isClear = (front: Front): boolean =>
        distanceToSegment(point, front) >
          (front.turn?.kind === "fan" ? margins.fan : margins.shock);
      return fronts.every(isClear) ? region.stream : undefined;
    },
  };
}
