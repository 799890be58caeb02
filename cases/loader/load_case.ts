/** Finds a case by name or path, reads the files that it names, and makes the solver's problem. */
import { InputError } from "../../core/input_error.ts";
import { MAX_ELEMENTS, MAX_MESH_FILE_BYTES } from "../../core/mesh/limits.ts";
import { elementCount, type Mesh } from "../../core/mesh/mesh.ts";
import { kindOf } from "../../core/physics/laws.ts";
import type { Problem } from "../../core/problem.ts";
import { RETIRED, type SolverSettings } from "../../core/tracking/options.ts";
import { buildMesh } from "./build_mesh.ts";
import { builtInCases } from "./built_in_cases.ts";
import { builtInFiles } from "./built_in_files.ts";
import { boundaryNameFaults, formulaValueFaults, wallFaults } from "./check_on_mesh.ts";
import { physicsFaults } from "./check_physics.ts";
import { didYouMean } from "./did_you_mean.ts";
import { type Fault, faultError, refuseFaults, type Source, splitPath } from "./faults.ts";
import { normaliseJson, parseJson } from "./input/parse_json.ts";
import { folderOf, isFile, readInput, resolvePath } from "../../host/mod.ts";
import { readText } from "./input/read_text.ts";
import type { Manifest } from "./manifest.ts";
import { atOwnKeys, marchingFaults, marchingOn, wholeBoundary } from "./marching.ts";
import { memoryFaults } from "./memory_estimate.ts";
import { readAirfoilFile } from "./mesh_file.ts";
import { coarseStandIn, expectedElements, statedDimension } from "./mesh_forecast.ts";
import { outputFaults, referenceOf } from "./output_sections.ts";
import { applyOverrides } from "./overrides.ts";
import { resolveManifest } from "./resolve_manifest.ts";
import { sha256 } from "./sha256.ts";
import { fittedToSite, siteOf } from "./site_of.ts";

export { builtInCases, resolveManifest };

export const MAX_MANIFEST_BYTES = 2e6;

/** Plain data, which can be sent to a worker. */
export interface LoadedCase {
  manifest: Manifest;
  /** The files that the manifest names, by their path as it spells it. */
  inputs: { path: string; sha256: string; bytes: Uint8Array }[];
  /** For messages only: it may hold a private path, so it never goes into a record. */
  source: Source;
}

/** Gives the bytes of a file that a manifest names. */
export type FileReader = (path: string) => Uint8Array;

/** A built-in name, or else a manifest's path. `overrides` are `path=value`, as `--set` takes. */
export function loadCase(nameOrPath: string, overrides: string[] = []): LoadedCase {
  const source = { name: nameOrPath, overrides };
  if (Object.hasOwn(builtInCases, nameOrPath)) {
    return loadManifest(builtInCases[nameOrPath], source, builtInOr(filesIn(".")));
  }
  if (!/[./\\]/.test(nameOrPath) && !isFile(nameOrPath)) {
    const names = Object.keys(builtInCases);
    throw new InputError(
      `"${nameOrPath}" is neither a file nor a built-in case.` +
        (didYouMean(nameOrPath, names) || ` The cases are ${names.join(", ")}.`),
    );
  }
  const text = normaliseJson(readText(nameOrPath, MAX_MANIFEST_BYTES));
  return loadManifest(
    parseJson(text, nameOrPath),
    { ...source, text },
    filesIn(folderOf(nameOrPath)),
  );
}

/** Loads a manifest that is already data. Its files are by default in the working folder. */
export function loadManifest(
  data: unknown,
  origin: string | Source = "manifest",
  readFile?: FileReader,
): LoadedCase {
  const source = typeof origin === "string" ? { name: origin } : origin;
  const manifest = resolveManifest(applyOverrides(data, source.overrides ?? []), source);
  const paths = "path" in manifest.mesh && manifest.mesh.path ? [manifest.mesh.path] : [];
  const inputs = paths.map((path) => {
    // A copy of a built-in manifest keeps that case's mesh, unless the user has one of its name.
    const isCopy = !readFile && Object.hasOwn(builtInCases, manifest.name) && !isFile(path);
    const read = readFile ?? (isCopy ? builtInOr(filesIn(".")) : filesIn("."));
    const bytes = placingFaults(source, ["mesh", "path"], () => read(path));
    return { path, sha256: sha256(bytes), bytes };
  });
  return { manifest, inputs, source };
}

/** The same case with further `path=value` settings. */
export function withOverrides(loaded: LoadedCase, overrides: string[]): LoadedCase {
  return loadManifest(loaded.manifest, { ...loaded.source, overrides }, heldFiles(loaded));
}

/** Builds the mesh, and checks the rest of the manifest against it. */
export function toProblem(loaded: LoadedCase): { problem: Problem; settings: SolverSettings } {
  refuseBeforeMeshing(loaded);
  const problem = problemOn(meshOf(loaded), loaded);
  return { problem, settings: loaded.manifest.solver ?? {} };
}

/** What was changed or ignored in reading the case, which the user should be told. */
export function inputNotes({ manifest, inputs }: LoadedCase): string[] {
  const isGiven = (key: string): boolean =>
    key.split(".").reduce<unknown>((tree, name) => Object(tree)[name], manifest.solver) !==
      undefined;
  const ignored = Object.entries(RETIRED).filter(([key]) => isGiven(key));
  const airfoils = manifest.mesh.type === "airfoil" ? inputs : [];
  return [
    ...ignored.map(([key, note]) => `solver.${key} ${note}`),
    ...airfoils.flatMap(({ bytes, path }) => readAirfoilFile(bytes, path).notes),
  ];
}

/** Reads paths relative to `folder`. */
export function filesIn(folder: string): FileReader {
  return (path) => readInput(resolvePath(folder, path), MAX_MESH_FILE_BYTES);
}

/** Reads the files that built-in cases name, and leaves any other to `otherwise`. */
export function builtInOr(otherwise: FileReader): FileReader {
  return (path) =>
    Object.hasOwn(builtInFiles, path)
      ? new TextEncoder().encode(builtInFiles[path])
      : otherwise(path);
}

function heldFiles({ inputs }: LoadedCase): FileReader {
  return (path) => inputs.find((input) => input.path === path)?.bytes ?? filesIn(".")(path);
}

function problemOn(given: Mesh, { manifest, source }: LoadedCase): Problem {
  const refuse = (faults: Fault[]): void => refuseFaults(atOwnKeys(manifest, faults), source);
  refuse(marchingFaults(manifest, given.dimension));
  const { law, unsteady, degree } = manifest, domain = marchingOn(manifest, given);
  // The order in which the user wrote them must not reach the solver's sums.
  const conditions = Object.entries(wholeBoundary(manifest)).sort(([a], [b]) => a < b ? -1 : 1);
  const boundaries = Object.fromEntries(conditions), whole = { ...manifest, boundaries };
  const problem = { law, unsteady, ...domain, boundaries, degree }, { mesh } = problem;
  refuse(physicsFaults(whole, mesh.dimension));
  refuse(boundaryNameFaults(problem));
  refuse(memoryFaults(manifest, mesh.dimension, elementCount(given)));
  refuse(wallFaults(problem));
  refuse(formulaValueFaults(problem));
  const site = siteOf(problem);
  refuse(kindOf(law).siteFaults?.(law, site) ?? []);
  refuse(outputFaults(whole, mesh.dimension));
  return { ...fittedToSite(problem, site), reference: referenceOf(whole, mesh.dimension) };
}

/** Spares the user the wait for a large mesh when the manifest is at fault anyway. */
function refuseBeforeMeshing(loaded: LoadedCase): void {
  const { manifest, source } = loaded;
  const standIn = coarseStandIn(manifest.mesh), elements = expectedElements(manifest.mesh);
  if (!standIn || elements > MAX_ELEMENTS) return; // The generators refuse that many at once.
  const dimension = statedDimension(standIn)! + (manifest.time ? 1 : 0);
  refuseFaults(memoryFaults(manifest, dimension, elements), source);
  let coarse: Mesh;
  try {
    coarse = buildMesh(standIn, { unsteady: manifest.unsteady && !manifest.time, degree: 2 });
  } catch (error) {
    if (error instanceof InputError) return; // A fault of the geometry, or only of its coarseness.
    throw error;
  }
  problemOn(coarse, loaded);
}

export function meshOf(loaded: LoadedCase): Mesh {
  const { mesh, time, degree } = loaded.manifest, unsteady = loaded.manifest.unsteady && !time;
  const context = { unsteady, degree: degree.geometry, readFile: heldFiles(loaded) };
  return placingFaults(loaded.source, ["mesh"], () => buildMesh(mesh, context));
}

/** Points an `InputError` from `action` at the key that its message starts with, or else at `path`. */
function placingFaults<T>(source: Source, path: string[], action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [, keys, cause] = error.message.match(/^(mesh(?:\.\w+|\[\d+\])*): (.*)/s) ?? [];
    // A message may also start with the name of a file, which is no key.
    if (!keys || /^mesh\.(msh|su2|dat|txt|csv)$/.test(keys)) {
      throw faultError([{ path, message: error.message }], source);
    }
    const place = splitPath(keys).map((key) => /^\d+$/.test(key) ? Number(key) : key);
    throw faultError([{ path: place, message: cause }], source);
  }
}
