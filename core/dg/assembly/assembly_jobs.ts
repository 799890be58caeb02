/**
 * The two loops that assemble R and its derivatives. First each face integrates its flux into a slot
 * of its own, and writes the blocks across it. Then each element integrates its volume term, and takes
 * in the slots of its faces.
 */
import type { Arena } from "../../linalg/kernels/arena.ts";
import { type Scratch, scratchOf, type Table } from "../../linalg/kernels/arena_map.ts";
import type { Job } from "../../linalg/threads/job.ts";
import type { Connections } from "./connections.ts";
import type { Integral } from "./integral.ts";
import { Integrator } from "./integrator.ts";

/** Where the derivatives of R lie in an arena. */
export interface JacobianBlocks {
  /** Each element's rows against its own unknowns and then its own coordinates, row-major. */
  own: number;
  ownSize: number;
  width: number;
  /** For each of an element's sides, its tests on the face against the other side's unknowns on it. */
  across: number;
  acrossSize: number;
  /** The norm of each of those. */
  acrossNorms: number;
}

/**
 * An integrator's derivative at [component][by][i][j] goes to the sum of two lists' entries: one at
 * [component][by], and one at [i][j].
 */
export interface Targets {
  flow: number;
  mesh: number;
}

export interface AssemblyPlan {
  connections: Connections;
  components: number;
  /** With the upwind flux there are all three. What another flux adds has only the interior one. */
  interior: Integral<Table>;
  volume?: Integral<Table>;
  boundaries: Integral<Table>[];
  /** The inputs, the faces' slots, and R. */
  values: number;
  nodes: number;
  slots: number;
  slotSize: number;
  residual: number;
  /** For the integrators, and for an element's volume term. */
  scratch: Scratch;
  volumeSlot: Scratch;
  jacobian?: JacobianBlocks & {
    byComponents: Targets;
    byNodes: Targets;
    /** `rows` and `columns` list where a face's tests and unknowns lie in the element's own block. */
    byView: (Targets & { rows: number; columns: number })[];
    acrossByComponents: number;
    acrossByNodes: number;
  };
}

/** The values of `FLUX_SETTINGS`. */
export type AssemblyOrder = number[];

/** A face's flux leaves its inner element and enters its outer one. */
const signOf = (side: number): number => 1 - 2 * (side & 1);

/** One thread's part in an assembly. Below, m counts components and d coordinates. */
class AssemblyWork {
  private readonly volume?: Integrator;
  /** Between elements, and then by patch. */
  private readonly faces: (Integrator | undefined)[];
  private readonly scratch: number;
  private readonly volumeSlot: number;
  private readonly allNodes: Int32Array;

  /** `upwind` holds the derivatives that another flux adds to, at the same places. */
  constructor(
    private readonly plan: AssemblyPlan,
    private readonly arena: Arena,
    private readonly upwind: Arena | undefined,
    thread: number,
  ) {
    const { components, connections: { dimension, size } } = plan;
    this.scratch = scratchOf(plan.scratch, thread);
    this.volumeSlot = scratchOf(plan.volumeSlot, thread);
    const open = (integral: Integral<Table>): Integrator =>
      new Integrator(integral, components, dimension, arena, this.scratch);
    this.volume = plan.volume && open(plan.volume);
    this.faces = [plan.interior, ...plan.boundaries].map(open);
    this.allNodes = new Int32Array(Math.max(size.test, size.geometry)).map((_, k) => k);
  }

  integrateFaces(settings: AssemblyOrder, from: number, end: number): void {
    const { connections, components: m, slots, slotSize, jacobian } = this.plan;
    const { reals } = this.arena;
    const { sideElements, sideViews, views, orientations, patches, faceSize } = connections;
    reals.set(settings, this.scratch + 1);
    for (let face = from; face < end; face++) {
      const inner = sideElements[2 * face], outer = sideElements[2 * face + 1];
      const integrator = this.faces[outer < 0 ? 1 + patches[face] : 0];
      if (outer < 0 && jacobian) this.writeAcross(2 * face);
      if (!integrator) continue;
      const { trial, geometry } = views[sideViews[2 * face]], n = faceSize.trial;
      reals[integrator.uniforms] = orientations[face];
      this.loadStates(inner, trial, n, integrator.states);
      if (outer >= 0) {
        this.loadStates(outer, views[sideViews[2 * face + 1]].trial, n, integrator.states + m * n);
      }
      this.loadCoordinates(inner, geometry, faceSize.geometry, integrator.coordinates);
      integrator.integrate(slots + face * slotSize);
      if (outer >= 0 && jacobian) this.writeAcross(2 * face), this.writeAcross(2 * face + 1);
    }
  }

  sumElements(from: number, end: number): void {
    const { connections: { dimension: d, elementSides, sideElements }, jacobian } = this.plan;
    for (let element = from; element < end; element++) {
      if (this.volume) this.startFromVolume(this.volume, element);
      else if (jacobian) {
        this.startBlock(jacobian.own + element * jacobian.ownSize, jacobian.ownSize);
      }
      for (let k = element * (d + 1); k < (element + 1) * (d + 1); k++) {
        const side = elementSides[k];
        if (this.volume || sideElements[side ^ 1] >= 0) this.addSide(element, side);
      }
    }
  }

  private startFromVolume(volume: Integrator, element: number): void {
    const { plan, allNodes, volumeSlot, arena: { reals, kernels } } = this;
    const { components: m, connections: { dimension: d, size }, jacobian } = plan;
    this.loadStates(element, allNodes, size.trial, volume.states);
    this.loadCoordinates(element, allNodes, size.geometry, volume.coordinates);
    volume.integrate(volumeSlot);
    if (!jacobian) {
      for (let i = 0, to = plan.residual + element * size.test * m; i < size.test; i++) {
        for (let a = 0; a < m; a++) reals[to++] = reals[volumeSlot + a * size.test + i];
      }
      return;
    }
    const { own, ownSize, byComponents, byNodes } = jacobian;
    const to = own + element * ownSize, byMesh = size.test * size.geometry;
    const meshPart = volumeSlot + m * size.test, flowPart = meshPart + m * d * byMesh;
    kernels.clear(to, ownSize);
    kernels.addScattered(meshPart, m * d, byMesh, byComponents.mesh, byNodes.mesh, to, 1);
    const byFlow = size.test * size.trial;
    kernels.addScattered(flowPart, m * m, byFlow, byComponents.flow, byNodes.flow, to, 1);
  }

  /** Starts a block from the upwind flux's, if this flux adds to that, or else from zero. */
  private startBlock(at: number, size: number): void {
    const { arena, upwind } = this;
    if (upwind) arena.reals.set(upwind.reals.subarray(at, at + size), at);
    else arena.kernels.clear(at, size);
  }

  /** The block is zero on a boundary. */
  private writeAcross(side: number): void {
    const { plan, arena: { reals, kernels } } = this, { components: m } = plan;
    const { faceSize, sideElements, sidePlaces } = plan.connections;
    const { across, acrossSize, acrossNorms, acrossByComponents, acrossByNodes } = plan.jacobian!;
    const to = across + sidePlaces[side] * acrossSize, byFlow = faceSize.test * faceSize.trial;
    this.startBlock(to, acrossSize);
    if (sideElements[side ^ 1] >= 0) {
      const far = this.slopesBy(side ^ 1);
      kernels.addScattered(far, m * m, byFlow, acrossByComponents, acrossByNodes, to, signOf(side));
    }
    const norm = acrossNorms + sidePlaces[side];
    kernels.multiply(to, to, norm, 1, acrossSize, 1);
    reals[norm] = Math.sqrt(reals[norm]);
  }

  /** Where a face's slot holds the derivatives by one side's unknowns. They come last. */
  private slopesBy(side: number): number {
    const { slots, slotSize, jacobian } = this.plan;
    return slots + ((side >> 1) + 1) * slotSize - (2 - (side & 1)) * jacobian!.acrossSize;
  }

  private addSide(element: number, side: number): void {
    const { plan, arena: { reals, kernels } } = this, { components: m, jacobian } = plan;
    const { dimension: d, size, faceSize, sideViews, views } = plan.connections;
    const slot = plan.slots + (side >> 1) * plan.slotSize, sign = signOf(side);
    if (!jacobian) {
      const nodes = views[sideViews[side]].test;
      for (let i = 0; i < nodes.length; i++) {
        const to = plan.residual + (element * size.test + nodes[i]) * m;
        for (let a = 0; a < m; a++) reals[to + a] += sign * reals[slot + a * nodes.length + i];
      }
      return;
    }
    const { byComponents } = jacobian;
    const byNodes = jacobian.byView[sideViews[side]],
      own = jacobian.own + element * jacobian.ownSize;
    const byMesh = faceSize.test * faceSize.geometry, byFlow = faceSize.test * faceSize.trial;
    const meshPart = slot + m * faceSize.test, near = this.slopesBy(side);
    kernels.addScattered(meshPart, m * d, byMesh, byComponents.mesh, byNodes.mesh, own, sign);
    kernels.addScattered(near, m * m, byFlow, byComponents.flow, byNodes.flow, own, sign);
  }

  /** Copies the states at some of an element's nodes, component by component. */
  private loadStates(element: number, nodes: Int32Array, count: number, to: number): void {
    const { reals } = this.arena, { components: m, values, connections: { size } } = this.plan;
    for (let j = 0; j < count; j++) {
      const from = values + (element * size.trial + nodes[j]) * m;
      for (let a = 0; a < m; a++) reals[to + a * count + j] = reals[from + a];
    }
  }

  private loadCoordinates(element: number, nodes: Int32Array, count: number, to: number): void {
    const { reals } = this.arena, { dimension: d, size, elementNodes } = this.plan.connections;
    for (let n = 0; n < count; n++) {
      const from = this.plan.nodes + elementNodes[element * size.geometry + nodes[n]] * d;
      for (let axis = 0; axis < d; axis++) reals[to + axis * count + n] = reals[from + axis];
    }
  }
}

export const FACE_JOB: Job<AssemblyPlan, AssemblyOrder> = {
  name: "faces",
  open(plan, [arena, upwind], thread) {
    const work = new AssemblyWork(plan, arena, upwind, thread);
    return (settings, from, end) => work.integrateFaces(settings, from, end);
  },
};

export const ELEMENT_JOB: Job<AssemblyPlan, null> = {
  name: "elements",
  open(plan, [arena, upwind], thread) {
    const work = new AssemblyWork(plan, arena, upwind, thread);
    return (_, from, end) => work.sumElements(from, end);
  },
};
