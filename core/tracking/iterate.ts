/** The optimiser's unknowns, with what each element remembers. */
import type { Flow } from "../dg/model.ts";
import { lagrangeBasis } from "../element/basis.ts";
import { applyNodal, degreeChange } from "../element/operators.ts";
import { combine } from "../linalg/vector.ts";
import { type Cell, childPoints } from "../mesh/editing/cell.ts";
import { MeshEditor } from "../mesh/editing/editor.ts";
import { borrowCoordinates } from "../mesh/geometry.ts";
import { elementCount } from "../mesh/mesh.ts";
import { withDegree } from "../mesh/with_degree.ts";

export interface ElementMemory {
  /**
   * Its vertices in the reference mesh. A collapse leaves them alone, so that no reference element
   * is ever crushed or inverted.
   */
  reference: Float64Array;
  /** A factor, 1 or more, on its share of the regularisation. */
  stiffness: number;
  /** Its damping coefficient, relative to the size of its faces. */
  viscosity: number;
  /** A damping coefficient that stays in the final equations; see `keepViscosity`. */
  lastingDamping?: number;
}

/** Never changed in place: every operation returns a new iterate. */
export interface Iterate extends Flow {
  memory: ElementMemory[];
  /** The blunt corners that have a fan of elements; see `fanCorners`. */
  corners?: number[][];
}

export interface CellData {
  memory: ElementMemory;
  values: Float64Array;
}

export type IterateEditor = MeshEditor<CellData>;
export type IterateCell = Cell<CellData>;

function vertexCoordinates({ mesh }: Flow, element: number): Float64Array {
  return borrowCoordinates(mesh, element).slice(0, (mesh.dimension + 1) * mesh.dimension);
}

/** An iterate whose reference mesh is its own. */
export function startIterate(flow: Flow): Iterate {
  const memory = Array.from({ length: elementCount(flow.mesh) }, (_, element) => ({
    reference: vertexCoordinates(flow, element),
    stiffness: 1,
    viscosity: 0,
  }));
  return { ...flow, memory };
}

/** Takes some elements, as they now stand, for their own references. */
export function rebase(iterate: Iterate, chosen: boolean[]): Iterate {
  const memory = iterate.memory.map((own, k) =>
    chosen[k] ? { ...own, reference: vertexCoordinates(iterate, k) } : own
  );
  return { ...iterate, memory };
}

export function componentCount({ mesh, degree, values }: Flow): number {
  return values.length / elementCount(mesh) / lagrangeBasis(mesh.dimension, degree).size;
}

/** A view of one element's nodal values. */
export function elementValues({ mesh, values }: Flow, element: number): Float64Array {
  const size = values.length / elementCount(mesh);
  return values.subarray(element * size, (element + 1) * size);
}

/** The iterate at other degrees p and q. */
export function withDegrees(iterate: Iterate, p: number, q: number): Iterate {
  const d = iterate.mesh.dimension, change = degreeChange(d, iterate.degree, p);
  const values = applyNodal(
    change,
    lagrangeBasis(d, p).size,
    iterate.values,
    componentCount(iterate),
  );
  return { ...iterate, mesh: withDegree(iterate.mesh, q), degree: p, values };
}

/** Runs an edit, which returns how many changes it made; the solution follows the elements. */
export function editIterate(
  iterate: Iterate,
  edit: (editor: IterateEditor) => number,
): { iterate: Iterate; changes: number } {
  const { mesh, degree } = iterate, d = mesh.dimension, m = componentCount(iterate);
  const sample = (
    nodal: Float64Array,
    width: number,
    order: number,
    at: number[][],
  ): Float64Array =>
    Float64Array.from(
      childPoints(at, order)
        .flatMap((point) => combine(nodal, lagrangeBasis(d, order).values(point), width)),
    );
  const editor = new MeshEditor<CellData>(
    mesh,
    (element) => ({ memory: iterate.memory[element], values: elementValues(iterate, element) }),
    ({ memory, values }, corners) => ({
      memory: { ...memory, reference: sample(memory.reference, d, 1, corners) },
      values: sample(values, m, degree, corners),
    }),
  );
  const changes = edit(editor);
  if (changes === 0) return { iterate, changes };
  const edited = editor.finish(), size = edited.data[0].values.length;
  const values = new Float64Array(edited.data.length * size);
  edited.data.forEach((own, element) => values.set(own.values, element * size));
  const memory = edited.data.map((own) => own.memory);
  return { iterate: { ...iterate, mesh: edited.mesh, values, memory }, changes };
}
