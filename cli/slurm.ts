/** The scripts that Slurm runs: one for each shard of the work, and one that merges the shards. */
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isDrawn, type SuiteRequest } from "../verify/run_suite.ts";
import { exists } from "../host/mod.ts";

export interface Submission {
  folder: string;
  shards: number;
  /** Workers, and so CPUs, of each shard. */
  workers: number;
  /** Options for sbatch, such as "time=30". */
  options: string[];
}

export interface Scripts {
  shard: string;
  merge: string;
}

/** Where, within the output folder, the shards write. */
export const SHARDS = "shards";
/** A shard's number, from 1, for the shell to expand. */
export const TASK = '"$SLURM_ARRAY_TASK_ID"';

const PERMISSIONS = [
  "--no-prompt",
  "--allow-read",
  "--allow-write",
  "--allow-sys=cpus,systemMemoryInfo",
  "--allow-run=git",
];

/** One word to the shell, whatever it holds. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** How a compute node that shares this file system starts this same program. */
function program(): string[] {
  const config = new URL("../deno.json", import.meta.url);
  const inCheckout = config.protocol === "file:" && exists(fileURLToPath(config));
  const own = inCheckout ? [`--config=${fileURLToPath(config)}`] : [];
  return [Deno.execPath(), "run", ...own, ...PERMISSIONS, Deno.mainModule];
}

/** Runs a command of ours. `words` and `operands` are quoted; `expanded` is left to the shell. */
export function jobScript(words: string[], expanded: string, operands: string[]): string {
  const command = [
    ...[...program(), ...words].map(shellWord),
    expanded,
    "--",
    ...operands.map(shellWord),
  ];
  return [
    "#!/bin/sh",
    `cd ${shellWord(Deno.cwd())} || exit 2`,
    `exec ${command.filter(Boolean).join(" ")}`,
    "",
  ].join("\n");
}

/** Those of `verify`. Users' text reaches the scripts only inside quotes, and sbatch only as arguments. */
export function slurmScripts(
  { suite, names, settings, seed }: SuiteRequest,
  { folder, shards, workers }: Submission,
): Scripts {
  const out = resolve(folder), parts = join(out, SHARDS);
  const options = [
    `--suite=${suite}`,
    `--jobs=${workers}`,
    `--threads=${workers}`,
    ...isDrawn(suite) ? [`--seed=${seed}`] : [],
    ...settings.map((setting) => `--set=${setting}`),
  ];
  const own = `--shard=${TASK}/${shards} --out=${shellWord(parts)}/${TASK}`;
  return {
    shard: jobScript(["verify", ...options], own, names),
    merge: jobScript(["report", `--out=${out}`], "", [parts]),
  };
}
