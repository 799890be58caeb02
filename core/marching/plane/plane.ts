/** The flow in the plane at one time. */
import { listFaces } from "../../dg/faces.ts";
import { lagrangeBasis } from "../../element/basis.ts";
import { elementMeasure } from "../../mesh/geometry.ts";
import { elementCount, elementNodes, type Mesh } from "../../mesh/mesh.ts";
import { simplexKey } from "../../mesh/topology.ts";
import type { Setting } from "../setting.ts";
import type { SlabFace } from "../slab/slab.ts";
import type { WaveEdge } from "./open_layers.ts";
import { meshOf, type Sketch } from "./sketch.ts";

export interface PlaneFace extends SlabFace {
  /** It travels with the waves of this family, as a front or as a guide to the mesh. */
  family?: number;
  /** The faces of one such curve share this number. */
  ray?: number;
}

export interface Plane {
  mesh: Mesh;
  faces: PlaneFace[];
  values: Float64Array;
  /** The area against which each cell's squeezing is judged: that at the start. It is 0 in a layer. */
  firstAreas: number[];
  /** The vertices that a cut has added, or a layer has left behind. They are removed where the flow is calm. */
  spare?: number[];
  /** The place and time at which a jump was first left to be captured. */
  lost?: number[];
  /** The velocities at which the layers open, at [node * 2 + axis], and whether they have. */
  opening: Float64Array;
  isOpen: boolean;
}

/** The mean width of the user's cells. */
export function spacingOf({ measure, space }: Setting): number {
  return Math.sqrt(2 * measure / elementCount(space));
}

/** See `Mesher.fineness`. */
export function finenessOf(setting: Setting, mesh: Mesh): number[] {
  const spacing = spacingOf(setting);
  return Array.from(
    { length: elementCount(mesh) },
    (_, cell) => Math.sqrt(2 * Math.max(0, elementMeasure(mesh, cell))) / spacing,
  );
}

/** The faces, with the slow side of each wave for its inner one. */
function facesOf(mesh: Mesh, sources: number[], waveEdges: WaveEdge[]): PlaneFace[] {
  const byKey = new Map(waveEdges.map((edge) => [simplexKey(edge.ends), edge]));
  return listFaces(mesh).map((face) => {
    const [{ element, vertices }, other] = face.sides;
    const edge = byKey.get(
      simplexKey(vertices.map((k) => sources[elementNodes(mesh, element)[k]])),
    );
    if (!edge) return face;
    const turned = edge.inner !== element &&
      {
        sides: face.sides.toReversed(),
        local: 3 - other.vertices[0] - other.vertices[1],
        orientation: -face.orientation,
      };
    return {
      ...face,
      ...turned,
      family: edge.family,
      ray: edge.ray,
      ...edge.front && { front: edge.front },
    };
  });
}

/** All of a plane that follows from its mesh. `velocities` and `spare` go by the sketch's points. */
export function planeOf(
  sketch: Sketch,
  waveEdges: WaveEdge[],
  velocities: Map<number, number[]>,
  spare: Set<number>,
): Pick<Plane, "mesh" | "faces" | "opening" | "spare"> {
  const { mesh, sources } = meshOf(sketch);
  return {
    mesh,
    faces: facesOf(mesh, sources, waveEdges),
    opening: Float64Array.from(sources.flatMap((point) => velocities.get(point) ?? [0, 0])),
    spare: [...sources.keys()].filter((node) => spare.has(sources[node])),
  };
}

/** A plane that has no waves, and whose values are all zero. */
export function emptyPlane({ degree, physics }: Setting, sketch: Sketch): Plane {
  const parts = planeOf(sketch, [], new Map(), new Set()), { triangles } = sketch;
  return {
    ...parts,
    values: new Float64Array(triangles.length * lagrangeBasis(2, degree).size * physics.components),
    firstAreas: triangles.map((_, cell) => elementMeasure(parts.mesh, cell)),
    isOpen: false,
  };
}
