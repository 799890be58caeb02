/** Writes a case, runs OpenFOAM on it, and reads the final fields. */
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { JobFailure } from "../job_failure.ts";
import { type FoamCase, foamFiles } from "./foam_case.ts";

export interface FoamRun {
  /** CPU time of the flow solver alone, as it reports it; meshing is not counted. */
  seconds: number;
  pressure: number[];
  temperature: number[];
  /** At [cell * 3 + axis]. */
  velocity: number[];
}

/** Where Debian's package keeps the files that its programs look for. */
const DEBIAN_PROJECT_FOLDER = "/usr/share/openfoam";

function runProgram(
  program: string,
  args: string[],
  cwd?: string,
): { success: boolean; log: string } {
  const env = { WM_PROJECT_DIR: Deno.env.get("WM_PROJECT_DIR") ?? DEBIAN_PROJECT_FOLDER };
  const { success, stdout, stderr } = new Deno.Command(program, { args, env, cwd }).outputSync();
  const decoder = new TextDecoder();
  return { success, log: decoder.decode(stdout) + decoder.decode(stderr) };
}

/** Why OpenFOAM cannot be run here, or undefined when it can. */
export function whyNoOpenFoam(): string | undefined {
  for (const program of ["blockMesh", "rhoCentralFoam"]) {
    try {
      const { success, log } = runProgram(program, ["-help"]);
      if (!success) return `OpenFOAM's ${program} does not start: ${log.trim().split("\n")[0]}`;
    } catch (error) {
      const cause = error instanceof Deno.errors.NotFound ? "it is not on the PATH" : String(error);
      return `OpenFOAM's ${program} cannot be run: ${cause}`;
    }
  }
  return undefined;
}

/** Runs one program on a case, and keeps the end of its log there. */
function runOnCase(program: string, folder: string): string {
  const { success, log } = runProgram(program, [], folder);
  writeFileSync(join(folder, `${program}.log`), log.slice(-20_000));
  if (!success) throw new JobFailure(`OpenFOAM failed; see ${basename(folder)}/${program}.log`);
  return log;
}

/** The cell values of an ASCII field file, with the components of vectors flattened. */
export function parseFoamField(text: string): number[] {
  const list = /internalField\s+nonuniform\s+List<\w+>\s+\d+\s*\(([^;]*)\)\s*;/.exec(text);
  if (!list) throw new JobFailure("An OpenFOAM field holds no list of cell values");
  return list[1].split(/[\s()]+/).filter((word) => word !== "").map(Number);
}

export function runFoam(foamCase: FoamCase, folder: string): FoamRun {
  const results = join(folder, String(foamCase.endTime));
  if (existsSync(results)) rmSync(results, { recursive: true });
  for (const [path, text] of Object.entries(foamFiles(foamCase))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  runOnCase("blockMesh", folder);
  const log = runOnCase("rhoCentralFoam", folder);
  const read = (name: string): number[] =>
    parseFoamField(readFileSync(join(results, name), "utf8"));
  return {
    seconds: parseFloat(log.slice(log.lastIndexOf("ExecutionTime =")).split("=")[1]),
    pressure: read("p"),
    temperature: read("T"),
    velocity: read("U"),
  };
}
