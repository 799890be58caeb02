/** The wall-clock times of whole solves. Several targets need the same ones, so each is taken once. */
import type { WholeSolve } from "./jobs/whole_solve.ts";
import { releaseSeconds } from "./release.ts";
import { median } from "./statistics.ts";
import { inSubprocess } from "./subprocess.ts";

/** Without `--repeats`, a solve is repeated up to this often, while less than this time is spent. */
const REPEATS = 5, BUDGET = 60;

/** One solve, and its runs so far. */
export interface Series {
  run(): WholeSolve;
  runs: WholeSolve[];
}

/**
 * Each solve with its median time. They take turns, so that a slow spell of the machine falls on both
 * sides of a ratio. One that cannot run has the time NaN, and ends the turns.
 */
export function inTurns(all: Series[], repeats?: number): WholeSolve[] | undefined {
  const wantsMore = ({ runs }: Series): boolean =>
    runs.length < (repeats ?? REPEATS) &&
    (repeats !== undefined || runs.reduce((sum, { seconds }) => sum + seconds, 0) < BUDGET);
  while (all.some(wantsMore)) {
    for (const series of all.filter(wantsMore)) {
      const solved = series.run();
      if (Number.isNaN(solved.seconds)) return undefined;
      series.runs.push(solved);
    }
  }
  return all.map(({ runs }) => ({
    ...runs[0],
    seconds: median(runs.map(({ seconds }) => seconds)),
  }));
}

export class SolveTimes {
  readonly #series = new Map<string, Series>();

  /** `release` is a checkout of the release. By default one is made from the repository. */
  constructor(private readonly repeats?: number, private readonly release?: string) {}

  /** Our solve on each of these counts of threads. */
  ours(name: string, ...threads: number[]): WholeSolve[] {
    return inTurns(threads.map((count) => this.#ours(name, count)), this.repeats)!;
  }

  /** The release's solve of `theirs`, and ours. Undefined where there is no release. */
  againstRelease(theirs: string, name: string, threads: number): WholeSolve[] | undefined {
    const released = this.#named(`released ${theirs}`, () => (
      { seconds: releaseSeconds(theirs, this.release) ?? NaN, hash: "", failures: [] }
    ));
    return inTurns([released, this.#ours(name, threads)], this.repeats);
  }

  #ours(name: string, threads: number): Series {
    return this.#named(`${name} ${threads}`, () => inSubprocess("wholeSolve", name, threads));
  }

  #named(key: string, run: Series["run"]): Series {
    if (!this.#series.has(key)) this.#series.set(key, { run, runs: [] });
    return this.#series.get(key)!;
  }
}
