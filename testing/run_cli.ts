/** Runs the command line as a user would: in its own process, with its task's permissions. */
import { fileURLToPath } from "node:url";
import config from "../deno.json" with { type: "json" };

export const PROJECT_ROOT = fileURLToPath(new URL("..", import.meta.url));

export interface CliResult {
  code: number;
  stdout: string;
  stderr: string;
}

export interface CliOptions {
  cwd?: string;
  env?: Record<string, string>;
}

/** Starts `shocktrack ...args`, with its output piped. */
export function spawnCli(args: string[], options: CliOptions = {}): Deno.ChildProcess {
  const task = (config.tasks as Record<string, string>)[args[0]] ?? "";
  const permissions = task.split(" ").filter((word) => /^(-P|--allow-|--no-prompt)/.test(word));
  return new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "--quiet",
      `--config=${PROJECT_ROOT}deno.json`,
      ...permissions,
      `${PROJECT_ROOT}cli/main.ts`,
      ...args,
    ],
    cwd: options.cwd,
    env: { NO_COLOR: "1", ...options.env },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

export async function runCli(args: string[], options: CliOptions = {}): Promise<CliResult> {
  const { code, stdout, stderr } = await spawnCli(args, options).output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Gives `body` an empty folder, and removes it afterwards. */
export async function inTemporaryFolder<T>(body: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = await Deno.makeTempDir({ prefix: "shocktrack-" });
  try {
    return await body(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
