/** Shares jobs out evenly, among workers and among shards. */
import type { Job } from "./job.ts";

export function longestFirst(jobs: Job[]): Job[] {
  return jobs.toSorted((a, b) => b.cost - a.cost);
}

/** Shard `index` of `count`, from 1. Each job goes, longest first, to the shard with least so far. */
export function shardOf(jobs: Job[], index: number, count: number): Job[] {
  const loads = new Array<number>(count).fill(0), chosen = new Set<Job>();
  for (const job of longestFirst(jobs)) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest] += job.cost;
    if (lightest === index - 1) chosen.add(job);
  }
  return jobs.filter((job) => chosen.has(job));
}
