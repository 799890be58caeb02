/**
 * Opens a curved jump into its waves. The curve is copied once for each ray of the Riemann problem
 * across it, and a layer of triangles, as yet of no thickness, is laid between each two copies.
 */
import { barycentric } from "../../element/basis.ts";
import { groupBy } from "../../group_by.ts";
import { simplexKey } from "../../mesh/topology.ts";
import { interpolated } from "../cell_values.ts";
import { splitJump } from "../riemann/split_jump.ts";
import { between, type Ray, Waves } from "../riemann/waves.ts";
import type { Setting } from "../setting.ts";
import { type Curve, directionsOf, driftAt, type Station } from "./curves.ts";
import { edgesOf, type Sketch } from "./sketch.ts";

/** The data are read this share of the domain to either side of a jump. */
const BESIDE = 1e-6;
/** By the last time, a layer is at most about this many of the user's cells thick for each degree; but there are few. */
const THICKEST = 0.25, MAX_LAYERS = 8;

/** An edge that travels with a wave: a front, or a characteristic of a fan, which only guides the mesh. */
export interface WaveEdge extends Pick<Ray, "family" | "front"> {
  ends: number[];
  /** The triangle on its slow side. */
  inner: number;
  /** Names the curve that it is part of. */
  ray: number;
}

/** What opening adds to a sketch, by point and by triangle. */
export interface Opened {
  velocities: Map<number, number[]>;
  guesses: Map<number, Float64Array>;
  waveEdges: WaveEdge[];
}

/** The family of a ray that only divides the space between two waves. */
const NO_WAVE = -1;

function raysAt(
  setting: Setting,
  { points }: Sketch,
  { point, normal }: Station,
): Ray[] | undefined {
  const [right, left] = [-BESIDE, BESIDE].map((step) =>
    setting.initialAt(points[point].map((x, axis) => x + step * setting.extent * normal[axis]))
  );
  return splitJump(
    new Waves(setting.physics, [...points[point], setting.start], normal),
    right,
    left,
    setting.weakest,
  );
}

/** A ray a share of the way from one to the next. */
function rayBetween(a: Ray, b: Ray, share: number): Ray {
  const state = between(a.after, b.before, share),
    family = a.family === b.family ? a.family : NO_WAVE;
  return { speed: a.speed + share * (b.speed - a.speed), before: state, after: state, family };
}

/** A fan as so many rays with equal steps in speed, so that they vary smoothly along a curve. */
function evenlySpread(wave: Ray[], count: number): Ray[] {
  const [first, last] = [wave[0], wave.at(-1)!];
  return Array.from({ length: count }, (_, n) => {
    if (n === 0 || n === count - 1) return n === 0 ? first : last;
    const speed = first.speed + (last.speed - first.speed) * n / (count - 1);
    const above = Math.max(1, wave.findIndex((ray) => ray.speed >= speed)),
      [a, b] = wave.slice(above - 1);
    return rayBetween(a, b, (speed - a.speed) / (b.speed - a.speed));
  });
}

/** The same number of rays at every station. Undefined if the stations do not all have the same waves. */
function commonRays(all: Ray[][], speedPerLayer: number): Ray[][] | undefined {
  const wavesOf = (
    rays: Ray[],
  ): Ray[][] => [...groupBy(rays, ({ family, front }) => `${family}${front?.kind}`).values()];
  const pattern = (rays: Ray[]): string =>
    wavesOf(rays).map(([{ family, front }]) => `${family}${front?.kind}`).join();
  if (all[0].length === 0 || all.some((rays) => pattern(rays) !== pattern(all[0]))) {
    return undefined;
  }
  const counts = wavesOf(all[0]).map((wave) => wave.length);
  const even = all.map((rays) => wavesOf(rays).flatMap((wave, k) => evenlySpread(wave, counts[k])));
  const layers = even[0].slice(1).map(({ speed }, k) =>
    Math.max(1, Math.min(MAX_LAYERS, Math.ceil((speed - even[0][k].speed) / speedPerLayer)))
  );
  return even.map((rays) =>
    rays.flatMap((ray, k) =>
      Array.from(
        { length: layers[k] ?? 1 },
        (_, n) => n === 0 ? ray : rayBetween(ray, rays[k + 1], n / layers[k]),
      )
    )
  );
}

/** Gives the triangles on a curve's left the last copy of each of its vertices. */
function separate(sketch: Sketch, { edges, stations }: Curve, copies: number[][]): void {
  const { triangles, middles, edgePatches } = sketch,
    given = triangles.map((triangle) => [...triangle]);
  const onCurve = new Set(edges.map(({ ends }) => simplexKey(ends)));
  const moved = new Set<number>();
  for (let k = 0; k < stations.length; k += 2) {
    const { point } = stations[k], left = [edges[Math.min(k / 2, edges.length - 1)].triangles[0]];
    const star = [...given.keys()].filter((triangle) => given[triangle].includes(point));
    for (const reached of left) {
      const ways = given[reached].filter((other) =>
        other !== point && !onCurve.has(simplexKey([point, other]))
      );
      left.push(
        ...star.filter((next) =>
          !left.includes(next) && ways.some((way) => given[next].includes(way))
        ),
      );
      triangles[reached][given[reached].indexOf(point)] = copies[k].at(-1)!;
      moved.add(reached);
    }
  }
  for (const triangle of moved) {
    edgesOf(given[triangle]).map(simplexKey).forEach((was, k) => {
      for (const table of [middles, edgePatches]) {
        if (table.has(was)) table.set(simplexKey(edgesOf(triangles[triangle])[k]), table.get(was)!);
      }
    });
  }
}

/** Edits the sketch and adds to `opened`. False, and nothing is done, if the curve's waves are not all alike. */
export function openCurve(
  setting: Setting,
  spacing: number,
  sketch: Sketch,
  curve: Curve,
  opened: Opened,
): boolean {
  const { points, middles, edgePatches, triangles } = sketch, { edges, stations } = curve;
  const found = stations.map((station) => raysAt(setting, sketch, station) ?? []);
  const rays = commonRays(
    found,
    THICKEST * setting.degree * spacing / (setting.end - setting.start),
  );
  if (!rays) return false;
  // Copy 2n of a station is on ray n, and copy 2n + 1 halfway to the next.
  const copies: number[][] = [], layers = rays[0].length - 1;
  const directions = directionsOf(sketch, curve);
  stations.forEach((station, k) => {
    const { point, normal } = station, direction = directions[k];
    if (k > 0 && station === stations[0]) return copies.push(copies[0]);
    const mean = between(rays[k][0].before, rays[k][layers].after, 0.5);
    const drift = stations[0] === stations.at(-1)
      ? driftAt(setting, [...points[point], setting.start], normal, mean)
      : [0, 0];
    copies.push(Array.from({ length: 2 * layers + 1 }, (_, n) => {
      const copy = n === 0 ? point : points.push(points[point]) - 1;
      const speed = (rays[k][n >> 1].speed + rays[k][(n + 1) >> 1].speed) / 2;
      opened.velocities.set(copy, direction.map((part, axis) => speed * part + drift[axis]));
      return copy;
    }));
  });
  separate(sketch, curve, copies);
  edges.forEach((edge, e) => {
    const [a, middle, b] = copies.slice(2 * e, 2 * e + 3);
    let inner = edge.triangles[1];
    rays[0].forEach(({ family, front }, layer) => {
      const n = 2 * layer, ends = [a[n], b[n]];
      middles.set(simplexKey(ends), middle[n]);
      if (family !== NO_WAVE) {
        opened.waveEdges.push({ ends, inner, ray: copies[0][n], family, front });
      }
      if (layer === layers) return;
      middles.set(simplexKey([a[n], b[n + 2]]), middle[n + 1]);
      [a, b].forEach((column, end) => {
        const rung = simplexKey([column[n], column[n + 2]]), { patch } = stations[2 * (e + end)];
        middles.set(rung, column[n + 1]);
        if (patch !== undefined) edgePatches.set(rung, patch);
      });
      // A corner is an end of the edge, and a side of the layer.
      for (const corners of [[[0, 0], [1, 0], [1, 1]], [[0, 0], [1, 1], [0, 1]]]) {
        inner = triangles.push(corners.map(([end, side]) => [a, b][end][n + 2 * side])) - 1;
        const states = corners.map(([end, side]) =>
          rays[2 * (e + end)][layer + side][side ? "before" : "after"]
        );
        opened.guesses.set(
          inner,
          interpolated(
            setting,
            (at) =>
              states[0].map((_, k) =>
                barycentric(at).reduce((sum, weight, c) => sum + weight * states[c][k], 0)
              ),
          ),
        );
      }
    });
  });
  return true;
}
