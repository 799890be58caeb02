import { dot } from "../core/linalg/vector.ts";

/** Errors below this are round-off, and say nothing of an order. */
const ROUND_OFF = 1e-11;

/** The least-squares slope of log error against log h; undefined with fewer than two errors. */
export function fittedOrder(points: readonly { h: number; error: number }[]): number | undefined {
  const usable = points.filter(({ error }) => error >= ROUND_OFF);
  if (usable.length < 2) return undefined;
  const logs = usable.map(({ h }) => Math.log(h));
  const mean = logs.reduce((a, b) => a + b) / logs.length;
  const offsets = logs.map((log) => log - mean);
  return dot(offsets, usable.map(({ error }) => Math.log(error))) / dot(offsets, offsets);
}
