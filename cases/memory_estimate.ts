/** A rough forecast of a solve's memory, so that a hopeless one is refused before it starts. */
import { MAX_ELEMENTS } from "../core/mesh/limits.ts";
import type { Problem } from "../core/problem.ts";
import { isGas } from "./check_physics.ts";
import type { Fault } from "./faults.ts";
import type { Manifest } from "./manifest.ts";
import type { MeshSpec } from "./mesh_schema.ts";

/** Assumed where the process may not ask the system. */
const FALLBACK_MEMORY = 16e9;

/** Bytes for the Jacobians of r and R, and for the factors of ∂r/∂u. */
export function estimateMemory(
  { law, unsteady, degree }: Pick<Problem, "law" | "unsteady" | "degree">,
  dimension: number,
  elements: number,
): number {
  const components = isGas(law) ? dimension - Number(unsteady) + 2 : 1;
  const unknowns = components * simplexNodes(dimension, degree.solution);
  const equations = unknowns + components * simplexNodes(dimension, degree.solution + 1);
  const positions = dimension * simplexNodes(dimension, degree.geometry);
  const jacobians = equations * ((dimension + 2) * unknowns + positions) + positions ** 2;
  // Blocks of L and U per element under nested dissection; constants from symbolic counts.
  const fill = [3, 1.4 * Math.log2(elements), 2.9 * Math.cbrt(elements)][dimension - 1];
  return 8 * elements * (jacobians + fill * unknowns ** 2);
}

export function memoryFaults(
  problem: Pick<Problem, "law" | "unsteady" | "degree">,
  dimension: number,
  elements: number,
): Fault[] {
  const needed = estimateMemory(problem, dimension, elements);
  const present = machineMemory() ?? FALLBACK_MEMORY;
  if (needed <= present) return [];
  const gigabytes = (bytes: number) => `${Number((bytes / 1e9).toPrecision(2))} GB`;
  const message = `some ${elements} elements of degree ${problem.degree.solution} need about ` +
    `${gigabytes(needed)} of memory, and ${gigabytes(present)} is at hand; ` +
    "use fewer elements or a lower degree";
  return [{ path: ["mesh"], message }];
}

/** The same, before a mesh is built, where its size can be told from the manifest. */
export function earlyMemoryFaults(manifest: Manifest): Fault[] {
  const { mesh } = manifest;
  if (mesh.type === "file") return [];
  const dimension = mesh.type === "polygon" ? 2 : mesh.min.length;
  const elements = Math.round(leastElements(mesh) * 2 ** (dimension * (mesh.refine ?? 0)));
  // A count beyond the limit is the mesh generators' to refuse.
  return elements >= 1 && elements <= MAX_ELEMENTS
    ? memoryFaults(manifest, dimension, elements)
    : [];
}

function leastElements(mesh: Exclude<MeshSpec, { type: "file" }>): number {
  if (mesh.type === "box") {
    return mesh.cells.reduce((count, cells, k) => count * cells * (k + 1), 1);
  }
  if (mesh.type === "box-less-ball") return 18 * mesh.cells ** 2 * mesh.layers;
  if (mesh.holes?.length) return 1;
  const twiceArea = mesh.points.reduce((sum, [x, y], k) => {
    const [nextX, nextY] = mesh.points[(k + 1) % mesh.points.length];
    return sum + x * nextY - nextX * y;
  }, 0);
  const [width, height = width] = [mesh.size].flat();
  return Math.abs(twiceArea) / (width * height);
}

/** Bytes; undefined where the process may not ask. */
export function machineMemory(): number | undefined {
  const { state } = Deno.permissions.querySync({ name: "sys", kind: "systemMemoryInfo" });
  return state === "granted" ? Deno.systemMemoryInfo().total : undefined;
}

function simplexNodes(dimension: number, degree: number): number {
  return dimension === 0
    ? 1
    : simplexNodes(dimension - 1, degree) * (degree + dimension) / dimension;
}
