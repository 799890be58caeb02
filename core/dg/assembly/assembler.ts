/** Lays out an arena in which to assemble R, or its derivatives, and runs the jobs that do it. */
import type { Arena } from "../../linalg/kernels/arena.ts";
import type { ArenaMap, Table } from "../../linalg/kernels/arena_map.ts";
import type { Assignment, Team } from "../../linalg/threads/team.ts";
import { holdsAt } from "../../linalg/vector.ts";
import { FLUX_SETTINGS } from "../integrands.ts";
import type { Flow, Integrals } from "../model.ts";
import {
  type AssemblyOrder,
  type AssemblyPlan,
  ELEMENT_JOB,
  FACE_JOB,
  type JacobianBlocks,
  type Targets,
} from "./assembly_jobs.ts";
import type { ByBasis, Connections } from "./connections.ts";
import type { Integral } from "./integral.ts";
import { scratchPlaces } from "./integrator.ts";

/** The mesh's connections, with its counts of components and of coordinates. */
export interface AssemblyShape {
  connections: Connections;
  components: number;
  coordinateCount: number;
}

/** first[i] + second[j], at [i][j]. */
function sums(first: ArrayLike<number>, second: ArrayLike<number>): Int32Array {
  const list = new Int32Array(first.length * second.length);
  for (let i = 0, at = 0; i < first.length; i++) {
    for (let j = 0; j < second.length; j++) list[at++] = first[i] + second[j];
  }
  return list;
}

/** `step` times each of some numbers, or of those below a count. */
function times(step: number, numbers: Int32Array | number): Int32Array {
  return typeof numbers === "number"
    ? new Int32Array(numbers).map((_, k) => step * k)
    : numbers.map((k) => step * k);
}

function planJacobian(
  map: ArenaMap,
  blocks: JacobianBlocks,
  { connections: { dimension: d, size, faceSize, views }, components: m }: AssemblyShape,
): AssemblyPlan["jacobian"] {
  const { width } = blocks, unknowns = size.trial * m, acrossWidth = faceSize.trial * m;
  const byNodes = ({ test, trial, geometry }: ByBasis<Int32Array | number>): Targets => ({
    flow: map.list(sums(times(m * width, test), times(m, trial))),
    mesh: map.list(sums(times(m * width, test), times(d, geometry))),
  });
  return {
    ...blocks,
    byComponents: {
      flow: map.list(sums(times(width, m), times(1, m))),
      mesh: map.list(sums(times(width, m), times(1, d).map((axis) => unknowns + axis))),
    },
    byNodes: byNodes(size),
    byView: views.map((view) => ({
      ...byNodes(view),
      rows: map.list(sums(times(m * width, view.test), times(width, m))),
      columns: map.list(sums(times(m, view.trial), times(1, m))),
    })),
    acrossByComponents: map.list(sums(times(acrossWidth, m), times(1, m))),
    acrossByNodes: map.list(sums(times(m * acrossWidth, faceSize.test), times(m, faceSize.trial))),
  };
}

/** With `blocks` it assembles the derivatives there, and otherwise R. */
export function planAssembly(
  map: ArenaMap,
  shape: AssemblyShape,
  { volume, interior, boundaries }: Integrals,
  blocks?: JacobianBlocks,
): AssemblyPlan {
  const { connections, components: m } = shape, { dimension: d, elements, size } = connections;
  const place = ({ states, geometry, terms, slopes, ...rest }: Integral): Integral<Table> => ({
    ...rest,
    states: map.table(states),
    geometry: map.table(geometry),
    terms: map.table(terms),
    slopes: slopes && { flow: map.table(slopes.flow), mesh: map.table(slopes.mesh) },
  });
  const resultSize = ({ sides, terms, slopes }: Integral): number =>
    m * (terms.columns + (slopes ? d * slopes.mesh.columns + sides * m * slopes.flow.columns : 0));
  const all = [volume ?? interior, interior, ...boundaries], slotSize = resultSize(interior);
  return {
    connections,
    components: m,
    interior: place(interior),
    volume: volume && place(volume),
    boundaries: boundaries.map(place),
    values: map.reserve(elements * size.trial * m),
    nodes: map.reserve(shape.coordinateCount),
    slots: map.reserve(connections.patches.length * slotSize),
    slotSize,
    residual: map.reserve(blocks ? 0 : elements * size.test * m),
    scratch: map.scratch(Math.max(...all.map((each) => scratchPlaces(each, m, d).end))),
    volumeSlot: map.scratch(resultSize(all[0])),
    jacobian: blocks && planJacobian(map, blocks, shape),
  };
}

export class Assembler {
  private readonly faces: Assignment<AssemblyOrder>;
  private readonly elements: Assignment<null>;
  /** The settings of the last assembly, while the arena holds its inputs and its result. */
  private assembled?: AssemblyOrder;

  /** The plan's arena comes first, and then any whose derivatives it adds to. */
  constructor(team: Team, readonly plan: AssemblyPlan, readonly arenas: Arena[]) {
    this.faces = team.assign(FACE_JOB, plan, arenas);
    this.elements = team.assign(ELEMENT_JOB, plan, arenas);
  }

  /** Fills the faces' slots, and any blocks across them. */
  integrateFaces(flow: Flow): void {
    const { plan, arenas: [{ reals }] } = this;
    reals.set(flow.values, plan.values);
    reals.set(flow.mesh.nodes, plan.nodes);
    this.assembled = undefined;
    this.faces(settingsOf(flow), plan.connections.patches.length);
  }

  /** Completes the assembly that `integrateFaces` began. */
  sumElements(): void {
    this.elements(null, this.plan.connections.elements);
  }

  assemble(flow: Flow): void {
    this.integrateFaces(flow);
    this.sumElements();
    this.assembled = settingsOf(flow);
  }

  /** Whether the last assembly was of this flow. */
  holds(flow: Flow): boolean {
    const { plan, assembled, arenas: [{ reals }] } = this;
    return settingsOf(flow).every((setting, k) => setting === assembled?.[k]) &&
      holdsAt(reals, plan.values, flow.values) && holdsAt(reals, plan.nodes, flow.mesh.nodes);
  }
}

const settingsOf = (flow: Flow): AssemblyOrder => FLUX_SETTINGS.map((name) => flow[name] ?? 0);
