/** From a request to a record: plan the jobs, run this shard's, and join what they find. */
import { planAdditions } from "./additions/plan.ts";
import type { Job, Log } from "./jobs/job.ts";
import { runJobs } from "./jobs/pool.ts";
import { shardOf } from "./jobs/sharing.ts";
import { captureEnvironment } from "../run/records/environment.ts";
import { mergeRecords, withSummaryChecks } from "./merge_records.ts";
import { emptyRecord, type RunRecord } from "../run/records/record.ts";
import { planRobustness } from "./robustness/plan.ts";
import { planCases } from "./suites.ts";

export const SUITES = ["quick", "paper", "classics", "robustness", "additions"] as const;
export const DEFAULT_SEED = 1;

/** Whether a suite's problems are drawn from a seed. */
export function isDrawn(suite: SuiteRequest["suite"]): boolean {
  return suite === "robustness" || suite === "additions";
}

export interface SuiteRequest {
  suite: typeof SUITES[number];
  /** Cases, families of the robustness suite, or additions. None means the whole suite. */
  names: string[];
  /** `path=value`, as `--set` takes. */
  settings: string[];
  seed: number;
  shard?: { index: number; count: number };
}

/** Every job of the request, of all shards. Bad input is refused here, before any solve. */
export function planSuite({ suite, names, settings, seed }: SuiteRequest): Job[] {
  if (suite === "additions") return planAdditions(names, seed, settings);
  return suite === "robustness"
    ? planRobustness(names, seed, settings)
    : planCases(suite, names, settings);
}

function titleOf({ suite, names, settings }: SuiteRequest, jobs: Job[]): string {
  const cases = new Set(jobs.map(({ loaded }) => loaded.manifest.name));
  const subject = names.length > 0 && suite !== "additions"
    ? [...cases].join(", ")
    : `the ${suite} suite`;
  // A setting's value may be a private path, so only its key is shown.
  const changed = settings.map((setting) => setting.split("=")[0]).join(", ");
  return `Verification of ${subject}${changed && `, with ${changed} set`}`;
}

export async function runSuite(
  request: SuiteRequest,
  jobs: Job[],
  options: { workers: number; log: Log },
): Promise<RunRecord> {
  const { suite, seed, shard } = request;
  const empty = {
    ...emptyRecord("verify", titleOf(request, jobs), captureEnvironment()),
    suite,
    seed: isDrawn(suite) ? seed : undefined,
  };
  const own = shard ? shardOf(jobs, shard.index, shard.count) : jobs;
  const findings = await runJobs(own, options.workers, options.log);
  const record = mergeRecords([empty, ...findings.map((found) => ({ ...empty, ...found }))]);
  if (!shard) return record;
  return withSummaryChecks({ ...record, shard: { indices: [shard.index], count: shard.count } });
}
