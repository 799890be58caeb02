/** The domain in x and t of a Riemann problem, and its mesh. */
import { edgeSpeeds, type Wave } from "../exact/riemann.ts";
import { cycle, type Draw, rounded, sizeFor, titled, type Units } from "./draw.ts";

const TRIANGLES = 260;

interface Tube {
  /** Where the two states meet, in a tube of length 1. */
  at: number;
  duration: number;
}

/** The waves come to fill most of the tube, and none leaves it. */
export function tubeFor(draw: Draw, waves: Wave<unknown>[]): Tube {
  const speeds = [0, ...waves.flatMap(edgeSpeeds)];
  const [slowest, fastest] = [Math.min(...speeds), Math.max(...speeds)];
  const fill = waves.length > 1 ? draw.between(0.6, 0.8) : draw.between(0.3, 0.6);
  const duration = rounded(fill / (fastest - slowest));
  return { at: rounded(draw.between(0.08, 0.92 - fill) - slowest * duration), duration };
}

/** In turn: unstructured, a jittered box, and a box of stretched cells; every fourth has no pin. */
export function tubeMesh(
  draw: Draw,
  index: number,
  tube: Tube,
  units: Units,
): { mesh: object; note: string } {
  const [x, t] = [units.length, tube.duration * units.length / units.speed];
  const pinned = index % 4 !== 3, kind = cycle(["unstructured", "jittered", "stretched"], index);
  const common = { seed: draw.seed(), pins: pinned ? [[tube.at * x, 0]] : [] };
  const size = sizeFor(1 / 2, TRIANGLES), cells = kind === "jittered" ? [16, 8] : [32, 4];
  const mesh = kind === "unstructured"
    ? {
      type: "polygon",
      points: [[0, 0], [x, 0], [x, t], [0, t]],
      edges: ["tmin", "xmax", "tmax", "xmin"],
      size: [size * x, 2 * size * t],
    }
    : { type: "box", min: [0, 0], max: [x, t], cells, jitter: kind === "jittered" ? 0.25 : 0 };
  return {
    mesh: { ...mesh, ...common },
    note: titled(`${kind} mesh`, !pinned && "no pin", units.name),
  };
}
