/**
 * Work that threads can share. A job is a loop over items, such as elements, each of which writes
 * to places of its own. So its result does not depend on which thread takes which item.
 */
import { type Arena, openArena, type SimdMemory } from "../kernels/arena.ts";

/** Does the items `from` to `end` − 1. */
export type Work<Order> = (order: Order, from: number, end: number) => void;

/** A plan holds for many runs, and an order for one. Both are plain data, since they are posted. */
export interface Job<Plan, Order> {
  name: string;
  /** Whether the items are few and large, and so are taken one at a time. */
  coarse?: boolean;
  /** Prepares one thread. It must not write to an arena, which may by now have another use. */
  open(plan: Plan, arenas: Arena[], thread: number): Work<Order>;
}

/**
 * One run of a job. Its items are cut into equal `shares`. A thread takes `grain` items at a time, in
 * order, first from its own share and then from the others. So it mostly meets the same items in
 * every run, and finds their data in its own cache.
 */
export interface Run<Order> {
  order: Order;
  count: number;
  shares: number;
  grain: number;
  /** Shared counters: at `DONE` and `FAILED`, and of the items taken from each share. */
  progress: Int32Array;
  /** A run that must be over before this one begins. */
  after?: Pick<Run<unknown>, "progress" | "count">;
}
export const DONE = 0, FAILED = 1;
/** Each share's counter has a cache line to itself. */
const takenAt = (share: number): number => 16 * (share + 1);

export function startRun<Order>(
  run: Omit<Run<Order>, "progress" | "after">,
  previous?: Run<unknown>,
): Run<Order> {
  const progress = new Int32Array(new SharedArrayBuffer(4 * takenAt(run.shares)));
  const after = previous && { progress: previous.progress, count: previous.count };
  return { ...run, progress, after };
}

/**
 * A memory, by its number. It is sent only when it is new or has grown: an engine counts each copy
 * of the handle at the memory's full size, and collects garbage to make room for it.
 */
export interface MemoryNote {
  number: number;
  simd?: SimdMemory;
}

/** A call for help with a run. The plan comes with the first call only, and is kept under `key`. */
export interface HelpRequest {
  key: string;
  run: Run<unknown>;
  /** The helper's number, from 1. */
  thread: number;
  assignment?: { job: string; plan: unknown; memories: MemoryNote[] };
}

/** Looks at a counter before sleeping on it: a few dozen microseconds, about a wake-up's cost. */
const SPINS = 50_000;

/** Returns once another thread has raised a shared counter to `target`, and notified of it. */
export function waitFor(counters: Int32Array, at: number, target: number): void {
  for (let spins = 0, seen; (seen = Atomics.load(counters, at)) < target; spins++) {
    if (spins > SPINS) Atomics.wait(counters, at, seen);
  }
}

/** Takes items until none is left, and returns how many this thread did. */
export function takeItems<Order>(work: Work<Order>, run: Run<Order>, thread: number): number {
  const { order, count, shares, grain, progress, after } = run;
  if (after) waitFor(after.progress, DONE, after.count);
  let taken = 0;
  for (let turn = 0; turn < shares; turn++) {
    const share = (thread + turn) % shares;
    const first = Math.floor(count * share / shares),
      end = Math.floor(count * (share + 1) / shares);
    for (let from; (from = first + Atomics.add(progress, takenAt(share), grain)) < end;) {
      const size = Math.min(grain, end - from);
      try {
        work(order, from, from + size);
      } catch (error) {
        Atomics.store(progress, FAILED, 1);
        throw error;
      } finally {
        if (Atomics.add(progress, DONE, size) + size === count) Atomics.notify(progress, DONE);
      }
      taken += size;
    }
  }
  return taken;
}

/** What a helper thread does with each request. One that comes too late finds nothing left. */
export function helpWith(jobs: Job<never, never>[]): (request: HelpRequest) => void {
  const assignments = new Map<string, () => Work<never>>(), known = new Map<number, Arena>();
  const arenaOf = ({ number, simd }: MemoryNote): Arena => {
    if (simd) known.set(number, openArena(simd));
    return known.get(number)!;
  };
  return ({ key, run, thread, assignment }) => {
    if (assignment) {
      const job = jobs.find(({ name }) => name === assignment.job);
      if (!job) throw new Error(`A helper thread does not know the job "${assignment.job}".`);
      const arenas = assignment.memories.map(arenaOf);
      let work: Work<never> | undefined;
      assignments.set(key, () => work ??= job.open(assignment.plan as never, arenas, thread));
    }
    if (Atomics.load(run.progress, DONE) === run.count) return;
    takeItems(assignments.get(key)!(), run as Run<never>, thread);
  };
}
