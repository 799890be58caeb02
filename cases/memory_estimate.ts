/** A rough forecast of a solve's memory, so that a hopeless one is refused before it starts. */
import type { Problem } from "../core/problem.ts";
import { isGas } from "./check_physics.ts";
import type { Fault } from "./faults.ts";

/** Assumed where the process may not ask the system. */
const FALLBACK_MEMORY = 16e9;

/** Bytes for the Jacobians of r and R, and for the factors of ∂r/∂u. */
function estimateMemory(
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
