/** The Riemann problem of a perfect gas (Toro, Riemann Solvers and Numerical Methods, chapter 4). */
import { type GasState, soundSpeed } from "./gas.ts";
import { joinWaves, type RiemannSolution, type Wave } from "./riemann.ts";
import { invertAbove } from "./roots.ts";

export interface EulerRiemannSolution extends RiemannSolution<GasState> {
  /** The states on either side of the contact. Absent when there is a vacuum. */
  star?: { left: GasState; right: GasState };
}

/** −1 for the left state and its wave, 1 for the right. */
type Side = -1 | 1;

/** Relative changes below this are round-off, not waves. */
const NO_STRENGTH = 1e-13;

/** A state of zero density and pressure is a vacuum, whose velocity means nothing. */
export function eulerRiemann(left: GasState, right: GasState, gamma: number): EulerRiemannSolution {
  for (const { density, pressure } of [left, right]) {
    if ((density > 0 && pressure > 0) || (density === 0 && pressure === 0)) continue;
    throw new RangeError(`density ${density} and pressure ${pressure} are neither gas nor vacuum`);
  }
  const star = starStates(left, right, gamma);
  const waves = [
    ...outerWave(left, star?.left ?? vacuumEdge(left, -1, gamma), -1, gamma),
    ...star && differ(star.left.density, star.right.density)
      ? [{ kind: "contact" as const, speed: star.left.velocity, ...star }]
      : [],
    ...outerWave(right, star?.right ?? vacuumEdge(right, 1, gamma), 1, gamma),
  ];
  const insideFan = (fan: Wave<GasState>, speed: number): GasState =>
    fan.left.pressure > fan.right.pressure
      ? fanState(left, -1, speed, gamma)
      : fanState(right, 1, speed, gamma);
  return { ...joinWaves(waves, right, insideFan), star };
}

function differ(a: number, b: number): boolean {
  return Math.abs(a - b) > NO_STRENGTH * Math.max(a, b);
}

function starStates(left: GasState, right: GasState, gamma: number): EulerRiemannSolution["star"] {
  if (left.density === 0 || right.density === 0) return undefined;
  const parting = (pressure: number): number =>
    behindWave(right, 1, pressure, gamma).velocity - behindWave(left, -1, pressure, gamma).velocity;
  if (parting(0) >= 0) return undefined;
  const pressure = invertAbove(parting, 0, Number.MIN_VALUE);
  const [a, b] = [behindWave(left, -1, pressure, gamma), behindWave(right, 1, pressure, gamma)];
  const velocity = (a.velocity + b.velocity) / 2;
  return { left: { ...a, velocity }, right: { ...b, velocity } };
}

/** The state that a shock or a fan leaves behind when it takes `ahead` to this pressure. */
function behindWave(ahead: GasState, side: Side, pressure: number, gamma: number): GasState {
  const ratio = pressure / ahead.pressure;
  if (ratio > 1) {
    const k = (gamma - 1) / (gamma + 1);
    const massFlux = Math.sqrt((gamma + 1) / 2 * ahead.density * (pressure + k * ahead.pressure));
    const velocity = ahead.velocity + side * (pressure - ahead.pressure) / massFlux;
    return { density: ahead.density * (ratio + k) / (k * ratio + 1), velocity, pressure };
  }
  const soundChange = soundSpeed(ahead, gamma) * (ratio ** ((gamma - 1) / (2 * gamma)) - 1);
  const velocity = ahead.velocity + side * 2 / (gamma - 1) * soundChange;
  return { density: ahead.density * ratio ** (1 / gamma), velocity, pressure };
}

function vacuumEdge(state: GasState, side: Side, gamma: number): GasState {
  return state.density === 0 ? state : behindWave(state, side, 0, gamma);
}

function outerWave(ahead: GasState, behind: GasState, side: Side, gamma: number): Wave<GasState>[] {
  if (!differ(ahead.pressure, behind.pressure)) return [];
  const states = side < 0 ? { left: ahead, right: behind } : { left: behind, right: ahead };
  if (behind.pressure > ahead.pressure) {
    const mach = Math.sqrt(1 + (gamma + 1) / (2 * gamma) * (behind.pressure / ahead.pressure - 1));
    const speed = ahead.velocity + side * mach * soundSpeed(ahead, gamma);
    return [{ kind: "shock", speed, ...states }];
  }
  const edge = (state: GasState): number =>
    state.velocity + (state.density > 0 ? side * soundSpeed(state, gamma) : 0);
  return [{ kind: "fan", speeds: [edge(states.left), edge(states.right)], ...states }];
}

function fanState(ahead: GasState, side: Side, speed: number, gamma: number): GasState {
  const soundAhead = soundSpeed(ahead, gamma);
  const sound = (2 * soundAhead + side * (gamma - 1) * (speed - ahead.velocity)) / (gamma + 1);
  const thinning = (Math.max(sound, 0) / soundAhead) ** (2 / (gamma - 1));
  return {
    density: ahead.density * thinning,
    velocity: speed - side * sound,
    pressure: ahead.pressure * thinning ** gamma,
  };
}
