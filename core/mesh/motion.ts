/**
 * The boundary parametrisation φ: where each node may move. A node keeps to the null space of the
 * normals of the patches it lies on (Huang & Zahr, section 3.2, in the form of their remark 3).
 * On a curved patch that is the tangent space, and the moved node is put back on the true shape.
 */
import { addScaled, dot, norm } from "../linalg/vector.ts";
import { boundingBox } from "./geometry.ts";
import { type Mesh, nodePoint, type Patch, type Pin } from "./mesh.ts";
import { type NodePatch, nodePatches, snapToCurvedPatches } from "./patch_nodes.ts";
import { footOn, isCurved, leastAngle } from "./shape.ts";

/** How near a node must be to a pin to be on it. */
export function pinTolerance(mesh: Mesh): number {
  const { min, max } = boundingBox(mesh);
  return 1e-10 * norm(max.map((x, axis) => x - min[axis]));
}

export function liesOnPin(point: readonly number[], pin: Pin, tolerance: number): boolean {
  const offset = point.map((x, axis) => x - pin.point[axis]);
  if (pin.direction) addScaled(offset, -dot(offset, pin.direction), pin.direction);
  return norm(offset) <= tolerance;
}

export function holdsNodes(patch: Patch): boolean {
  return patch.fixed === true || patch.shape.type === "faceted";
}

/** The projector onto a node's free directions, row-major. */
function freeProjector(point: number[], patches: NodePatch[], pins: Pin[]): Float64Array {
  const d = point.length, projector = new Float64Array(d * d);
  if (patches.some(holdsNodes) || pins.length > 1 || pins.some((pin) => !pin.direction)) {
    return projector;
  }
  const line = pins[0]?.direction;
  for (let i = 0; i < d; i++) {
    for (let j = 0; j < d; j++) projector[i * d + j] = line ? line[i] * line[j] : Number(i === j);
  }
  // Where two patches are tangent, the way along their meeting place is unknown, so it is held.
  const parallel = Math.max(...patches.map(({ shape }) => leastAngle(shape)));
  for (const patch of patches) {
    const { normal } = footOn(patch, point);
    const blocked = normal.map((_, i) => dot(normal, projector.subarray(i * d, (i + 1) * d)));
    const length = norm(blocked);
    if (length < parallel) {
      if (line) continue;
      return projector.fill(0);
    }
    for (let i = 0; i < d; i++) {
      for (let j = 0; j < d; j++) projector[i * d + j] -= blocked[i] * blocked[j] / length ** 2;
    }
  }
  return projector.map((entry) => Math.abs(entry) < 1e-14 ? 0 : entry);
}

/** Applies a d × d projector to the d numbers that start at `first`, `stride` apart. */
export function projectStrided(
  values: Float64Array,
  first: number,
  stride: number,
  projector: Float64Array,
  d: number,
): void {
  const x = values[first], y = d > 1 ? values[first + stride] : 0;
  const z = d > 2 ? values[first + 2 * stride] : 0;
  for (let i = 0; i < d; i++) {
    let sum = 0;
    sum += projector[i * d] * x;
    if (d > 1) sum += projector[i * d + 1] * y;
    if (d > 2) sum += projector[i * d + 2] * z;
    values[first + i * stride] = sum;
  }
}

export class Motion {
  /** The projector of each node that is not free in every direction. */
  readonly projectors: Map<number, Float64Array> = new Map();
  private readonly patches: NodePatch[][];

  constructor(private readonly mesh: Mesh) {
    this.patches = nodePatches(mesh);
    const tolerance = pinTolerance(mesh), onPlanes: Float64Array[] = [];
    this.patches.forEach((patches, node) => {
      if (patches.length + mesh.pins.length === 0) return;
      const point = nodePoint(mesh, node);
      const pins = mesh.pins.filter((pin) => liesOnPin(point, pin, tolerance));
      if (patches.length + pins.length === 0) return;
      // The nodes within one plane all slide alike.
      const isWithinPlane = pins.length === 0 && patches.length === 1 &&
        patches[0].shape.type === "plane";
      this.projectors.set(
        node,
        isWithinPlane
          ? onPlanes[patches[0].patch] ??= freeProjector(point, patches, pins)
          : freeProjector(point, patches, pins),
      );
    });
  }

  /** Whether it is also the motion of another mesh, as it is between flat walls with no pins. */
  serves({ elements, patches, pins }: Mesh): boolean {
    return elements === this.mesh.elements && patches === this.mesh.patches && pins.length === 0 &&
      !patches.some(({ shape }) => isCurved(shape));
  }

  /** Removes the forbidden part of a displacement, in place. */
  project(displacement: Float64Array): void {
    const d = this.mesh.dimension;
    this.projectors.forEach((projector, node) =>
      projectStrided(displacement, node * d, 1, projector, d)
    );
  }

  /** The same for a displacement of just these nodes, in their order. */
  projectListed(displacement: Float64Array, nodes: Int32Array): void {
    const d = this.mesh.dimension;
    for (let k = 0; k < nodes.length; k++) {
      const projector = this.projectors.get(nodes[k]);
      if (projector) projectStrided(displacement, k * d, 1, projector, d);
    }
  }

  /** A mesh of this topology after a multiple of a projected displacement. */
  move(from: Mesh, factor: number, displacement: Float64Array): Mesh {
    const moved = { ...from, nodes: from.nodes.slice() };
    addScaled(moved.nodes, factor, displacement);
    snapToCurvedPatches(moved, this.patches);
    return moved;
  }
}
