/** Three or four states of a gas between walls, marched until their waves have met. */
import type { LoadedCase } from "../../cases/loader/load_case.ts";
import { largest } from "../../core/linalg/vector.ts";
import type { RateRun } from "../../run/records/record.ts";
import { eulerRiemann } from "../exact/euler_riemann.ts";
import { edgeSpeeds } from "../exact/riemann.ts";
import { profileAlong } from "../measures/marching.ts";
import type { Subject } from "../measures/subject.ts";
import { densityJumps, evenProfile } from "../reference/lagrangian_gas.ts";
import { lagrangianReference } from "../reference/profiles.ts";
import { type Draft, type Draw, rounded } from "./draw.ts";

const GAMMA = 1.4;
/** The run lasts this many times as long as its slowest pair of neighbours takes to meet. */
const AFTER_MEETING = 1.5;
/** No draw thins the gas to less than this share, which would be a vacuum to the reference. */
const THINNEST = 0.02;
/** Relative to the largest density: the mean error, and the weakest jump that must be sharp. */
const LIMITS = { meanError: 2e-3, jump: 0.05 };
/** The reference may misplace a jump by so many of its intervals. */
const MISPLACED = 12;

export function meetingWaves(draw: Draw, index: number): Draft {
  const count = 3 + index % 2, strongest = index % 4 < 2 ? 10 : 100;
  const { states, fans } = draw.until(() => {
    const states = Array.from({ length: count }, () => (
      {
        density: draw.spread(0.125, 2),
        velocity: draw.between(-0.75, 0.75),
        pressure: draw.spread(0.1, 0.1 * strongest),
      }
    ));
    // Beyond each wall stands a mirror image.
    const [first, last] = [states[0], states[count - 1]].map((gas) => ({
      ...gas,
      velocity: -gas.velocity,
    }));
    const all = [first, ...states, last];
    return { states, fans: all.slice(1).map((right, k) => eulerRiemann(all[k], right, GAMMA)) };
  }, {
    [`no first wave thins the gas below ${THINNEST}`]: ({ fans }) =>
      fans.every(({ star }) => star && Math.min(star.left.density, star.right.density) >= THINNEST),
  });
  const places = states.slice(1).map((_, k) =>
    Math.round(100 * (k + draw.between(0.7, 1.3)) / count) / 100
  );
  const speeds = fans.slice(1, -1).map(({ waves }) => waves.flatMap(edgeSpeeds));
  const meetings = places.slice(1).map((x, k) =>
    (x - places[k]) / (speeds[k].at(-1)! - speeds[k + 1][0])
  );
  const end = rounded(AFTER_MEETING * largest(meetings));
  const field = (key: keyof typeof states[number]): string =>
    places.map((x, k) => `x < ${x} ? ${states[k][key]} : `).join("") + states[count - 1][key];
  return {
    title: `${count} states, with pressures ${states.map(({ pressure }) => pressure).join(", ")}`,
    law: { type: "euler", gamma: GAMMA },
    mesh: { type: "box", min: [0], max: [1], cells: [draw.whole(14, 24)] },
    initial: {
      density: field("density"),
      velocity: [field("velocity")],
      pressure: field("pressure"),
    },
    time: { end },
    boundaries: { xmin: { type: "wall" }, xmax: { type: "wall" } },
    degree: { solution: 2, geometry: 2 },
  };
}

/** Against a Lagrangian scheme at the last time: the mean error, and how sharp its jumps are in the run. */
export function meetingFigures({ manifest }: LoadedCase, subject: Subject): RateRun["figures"] {
  const reference = lagrangianReference(subject.problem), wanted = evenProfile(reference);
  const { end } = manifest.time!, scale = largest(wanted);
  const found = profileAlong(subject, [0, end], [1, end], wanted.length);
  const steps = found.slice(1).map((value, k) => value - found[k]);
  const smeared = densityJumps(reference, LIMITS.jump * scale).map(({ from, to, rise }) => {
    const [first, last] = [from, to].map((x) => Math.round(x * wanted.length));
    const near = steps.slice(Math.max(0, first - MISPLACED), last + MISPLACED);
    return 1 - largest(near.map((step) => step / rise));
  });
  const error = found.reduce((sum, value, k) => sum + Math.abs(value - wanted[k]), 0) /
    wanted.length;
  return [
    { name: "mean error", value: error / scale, limit: LIMITS.meanError },
    {
      name: "share of a jump that is off its face",
      value: Math.max(0, largest(smeared)),
      limit: 0.5,
    },
  ];
}
