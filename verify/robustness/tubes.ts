/** Problems in x and t: the accelerating shock, and Riemann problems of scalar laws and of a gas. */
import { builtInCases } from "../../cases/load_case.ts";
import type { GasState } from "../../cases/verification_spec.ts";
import { formulaFunction } from "../../core/formula/parse.ts";
import { eulerRiemann } from "../exact/euler_riemann.ts";
import { edgeSpeeds, type Wave } from "../exact/riemann.ts";
import { scalarRiemann } from "../exact/scalar_riemann.ts";
import {
  cycle,
  type Draft,
  type Draw,
  pressureUnit,
  rounded,
  sizeFor,
  titled,
  UNITS,
  type Units,
} from "./draw.ts";

const GAMMA = 1.4;
const TRIANGLES = 260;
/** A drawn jump below this share of the largest density is drawn again: nothing could see it. */
const FAINTEST_JUMP = 0.005;

export function acceleratingShock(draw: Draw, index: number): Draft {
  const { law, boundaries, exact, mesh } = builtInCases["iburg-acc"] as Record<string, object>;
  const { min, max } = mesh as Record<string, number[]>;
  const degree = cycle([2, 1, 3], index), pinned = index % 5 !== 4;
  const cells = [draw.whole(9, 13), draw.whole(9, 13)], jitter = draw.between(0.15, 0.35);
  return {
    title: titled(
      `${cells.join(" × ")} cells, jitter ${jitter}, p = ${degree}`,
      !pinned && "no pin",
    ),
    law,
    unsteady: true,
    mesh: { type: "box", min, max, cells, jitter, seed: draw.seed(), pins: pinned ? [[0, 0]] : [] },
    boundaries,
    degree: { solution: degree, geometry: degree },
    exact,
  };
}

interface Tube {
  /** Where the two states meet, in a tube of length 1. */
  at: number;
  duration: number;
}

/** The waves come to fill most of the tube, and none leaves it. */
function tubeFor(draw: Draw, waves: Wave<unknown>[]): Tube {
  const speeds = [0, ...waves.flatMap(edgeSpeeds)];
  const [slowest, fastest] = [Math.min(...speeds), Math.max(...speeds)];
  const fill = waves.length > 1 ? draw.between(0.6, 0.8) : draw.between(0.3, 0.6);
  const duration = rounded(fill / (fastest - slowest));
  return { at: rounded(draw.between(0.08, 0.92 - fill) - slowest * duration), duration };
}

/** In turn: unstructured, a jittered box, and a box of stretched cells; every fourth has no pin. */
function tubeMesh(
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

const SCALAR_LAWS = [
  { name: "Burgers", flux: "u^2 / 2", range: [-2, 2] },
  { name: "traffic", flux: "u * (1 - u)", range: [0, 1] },
  { name: "traffic", flux: "u * (1 - u)", range: [0, 1] },
  { name: "exponential flux", flux: "exp(u) - 2 * u", range: [-1, 2] },
];

function scalarKind(wave: Wave<number>): string {
  if (wave.kind !== "fan") return "shock";
  return wave.speeds[0] * wave.speeds[1] < 0 ? "transonic fan" : "fan";
}

export function scalarTube(draw: Draw, index: number): Draft {
  const { name, flux, range: [low, high] } = cycle(SCALAR_LAWS, index);
  const kind = cycle(["shock", "transonic fan", "shock", "fan", "shock"], index);
  const { left, right, waves } = draw.until(() => {
    const [left, right] = [draw.between(low, high), draw.between(low, high)];
    if (Math.abs(left - right) < 0.15 * (high - low)) return undefined;
    const { waves } = scalarRiemann({ flux: formulaFunction(flux, ["u"]), left, right });
    const moves = Math.max(...edgeSpeeds(waves[0]).map(Math.abs)) > 0.15;
    return moves && scalarKind(waves[0]) === kind ? { left, right, waves } : undefined;
  });
  const tube = tubeFor(draw, waves), degree = cycle([2, 1, 2, 3, 2, 1, 2], index);
  const { mesh, note } = tubeMesh(draw, index + Math.floor(index / 4), tube, UNITS.plain);
  return {
    title: `${name}: a ${kind} from ${left} to ${right}, p = ${degree}, ${note}`,
    law: name === "Burgers" ? { type: "burgers" } : { type: "scalar", flux: [flux] },
    unsteady: true,
    mesh,
    boundaries: {
      tmin: { type: "state", u: `x < ${tube.at} ? ${left} : ${right}` },
      xmin: { type: "state", u: left },
      xmax: { type: "state", u: right },
      tmax: { type: "outflow" },
    },
    degree: { solution: degree, geometry: 1 },
    exact: { type: "riemann", at: tube.at, left, right },
  };
}

function gas(density: number, velocity: number, pressure: number): GasState {
  return { density, velocity, pressure };
}

/** The left and right states of each kind of problem. */
const GAS_KINDS: Record<string, (draw: Draw) => [GasState, GasState]> = {
  "shock tube": (d) => [gas(1, 0, 1), gas(d.spread(0.1, 1), 0, 1 / d.spread(2, 30))],
  "strong shock": (d) => [gas(1, 0, 1), gas(d.spread(0.1, 1), 0, 1 / d.spread(30, 1000))],
  "transonic fan": (d) => [gas(1, d.between(0.6, 1), 1), gas(0.125, 0, 1 / d.spread(8, 20))],
  "two shocks": (d) => [gas(1, d.between(0.5, 3), 1), gas(d.spread(0.3, 3), -1, d.spread(0.3, 3))],
  "weak contact": (d) => [gas(1, d.between(0.5, 2), 1), gas(d.between(1.02, 1.06), -0.3, 1)],
  "near-vacuum": (d) => {
    const speed = d.between(2.4, 3.3);
    return [gas(1, -speed, 1), gas(1, speed, 1)];
  },
  "reversed tube": (
    d,
  ) => [gas(d.spread(0.1, 2), d.between(-0.3, 0.3), 1 / d.spread(2, 1000)), gas(1, 0, 1)],
  "shock tube in motion": (
    d,
  ) => [
    gas(1, d.between(-0.5, 0.5), 1),
    gas(d.spread(0.1, 2), d.between(-0.5, 0.5), 1 / d.spread(2, 100)),
  ],
  "blast": (d) => [gas(1, 0, 1), gas(d.spread(0.1, 1), 0, 1e-3)],
  "Lax's problem": (
    d,
  ) => [gas(0.445, d.between(0.5, 0.9), 3.528), gas(0.5, 0, d.between(0.4, 0.8))],
};

export function gasTube(draw: Draw, index: number, units: Units = cycleUnits(index)): Draft {
  const kind = cycle(Object.keys(GAS_KINDS), index);
  const { states, waves } = draw.until(() => {
    const states = GAS_KINDS[kind](draw), { waves } = eulerRiemann(...states, GAMMA);
    const densest = Math.max(...waves.flatMap((wave) => [wave.left.density, wave.right.density]));
    const visible = waves.every(({ kind, left, right }) =>
      kind === "fan" || Math.abs(left.density - right.density) > FAINTEST_JUMP * densest
    );
    return visible ? { states, waves } : undefined;
  });
  const tube = tubeFor(draw, waves), { mesh, note } = tubeMesh(draw, index, tube, units);
  const [left, right] = states.map(({ density, velocity, pressure }) =>
    gas(density * units.density, velocity * units.speed, pressure * pressureUnit(units))
  );
  const at = tube.at * units.length, degree = index % 7 === 6 ? 1 : 2;
  const either = (key: keyof GasState): string => `x < ${at} ? ${left[key]} : ${right[key]}`;
  const pressures = states.map(({ pressure }) => pressure);
  const ratio = rounded(Math.max(...pressures) / Math.min(...pressures));
  return {
    title: `${kind}: pressure ratio ${ratio}, p = ${degree}, ${note}`,
    law: { type: "euler", gamma: GAMMA },
    unsteady: true,
    mesh,
    boundaries: {
      tmin: {
        type: "state",
        density: either("density"),
        velocity: [either("velocity")],
        pressure: either("pressure"),
      },
      xmin: { type: "state", ...left, velocity: [left.velocity] },
      xmax: { type: "state", ...right, velocity: [right.velocity] },
      tmax: { type: "outflow" },
    },
    degree: { solution: degree, geometry: 1 },
    exact: { type: "riemann", at, left, right },
  };
}

function cycleUnits(index: number): Units {
  return index % 6 === 4 ? UNITS.si : UNITS.plain;
}
