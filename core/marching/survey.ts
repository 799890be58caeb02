/** What the faces of a slab carry at one time. */
import { faceUnknowns } from "../dg/faces.ts";
import { lagrangeBasis } from "../element/basis.ts";
import { combine, largest, norm } from "../linalg/vector.ts";
import { nodesPerElement } from "../mesh/mesh.ts";
import type { Gauge } from "./gauge.ts";
import type { Setting } from "./setting.ts";
import { MovingPoint } from "./slab/moving_point.ts";
import { type Base, type Slab, type SlabFace, valuesAt } from "./slab/slab.ts";
import { spaceRule } from "./slab/space_rule.ts";
import { timeRule } from "./slab/time_rule.ts";

/** Smaller relative jumps are not looked into. */
const NEGLIGIBLE = 1e-3;

/** The largest values along a face, relative to the local state and the contrast of the data. */
export interface FaceFinding {
  face: SlabFace;
  point: number[];
  strength: number;
  /** The jump in the flux through the moving face, which is zero on a tracked one. */
  defect: number;
  /** The strength of a jump that breaks the entropy condition. */
  expansion: number;
}

/** Each side's nodal values on a face, from those of all cells. */
export function faceValues(
  { physics: { components: m, dimension }, degree }: Setting,
  face: SlabFace,
  values: Float64Array,
): Float64Array[] {
  const size = lagrangeBasis(dimension, degree).size * m;
  return face.sides.map((side) =>
    Float64Array.from(faceUnknowns(side, degree, m), (at) => values[side.element * size + at])
  );
}

/** The largest relative jump at the nodes of a face between two cells. */
export function faceJump(
  setting: Setting,
  face: SlabFace,
  values: Float64Array,
  gauge: Gauge,
): number {
  const [inner, outer] = faceValues(setting, face, values), m = setting.physics.components;
  const [a, b] = face.sides.map(({ element }) => gauge.sizes[element]);
  return largest(
    inner.map((value, at) => Math.abs(outer[at] - value) / Math.max(a[at % m], b[at % m])),
  );
}

/** At the slab's last Gauss point in time, where even a cell that ends in it has a size. */
export function surveyFaces(setting: Setting, base: Base, slab: Slab, gauge: Gauge): FaceFinding[] {
  const { physics, degree, contrast } = setting, { components: m, dimension: d } = physics;
  const { mesh } = base, values = valuesAt(slab, timeRule(degree).points[degree]);
  const at = new MovingPoint(base),
    normal = new Float64Array(d + 1),
    perCell = nodesPerElement(mesh);
  at.setPaths(slab);
  return base.faces.filter(({ sides }) => sides.length === 2).flatMap((face) => {
    const strength = faceJump(setting, face, values, gauge), [side] = face.sides;
    if (strength < NEGLIGIBLE && !face.front) return [];
    const nodes = faceUnknowns(side, mesh.degree, 1)
      .map((node) => mesh.elements[side.element * perCell + node]);
    const [a, b] = face.sides.map(({ element }) => gauge.sizes[element]);
    const pace = largest(face.sides.map(({ element }) => gauge.paces[element])) || physics.speed;
    const sides = faceValues(setting, face, values), found = { defect: 0, expansion: 0 };
    for (const point of spaceRule(d - 1, degree, mesh.degree)) {
      at.moveTo(degree, point, d - 1, nodes, 0);
      at.normal(face.orientation, normal);
      const length = norm(normal.subarray(0, d)), unit = normal.map((part) => part / length);
      const states = sides.map((own) => combine(own, point.trial, m));
      const [inner, outer] = states.map((state) =>
        physics.fluxAlong(state, at.point, unit).flux.map((flux, k) => flux + unit[d] * state[k])
      );
      const defects = inner.map((flux, k) => Math.abs(outer[k] - flux) / Math.max(a[k], b[k]));
      const [compression] = physics.compression.at(...states, at.point, unit);
      // Where the waves all but stand still, the face's own speed is the one that carries flux.
      found.defect = Math.max(found.defect, largest(defects) / Math.max(pace, Math.abs(unit[d])));
      found.expansion = Math.max(found.expansion, Math.min(strength, -compression / contrast));
    }
    return [{ face, point: [...at.point], strength, ...found }];
  });
}
