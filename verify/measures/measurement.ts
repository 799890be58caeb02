/** What a measure gives back: a figure, judged against its tolerance. */
import { short } from "../number_text.ts";

export interface Measurement {
  name: string;
  value?: number;
  exact?: number;
  tolerance: string;
  passed: boolean;
  reason?: string;
}

export function atMost(name: string, value: number, max: number, reason?: string): Measurement {
  return { name, value, tolerance: `≤ ${short(max, 5)}`, passed: value <= max, reason };
}

export function atLeast(name: string, value: number, min: number, reason?: string): Measurement {
  return { name, value, tolerance: `≥ ${short(min, 5)}`, passed: value >= min, reason };
}

export function between(name: string, value: number, min: number, max: number): Measurement {
  return { name, value, tolerance: `${min} to ${max}`, passed: value >= min && value <= max };
}

export function near(name: string, value: number, exact: number, within: number): Measurement {
  const miss = Math.abs(value - exact), reason = `off by ${short(miss, 2)}`;
  return { name, value, exact, tolerance: `± ${short(within)}`, passed: miss <= within, reason };
}

export function relativelyNear(
  name: string,
  value: number,
  exact: number,
  relative: number,
): Measurement {
  const miss = Math.abs(value / exact - 1), reason = `off by ${short(100 * miss, 2)}%`;
  const tolerance = `± ${short(100 * relative)}%`;
  return { name, value, exact, tolerance, passed: miss <= relative, reason };
}
