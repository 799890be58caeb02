/** A rough forecast of a solve's memory, so that a hopeless one is refused before it starts. */
import { lagrangeBasis } from "../../core/element/basis.ts";
import { MAX_ARENA_BYTES } from "../../core/linalg/kernels/arena.ts";
import { primitiveFields } from "../../core/physics/laws.ts";
import type { Problem } from "../../core/problem.ts";
import {
  factorBytes,
  regionSize,
  type StepShape,
} from "../../core/tracking/direction/step_size.ts";
import type { SolverSettings } from "../../core/tracking/options.ts";
import { availableMemory } from "../../host/mod.ts";
import type { Fault } from "./faults.ts";

/** Assumed where the process may not ask the system. */
const FALLBACK_MEMORY = 16e9;
/** Refinement may raise the count of elements by this factor. */
const GROWTH = 1.3;
/** Beside a whole factor lie the elements' terms; beside regions' factors, GMRES's vectors. */
const WITH_TERMS = 1.35, KRYLOV_VECTORS = 60;

type Physics = Pick<Problem, "law" | "unsteady" | "degree"> & { solver?: object };

/** The derivatives of R with one flux: in elements, across faces, and in the faces' own slots. */
function jacobianBytes(
  { dimension: d, components: m, degree }: StepShape,
  elements: number,
): number {
  const [own, face] = [d, d - 1].map((rank) => ({
    tests: m * lagrangeBasis(rank, degree.solution + 1).size,
    unknowns: m * lagrangeBasis(rank, degree.solution).size,
    coordinates: d * lagrangeBasis(rank, degree.geometry).size,
  }));
  const onFaces = (d + 1) * face.tests * (2 * face.unknowns + face.coordinates / 2);
  return 8 * elements * (own.tests * (own.unknowns + own.coordinates) + onFaces);
}

function stepBytes(shape: StepShape, elements: number, { step }: SolverSettings): number {
  const size = regionSize(shape, elements, step?.regionElements);
  if (size >= elements) return WITH_TERMS * factorBytes(shape, elements);
  const unknowns = shape.components * lagrangeBasis(shape.dimension, shape.degree.solution).size;
  return elements * (factorBytes(shape, size) / size + 16 * KRYLOV_VECTORS * unknowns);
}

/** Bytes in all, and for the largest matrix, which must fit in one WebAssembly memory. */
export function estimateMemory(
  { law, unsteady, degree, solver = {} }: Physics,
  dimension: number,
  elements: number,
): { total: number; largest: number } {
  const settings: SolverSettings = solver,
    { components } = primitiveFields(law, dimension, unsteady);
  const shape = { dimension, components, degree }, jacobian = jacobianBytes(shape, elements);
  // The error estimate takes a step at the next degree, with one flux.
  const raised = { ...shape, degree: { ...degree, solution: degree.solution + 1 } };
  const isWhole = settings.frozenMesh || settings.step?.method === "reduced" ||
    regionSize(shape, elements, settings.step?.regionElements) >= elements;
  const whole = isWhole ? factorBytes(shape, elements) : 0;
  const total = Math.max(
    2 * jacobian + Math.max(whole, stepBytes(shape, elements, settings)),
    jacobianBytes(raised, elements) + stepBytes(raised, elements, {}),
  );
  return { total, largest: Math.max(jacobian, whole) };
}

export function memoryFaults(
  problem: Physics,
  dimension: number,
  elements: number,
  memory = availableMemory() ?? FALLBACK_MEMORY,
): Fault[] {
  const { total, largest } = estimateMemory(problem, dimension, GROWTH * elements);
  const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(2))} GB`;
  const excess = [
    { needed: total, limit: memory, use: "of memory" },
    { needed: largest, limit: MAX_ARENA_BYTES, use: "for one matrix" },
  ].find(({ needed, limit }) => needed > limit);
  if (!excess) return [];
  const [needed, limit] = [excess.needed, excess.limit].map(gigabytes);
  const message = `some ${elements} elements of degree ${problem.degree.solution} need about ` +
    `${needed} ${excess.use}, and ${limit} is the most at hand; ` +
    "use fewer elements or a lower degree";
  return [{ path: ["mesh"], message }];
}
