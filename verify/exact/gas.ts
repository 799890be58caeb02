/** Isentropic and normal-shock relations of a perfect gas (NACA Report 1135 has them all). */
import { invert, invertAbove } from "./roots.ts";

/** Gas that moves along one axis. */
export interface GasState {
  density: number;
  velocity: number;
  pressure: number;
}

/** The Mach number behind a wave, and downstream over upstream values. */
export interface Change {
  mach: number;
  pressureRatio: number;
  densityRatio: number;
}

export function soundSpeed(state: { density: number; pressure: number }, gamma: number): number {
  return Math.sqrt(gamma * state.pressure / state.density);
}

/** T₀/T. */
export function stagnationTemperatureRatio(mach: number, gamma: number): number {
  return 1 + (gamma - 1) / 2 * mach ** 2;
}

/** p₀/p. */
export function stagnationPressureRatio(mach: number, gamma: number): number {
  return stagnationTemperatureRatio(mach, gamma) ** (gamma / (gamma - 1));
}

/** A steady, isentropic change from one Mach number to another. */
export function isentropicChange(from: number, to: number, gamma: number): Change {
  const cooling = stagnationTemperatureRatio(from, gamma) / stagnationTemperatureRatio(to, gamma);
  const densityRatio = cooling ** (1 / (gamma - 1));
  return { mach: to, densityRatio, pressureRatio: densityRatio * cooling };
}

/** A/A*: a stream tube's area over the area at which it would be sonic. */
export function areaRatio(mach: number, gamma: number): number {
  const power = (gamma + 1) / (2 * (gamma - 1));
  return (2 / (gamma + 1) * stagnationTemperatureRatio(mach, gamma)) ** power / mach;
}

export function machFromAreaRatio(
  ratio: number,
  branch: "subsonic" | "supersonic",
  gamma: number,
): number {
  if (ratio <= 1) return 1;
  const ratioAt = (mach: number): number => areaRatio(mach, gamma);
  return branch === "subsonic" ? invert(ratioAt, ratio, [1, 0]) : invertAbove(ratioAt, ratio, 1);
}

export function normalShock(mach: number, gamma: number): Change {
  if (!(mach >= 1)) throw new RangeError(`a shock needs supersonic flow, not Mach ${mach}`);
  const squared = mach ** 2;
  return {
    mach: Math.sqrt(((gamma - 1) * squared + 2) / (2 * gamma * squared - (gamma - 1))),
    pressureRatio: 1 + 2 * gamma / (gamma + 1) * (squared - 1),
    densityRatio: (gamma + 1) * squared / ((gamma - 1) * squared + 2),
  };
}

/** The pressure at a blunt nose over the free stream's: Rayleigh's formula, if supersonic. */
export function pitotPressureRatio(mach: number, gamma: number): number {
  if (mach <= 1) return stagnationPressureRatio(mach, gamma);
  const behind = normalShock(mach, gamma);
  return behind.pressureRatio * stagnationPressureRatio(behind.mach, gamma);
}
