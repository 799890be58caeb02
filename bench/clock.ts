/** CPU time, peak memory, and repeating a piece of work. */
import process from "node:process";

/** How often to repeat. */
export interface Plan {
  /** Wall-clock seconds to aim for, warm-up included. The work is always done at least once. */
  budget: number;
  /** Do it this often after the warm-up, whatever the budget. */
  repeats?: number;
}

const DEFAULT_REPEATS = 9;
/** V8 goes on optimising for about this many CPU seconds. */
const WARM_UP = 2;

/** User and system time of every thread of this process, so the compiler and collector count. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export function wallSeconds(): number {
  return performance.now() / 1000;
}

export async function timed<T>(work: () => T | Promise<T>): Promise<{ value: T; seconds: number }> {
  const began = cpuSeconds(), value = await work();
  return { value, seconds: cpuSeconds() - began };
}

/**
 * Warms up, and then gives the outcome of each repeat. Work that takes over half the budget is
 * done once, cold: compiling is a small part of so long a run.
 */
export async function repeat<T>(
  work: () => T | Promise<T>,
  { budget, repeats }: Plan,
  { now, cpu } = { now: wallSeconds, cpu: cpuSeconds },
): Promise<T[]> {
  const began = now(), warm = cpu() + Math.min(WARM_UP, budget / 8), first = await work();
  const hurried = (): boolean => repeats === undefined && now() - began >= budget / 2;
  if (hurried()) return [first];
  while (cpu() < warm && !hurried()) await work();
  const outcomes: T[] = [];
  while (outcomes.length < (repeats ?? DEFAULT_REPEATS)) {
    const before = now();
    outcomes.push(await work());
    if (repeats === undefined && 2 * now() - before - began > budget) break;
  }
  return outcomes;
}

/** The CPU seconds of each repeat, and what the last one gave. */
export async function timeRepeats<T>(
  work: () => T,
  plan: Plan,
): Promise<{ value: T; seconds: number[] }> {
  const runs = await repeat(() => timed(work), plan);
  return { value: runs.at(-1)!.value, seconds: runs.map((run) => run.seconds) };
}

/** Resident memory, in bytes, since this was made. */
export class MemoryGauge {
  readonly idle = Deno.memoryUsage().rss;
  /** Linux starts a process's high-water mark at its parent's, so it counts only once it rises. */
  readonly #inherited = process.resourceUsage().maxRSS;
  #peak = this.idle;

  /** Takes a reading, and gives the peak so far. */
  read(): number {
    const mark = process.resourceUsage().maxRSS;
    const risen = mark > this.#inherited ? 1024 * mark : 0;
    return this.#peak = Math.max(this.#peak, Deno.memoryUsage().rss, risen);
  }
}
