import { InputError } from "../core/input_error.ts";
import { verdict } from "../reports/verdict.ts";
import type { RunRecord } from "../run/records/record.ts";
import { weighAdditions } from "../verify/additions/weigh.ts";
import {
  DEFAULT_SEED,
  isDrawn,
  planSuite,
  runSuite,
  type SuiteRequest,
  SUITES,
} from "../verify/run_suite.ts";
import {
  outcomesTable,
  ratesTable,
  verdictTable,
  weighingsTable,
} from "../verify/verdict_table.ts";
import { type Arguments, type Command, EXIT } from "./command.ts";
import { caseStem, prepareOutputFolder } from "./files.ts";
import { submitJobArray } from "./job_array.ts";
import { parallelismOf, parallelOptions } from "./parallel_options.ts";
import { publishRun } from "./publish_run.ts";
import { slurmScripts } from "./slurm.ts";

export const verifyCommand: Command = {
  name: "verify",
  summary: "Solve, compare with exact answers, print a verdict table and write a report.",
  operands: { usage: "[CASE…]", min: 0, max: Infinity },
  options: {
    "suite": { choices: SUITES, description: "Default: quick." },
    "out": { value: "DIR", description: "Where to write. Default: out/ and the suite or case." },
    "set": { value: "PATH=VALUE", multiple: true, description: "Change a key of every manifest." },
    "seed": { value: "N", description: `Draws the random problems. Default: ${DEFAULT_SEED}.` },
    ...parallelOptions("`report`"),
  },
  notes: "A CASE is a built-in name or a manifest's path; with --suite robustness, a family;\n" +
    "with --suite additions, an addition.\n" +
    "The folder gets record.json, report.html, junit.xml and summary.md.",
  run,
};

async function run(args: Arguments): Promise<number> {
  const { workers, shard, slurm } = parallelismOf(args), request = { ...requestOf(args), shard };
  const jobs = planSuite(request);
  const folder = prepareOutputFolder(args.text("out"), folderName(request));
  if (slurm) {
    const shards = Math.min(slurm.shards, jobs.length);
    const submission = { ...slurm, shards, workers, folder: folder.path };
    submitJobArray(folder, slurmScripts(request, submission), submission, folder.earlierRun());
    return EXIT.success;
  }
  const record = await runSuite(request, jobs, { workers, log: console.error });
  console.log(`${summaryText(record)}\n\n${verdict(record).headline}`);
  console.log(`Report: ${await publishRun(folder, runName(request), record)}`);
  return record.checks.some(({ status }) => status === "failed") ? EXIT.failure : EXIT.success;
}

function requestOf(args: Arguments): SuiteRequest {
  const suite = (args.text("suite") ?? "quick") as SuiteRequest["suite"];
  const seed = args.integer("seed", 0, 2 ** 31 - 1);
  if (seed !== undefined && !isDrawn(suite)) {
    throw new InputError(
      "--seed draws the problems of --suite robustness and additions, and no others",
    );
  }
  return { suite, names: args.operands, settings: args.list("set"), seed: seed ?? DEFAULT_SEED };
}

/** A case's folder is not plain out/CASE, where `solve` keeps its solution. */
function folderName({ suite, names, shard }: SuiteRequest): string {
  const name = names.length === 1 ? `${caseStem(names[0])}-${suite}` : suite;
  return shard ? `${name}-${shard.index}-of-${shard.count}` : name;
}

function runName({ suite, names, seed, shard }: SuiteRequest): string {
  const drawn = isDrawn(suite) ? [`seed ${seed}`] : [];
  const part = shard ? [`shard ${shard.index}/${shard.count}`] : [];
  return ["verify", suite, ...names.map(caseStem), ...drawn, ...part].join(" ");
}

function summaryText(record: RunRecord): string {
  const { checks, rates, studies } = record, weighings = weighAdditions(record);
  return [
    ...studies.flatMap((study) => study.type === "outcomes" ? outcomesTable(study) : []),
    ...weighings.length > 0
      ? [weighingsTable(weighings)]
      : rates.length > 0
      ? [ratesTable(rates)]
      : [],
    verdictTable(checks),
  ].join("\n\n");
}
