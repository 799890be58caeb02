/**
 * Traces straight shocks and centred fans downstream through a supersonic flow between walls.
 *
 * A cut at constant x is a stack of regions with fronts between them. It changes only where a wall
 * turns or two fronts meet. Where waves cross they bend, and theory stops: an unknown region starts
 * there, bounded by "limits" as steep as any weak shock could be.
 */
import { detachmentAngle, maxDeflection } from "./oblique_waves.ts";
import { directionOf, type Point, type Segment } from "./segments.ts";
import { type Family, type Stream, type Turn, turnStream } from "./stream.ts";

export type Region =
  | { kind: "uniform"; stream: Stream; behindFan: boolean }
  | { kind: "fan"; corner: Point; turn: Turn }
  | { kind: "unknown" };

export interface Front extends Segment {
  kind: "wall" | "shock" | "fan-head" | "fan-tail" | "limit";
  direction: number;
  /** The shock or fan that it belongs to. */
  turn?: Turn;
}

/** From `x` to the next cut. Front i lies between regions i and i + 1, counted upwards. */
export interface Cut {
  x: number;
  regions: Region[];
  fronts: Front[];
}

/** A front, and the region on the side of it that faces away from the undisturbed flow. */
type Layer = [Front, Region];

const UNKNOWN: Region = { kind: "unknown" };
const STEEPEST_LIMIT = 89 * Math.PI / 180;
const MOST_CUTS = 10_000;

/**
 * A Mach stem stands upstream of where its shock would meet the wall, by an amount that no simple
 * theory gives. Nothing is claimed along this last share of such a shock.
 */
const MACH_STEM_ALLOWANCE = 0.1;

/** Walls have the fluid on their left. Each front's `to` is where it ends, at `end` at the latest. */
export function traceWaves(freeStream: Stream, walls: readonly Segment[], end: number): Cut[] {
  const corners = walls.flatMap(({ from, to }) => [from, to]).sort((a, b) => a[0] - b[0]);
  const tolerance = 1e-11 * Math.max(...corners.flat().map(Math.abs));
  const undisturbed: Region = { kind: "uniform", stream: freeStream, behindFan: false };
  const cuts: Cut[] = [{ x: -Infinity, regions: [undisturbed], fronts: [] }];
  while (cuts.length < MOST_CUTS) {
    const cut = cuts.at(-1)!;
    const meeting = nextMeeting(cut);
    const atCorner = corners.length > 0 && !(meeting && meeting[0] < corners[0][0] - tolerance);
    const point = atCorner ? corners.shift() : meeting;
    if (!point || point[0] >= end) {
      for (const front of cut.fronts) front.to = [end, heightAt(front, end)];
      return cuts;
    }
    // Two walls share most corners.
    const twin = corners.findIndex((corner) => corner[0] === point[0] && corner[1] === point[1]);
    if (atCorner && twin >= 0) corners.splice(twin, 1);
    cuts.push(cutAfter(cut, point, walls, tolerance));
  }
  throw new RangeError(`the waves meet more than ${MOST_CUTS} times`);
}

export function heightAt(
  { from, direction }: Pick<Front, "from" | "direction">,
  x: number,
): number {
  return from[1] + Math.tan(direction) * (x - from[0]);
}

function nextMeeting({ x, fronts }: Cut): Point | undefined {
  let first: Point | undefined;
  for (let i = 1; i < fronts.length; i++) {
    const [lower, upper] = [fronts[i - 1], fronts[i]];
    const closing = Math.tan(lower.direction) - Math.tan(upper.direction);
    if (closing <= 0 || (lower.kind === "wall" && upper.kind === "wall")) continue;
    const [wave, other] = lower.kind === "wall" ? [upper, lower] : [lower, upper];
    let meets = x + (heightAt(upper, x) - heightAt(lower, x)) / closing;
    if (needsMachStem(wave, other, meets)) meets -= MACH_STEM_ALLOWANCE * (meets - wave.from[0]);
    meets = Math.max(meets, x);
    if (!first || meets < first[0]) first = [meets, heightAt(wave, meets)];
  }
  return first;
}

function needsMachStem({ kind, turn }: Front, wall: Front, x: number): boolean {
  if (kind !== "shock" || wall.kind !== "wall" || x >= wall.to[0]) return false;
  const { mach, gamma, direction } = turn!.behind;
  return Math.abs(wall.direction - direction) > maxDeflection(mach, gamma);
}

/** Ends the fronts that reach a point, and starts those that leave it. */
function cutAfter(cut: Cut, point: Point, walls: readonly Segment[], tolerance: number): Cut {
  const [x, y] = point;
  const offset = (front: Pick<Front, "from" | "direction">): number =>
    (heightAt(front, x) - y) * Math.cos(front.direction);
  const first = cut.fronts.filter((front) => offset(front) < -tolerance).length;
  const last = cut.fronts.filter((front) => offset(front) <= tolerance).length;
  for (const front of cut.fronts.slice(first, last)) front.to = point;

  const wallOnwards = (family: Family): Front | undefined =>
    walls.map(({ from, to }) => family > 0 ? { from, to } : { from: to, to: from })
      .filter(({ from, to }) => from[0] <= x + tolerance && x + tolerance < to[0])
      .map((wall): Front => ({ ...wall, kind: "wall", direction: directionOf(wall) }))
      .find((wall) => Math.abs(offset(wall)) <= tolerance);
  const [floor, ceiling] = [wallOnwards(1), wallOnwards(-1)];
  // Behind a lone wall there is no fluid.
  const above = ceiling && !floor ? UNKNOWN : cut.regions[last];
  const below = floor && !ceiling ? UNKNOWN : cut.regions[first];
  const upper = layersInto(above, point, 1, floor).reverse();
  const lower = layersInto(below, point, -1, ceiling);
  // Each side's innermost region is unknown, and the two are one.
  const stack = [below, ...lower.map(([, region]) => region)].slice(0, -1)
    .concat(upper.map(([, region]) => region), above);
  const started = [...lower, ...upper].map(([front]) => front);
  return {
    x,
    regions: cut.regions.toSpliced(first, last - first + 1, ...stack),
    fronts: cut.fronts.toSpliced(first, last - first, ...started),
  };
}

/** What leaves a point on one side, from the outer region inwards to the wall, if there is one. */
function layersInto(outer: Region, point: Point, family: Family, wall?: Front): Layer[] {
  const ray = (kind: Front["kind"], direction: number, turn?: Turn): Front => (
    { kind, from: point, to: point, direction, turn }
  );
  const solid: Layer[] = wall ? [[{ ...wall, from: point }, UNKNOWN]] : [];
  if (outer.kind === "unknown") return solid;
  if (outer.kind === "fan" || !wall) {
    return [[ray("limit", limitDirection(outer, family)), UNKNOWN], ...solid];
  }
  const turn = turnStream(outer.stream, wall.direction, family);
  if (turn.kind === "none") return solid;
  const behindFan = outer.behindFan || turn.kind === "fan";
  const behind: Region = { kind: "uniform", stream: turn.behind, behindFan };
  if (turn.kind === "shock") return [[ray("shock", turn.direction, turn), behind], ...solid];
  return [
    [ray("fan-head", turn.head, turn), { kind: "fan", corner: point, turn }],
    [ray("fan-tail", turn.tail, turn), behind],
    ...solid,
  ];
}

function limitDirection(region: Exclude<Region, { kind: "unknown" }>, family: Family): number {
  const streams = region.kind === "fan" ? [region.turn.ahead, region.turn.behind] : [region.stream];
  const steepness = streams.map(({ mach, gamma, direction }) =>
    mach > 1 ? family * direction + detachmentAngle(mach, gamma) : Infinity
  );
  return family * Math.min(Math.max(...steepness), STEEPEST_LIMIT);
}
