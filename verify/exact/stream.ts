/** Uniform streams in the plane, and the single waves that turn them. */
import { type Change, isentropicChange, soundSpeed } from "./gas.ts";
import { machAngle, obliqueShock, prandtlMeyerAngle, prandtlMeyerFan } from "./oblique_waves.ts";
import { invert } from "./roots.ts";

export interface Stream {
  gamma: number;
  density: number;
  pressure: number;
  mach: number;
  /** Radians anticlockwise from +x, as are all directions. */
  direction: number;
}

/** 1 for a wave that runs to the left of the flow, as from a floor; −1 to the right. */
export type Family = 1 | -1;

export type Turn =
  & { family: Family; ahead: Stream; behind: Stream }
  & (
    | { kind: "none" }
    | { kind: "shock"; direction: number }
    | { kind: "fan"; head: number; tail: number }
  );

/** Smaller turns are round-off in a straight wall. */
const STRAIGHT = 1e-12;

export function streamOf(
  { density, velocity, pressure }: {
    density: number;
    velocity: readonly number[];
    pressure: number;
  },
  gamma: number,
): Stream {
  const mach = Math.hypot(...velocity) / soundSpeed({ density, pressure }, gamma);
  return { gamma, density, pressure, mach, direction: Math.atan2(velocity[1], velocity[0]) };
}

export function velocityOf(stream: Stream): [number, number] {
  const speed = stream.mach * soundSpeed(stream, stream.gamma);
  return [speed * Math.cos(stream.direction), speed * Math.sin(stream.direction)];
}

/** The shock or fan that turns a stream to a new direction. A `RangeError` if none can. */
export function turnStream(ahead: Stream, direction: number, family: Family): Turn {
  const compression = family * (direction - ahead.direction);
  if (Math.abs(compression) < STRAIGHT) return { kind: "none", family, ahead, behind: ahead };
  if (compression > 0) {
    const shock = obliqueShock(ahead.mach, compression, ahead.gamma);
    const behind = changed(ahead, shock, direction);
    return {
      kind: "shock",
      family,
      ahead,
      behind,
      direction: ahead.direction + family * shock.angle,
    };
  }
  const behind = changed(ahead, prandtlMeyerFan(ahead.mach, -compression, ahead.gamma), direction);
  const [head, tail] = [machLine(ahead, family), machLine(behind, family)];
  return { kind: "fan", family, ahead, behind, head, tail };
}

/** The state inside a fan, on the ray that leaves its corner in this direction. */
export function streamInFan({ ahead, behind, family }: Turn, ray: number): Stream {
  const { gamma } = ahead;
  const expandedTo = (mach: number): Stream => {
    const turn = prandtlMeyerAngle(mach, gamma) - prandtlMeyerAngle(ahead.mach, gamma);
    return changed(
      ahead,
      isentropicChange(ahead.mach, mach, gamma),
      ahead.direction - family * turn,
    );
  };
  const sweep = (mach: number): number => -family * machLine(expandedTo(mach), family);
  return expandedTo(invert(sweep, -family * ray, [ahead.mach, behind.mach]));
}

function machLine(stream: Stream, family: Family): number {
  return stream.direction + family * machAngle(stream.mach);
}

function changed(ahead: Stream, change: Change, direction: number): Stream {
  return {
    gamma: ahead.gamma,
    density: ahead.density * change.densityRatio,
    pressure: ahead.pressure * change.pressureRatio,
    mach: change.mach,
    direction,
  };
}
