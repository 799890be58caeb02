/** Runs jobs on Web Workers. Each job is deterministic, so their number changes no result. */
import { runFrozen, runTrial, runUnits } from "../robustness/trials.ts";
import { runExperiment, runGated } from "./case_solves.ts";
import type { Findings, Job, Log } from "./job.ts";
import { runLadder } from "./ladder.ts";
import { longestFirst } from "./sharing.ts";

const WORKER_NAME = "shocktrack-verify";

type Message = { line: string } | { findings: Findings } | { error: unknown };

function runJob(job: Job, log: Log): Promise<Findings> {
  switch (job.type) {
    case "gated":
      return runGated(job, log);
    case "ladder":
      return runLadder(job, log);
    case "experiment":
      return runExperiment(job, log);
    case "trial":
      return runTrial(job, log);
    case "frozen":
      return runFrozen(job, log);
    case "units":
      return runUnits(job, log);
  }
}

/** A job that breaks is a failed check, so that the work of the others is kept. */
function brokenJob({ id, loaded }: Job, error: unknown): Findings {
  const reason = error instanceof Error ? error.message : String(error);
  const check = { case: loaded.manifest.name, name: id, tolerance: "runs to its end", reason };
  return { checks: [{ ...check, status: "failed" }] };
}

/**
 * This module is its own worker, so that every packaged copy of the program holds it. The worker
 * speaks first: a job sent while its imports are still loading would be lost.
 */
function startWorker(): Promise<Worker> {
  const worker = new Worker(import.meta.url, { type: "module", name: WORKER_NAME });
  return new Promise((resolve) => worker.onmessage = () => resolve(worker));
}

function runOn(worker: Worker, job: Job, log: Log): Promise<Findings> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<Message>) => {
      if ("line" in data) log(data.line);
      else if ("findings" in data) resolve(data.findings);
      else reject(data.error);
    };
    worker.postMessage(job);
  });
}

/** The findings of each job, in the jobs' order. */
export async function runJobs(jobs: Job[], workers: number, log: Log): Promise<Findings[]> {
  const count = Math.min(workers, jobs.length), found = new Map<Job, Findings>();
  const queue = longestFirst(jobs);
  const progress: Log = (line) => log(`[${found.size}/${jobs.length}] ${line}`);
  await Promise.all(Array.from({ length: count }, async () => {
    const worker = count > 1 ? await startWorker() : undefined;

    while (queue.length > 0) {
      const job = queue.shift()!;
      const running = worker ? runOn(worker, job, progress) : runJob(job, progress);
      found.set(job, await running.catch((error) => brokenJob(job, error)));
    }
    worker?.terminate();
  }));
  return jobs.map((job) => found.get(job)!);
}

const scope = globalThis as unknown as Pick<Worker, "onmessage" | "postMessage"> & {
  name?: string;
};
if (scope.name === WORKER_NAME) {
  const post = (message: Message): void => scope.postMessage(message);
  scope.onmessage = ({ data }: MessageEvent<Job>) =>
    runJob(data, (line) => post({ line }))
      .then((findings) => post({ findings })).catch((error) => post({ error }));
  scope.postMessage("ready");
}
