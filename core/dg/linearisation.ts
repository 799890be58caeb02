/** The derivatives ∂R/∂u and ∂R/∂x of the enriched residual, stored element by element. */
import type { BlockSparseMatrix } from "../linalg/block_sparse.ts";
import {
  type BlockFamily,
  IndexedBlocks,
  planBlocks,
  type Turn,
} from "../linalg/indexed_blocks.ts";
import type { Arena } from "../linalg/kernels/arena.ts";
import { ArenaMap } from "../linalg/kernels/arena_map.ts";
import type { Assignment } from "../linalg/threads/team.ts";
import { Assembler, planAssembly } from "./assembly/assembler.ts";
import type { JacobianBlocks } from "./assembly/assembly_jobs.ts";
import { LUMPING_JOB } from "./assembly/lumping_job.ts";
import type { Discretisation } from "./discretisation.ts";
import type { InteriorFlux } from "./integrands.ts";
import type { Flow } from "./model.ts";

/** Δu and Δx, of which one that is left out is zero or is not wanted; or both in one `joint` vector. */
type Parts = { flow?: Float64Array; mesh?: Float64Array; joint?: Float64Array };

const FLOW = 0, MESH = 1, JOINT = 2;
const listed = ({ flow, mesh, joint }: Parts): (Float64Array | undefined)[] => [flow, mesh, joint];

/** Where an element's rows find an entry of Δu or of Δx in a joint vector. */
export type JointPlaces = Record<"flow" | "mesh", (element: number, index: number) => number>;

export class Linearisation {
  /** They lie at the same places of `arena` for every flux. */
  readonly blocks: JacobianBlocks;
  readonly arena: Arena;
  private readonly assembler: Assembler;
  private readonly families: BlockFamily[];
  private readonly products: IndexedBlocks;
  private readonly lump: Assignment<Uint8Array>;

  /** With another flux than the upwind one, it adds to the `upwind` derivatives at the same flow. */
  constructor(private readonly grid: Discretisation, flux: InteriorFlux, upwind?: Linearisation) {
    const { model, elements, tests, unknowns, coordinates, components: m } = grid, { team } = model;
    const { dimension: d, faceSize } = grid.connections, map = new ArenaMap(team.size);
    const width = unknowns + coordinates, acrossSize = faceSize.test * faceSize.trial * m * m;
    const ownLength = elements * tests * width,
      length = ownLength + elements * (d + 1) * acrossSize;
    const own = map.reserve(length + 1);
    const across = own + ownLength, acrossNorms = map.reserve(elements * (d + 1));
    this.blocks = { own, ownSize: tests * width, width, across, acrossSize, acrossNorms };
    const integrals = model.integrals(grid.degree, grid.mesh.degree, flux, true);
    const assembly = planAssembly(map, grid, integrals, this.blocks);
    const families = this.families = upwind?.families ?? blockFamilies(grid, this.blocks);
    const joined = families.map((family) => ({ ...family, part: JOINT, columnIndices: undefined }));
    const lengths = [elements * unknowns, grid.coordinateCount, elements * width + 1];
    const products = planBlocks(map, [...families, ...joined], lengths, elements, tests);
    this.arena = team.acquire("derivatives", map);
    this.arena.reals[own + length] = 0;
    this.assembler = new Assembler(team, assembly, [this.arena, ...upwind ? [upwind.arena] : []]);
    this.products = new IndexedBlocks(team, products, this.arena);
    this.lump = team.assign(LUMPING_JOB, assembly, [this.arena]);
  }

  /** Finds the blocks across faces at a flow. `updateOwn` must follow. */
  updateAcross(flow: Flow): void {
    this.assembler.integrateFaces(flow);
  }

  /** Finds each element's own blocks, at that same flow. */
  updateOwn(): void {
    this.assembler.sumElements();
  }

  /** Adds to the derivative of one of an element's rows by one of its own unknowns. */
  addToOwn(element: number, row: number, unknown: number, value: number): void {
    const { own, ownSize, width } = this.blocks;
    this.arena.reals[own + element * ownSize + row * width + unknown] += value;
  }

  /** The norm of each block across a face, by its place in `Connections.elementSides`. */
  acrossNorms(): Float64Array {
    const { acrossNorms } = this.blocks, { length } = this.grid.connections.elementSides;
    return this.arena.reals.slice(acrossNorms, acrossNorms + length);
  }

  /**
   * Moves the marked ones of those blocks onto the element's own unknowns on the face. The product
   * with a Δu that is continuous there stays the same.
   */
  lumpAcross(marks: Uint8Array): void {
    this.lump(marks, this.grid.elements);
  }

  /** Writes ∂r/∂u, the restriction of ∂R/∂u to the test functions of degree p. */
  writeFlowJacobian(matrix: BlockSparseMatrix): void {
    const { elements, components: m, connections } = this.grid, { values } = matrix;
    const { dimension: d, size, faceSize, elementSides, sideElements, sideViews, views } =
      connections;
    const { own, ownSize, width, across, acrossSize } = this.blocks;
    const everyNode = new Int32Array(size.test).map((_, node) => node);
    values.fill(0);
    for (let element = 0; element < elements; element++) {
      const from = own + element * ownSize, diagonal = matrix.offset(element, element);
      this.addRestricted(from, width, everyNode, everyNode, size.trial, values, diagonal);
      for (let k = element * (d + 1); k < (element + 1) * (d + 1); k++) {
        const side = elementSides[k], beyond = sideElements[side ^ 1], n = faceSize.trial;
        if (beyond < 0) continue;
        const { test } = views[sideViews[side]], { trial } = views[sideViews[side ^ 1]];
        const to = matrix.offset(element, beyond);
        this.addRestricted(across + k * acrossSize, n * m, test, trial, n, values, to);
      }
    }
  }

  /** ∂R/∂u · Δu + ∂R/∂x · Δx. It is valid until the next product, and may be overwritten. */
  product(by: Parts): Float64Array {
    return this.products.product(listed(by));
  }

  /** Adds the transposes of ∂R/∂u and ∂R/∂x, times `rows`, to the parts. */
  addTransposeProduct(rows: Float64Array, out: Parts): void {
    this.products.addTransposeProduct(rows, listed(out));
  }

  /** Both products at once, as `IndexedBlocks.addRoundTrip`. */
  addRoundTrip(by: Parts, out: Parts, turn: Turn): Float64Array {
    return this.products.addRoundTrip(listed(by), listed(out), turn);
  }

  /** Numbers the joint vector. It has room for each element's unknowns and coordinates, and one more. */
  numberJointly(places: JointPlaces): void {
    this.families.forEach(({ part, columnIndices }, k, { length }) => {
      const placeOf = part === FLOW ? places.flow : places.mesh;
      const each = columnIndices!.length / this.grid.elements;
      const joint = columnIndices!.map((index, at) => placeOf(Math.floor(at / each), index));
      this.products.setColumns(length + k, joint);
    });
  }

  release(): void {
    this.grid.model.team.release("derivatives", this.arena);
  }

  /** Adds to a block of ∂r/∂u the rows at `from`, of some test nodes against `count` trial nodes. */
  private addRestricted(
    from: number,
    stride: number,
    tests: Int32Array,
    trials: Int32Array,
    count: number,
    values: Float64Array,
    block: number,
  ): void {
    const { unknowns, lift, components: m } = this.grid,
      nodes = unknowns / m,
      { reals } = this.arena;
    for (let i = 0; i < tests.length; i++) {
      for (let node = 0; node < nodes; node++) {
        const weight = lift[tests[i] * nodes + node];
        for (let a = 0; a < m && weight !== 0; a++) {
          const row = from + (i * m + a) * stride, to = block + (node * m + a) * unknowns;
          for (let j = 0; j < count; j++) {
            for (let b = 0; b < m; b++) {
              values[to + trials[j] * m + b] += weight * reals[row + j * m + b];
            }
          }
        }
      }
    }
  }
}

function counting(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let k = 0; k < length; k++) numbers[k] = k;
  return numbers;
}

/** An element's rows against its unknowns, its coordinates, and its neighbours' unknowns. */
function blockFamilies(grid: Discretisation, blocks: JacobianBlocks): BlockFamily[] {
  const { elements, tests, unknowns, components: m, connections } = grid;
  const { faceSize, elementSides, sideElements, sideViews, views } = connections;
  const rows = faceSize.test * m, columns = faceSize.trial * m, length = elements * unknowns;
  const rowIndices = new Int32Array(elementSides.length * rows);
  const columnIndices = new Int32Array(elementSides.length * columns);
  const list = (out: Int32Array, k: number, first: number, nodes: Int32Array): void => {
    for (let i = 0, at = k * nodes.length * m; i < nodes.length; i++) {
      for (let a = 0; a < m; a++) out[at++] = first + nodes[i] * m + a;
    }
  };
  for (let k = 0; k < elementSides.length; k++) {
    // The block of a boundary face is zero, and any columns will do.
    const side = elementSides[k], far = sideElements[side ^ 1] < 0 ? side : side ^ 1;
    list(rowIndices, k, sideElements[side] * tests, views[sideViews[side]].test);
    list(columnIndices, k, sideElements[far] * unknowns, views[sideViews[far]].trial);
  }
  const own = { rows: tests, stride: blocks.width, rowIndices: counting(elements * tests) };
  return [
    { ...own, at: blocks.own, columns: unknowns, columnIndices: counting(length), part: FLOW },
    {
      ...own,
      at: blocks.own + unknowns,
      columns: grid.coordinates,
      columnIndices: grid.coordinateIndices,
      part: MESH,
    },
    {
      rows,
      columns,
      at: blocks.across,
      stride: columns,
      rowIndices,
      columnIndices,
      part: FLOW,
      norms: blocks.acrossNorms,
    },
  ];
}
