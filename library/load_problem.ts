import { loadCase, type LoadedCase, loadManifest } from "../cases/loader/load_case.ts";
import { InputError } from "../core/input_error.ts";

/** A built-in case by name, a manifest by path, or a manifest given as an object. */
export function loadProblem(problem: string | object, set: string[] = []): LoadedCase {
  if (set && !(Array.isArray(set) && set.every((setting) => typeof setting === "string"))) {
    throw new InputError('set: must be a list of "path=value" strings, such as ["mesh.size=0.1"].');
  }
  return typeof problem === "string"
    ? loadCase(problem, set)
    : loadManifest(problem, { name: "manifest", overrides: set });
}
