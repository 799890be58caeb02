/** The mesh of a march in the plane. It is fitted and opened at the start, and adapted between slabs. */
import { elementCentre } from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { madePhysical } from "../cell_values.ts";
import type { Gauge } from "../gauge.ts";
import type { Mesher } from "../mesher.ts";
import type { Setting } from "../setting.ts";
import { type Base, meshAt, type Slab, valuesAt } from "../slab/slab.ts";
import type { Motion } from "../slab/solve_slab.ts";
import { adaptPlane, withCellsCut } from "./adapt.ts";
import { initialPlane } from "./initial_plane.ts";
import { letGoOfSqueezers, withoutWaves } from "./let_go.ts";
import { finenessOf, type Plane, spacingOf } from "./plane.ts";
import { PlaneMotion } from "./plane_motion.ts";

/** The most rounds of `adaptPlane` between two slabs. */
const ROUNDS = 4;

export class PlaneMesher implements Mesher<Plane> {
  readonly spacing: number;

  constructor(private readonly setting: Setting) {
    this.spacing = spacingOf(setting);
  }

  initial(): Plane {
    return initialPlane(this.setting);
  }

  prepare(given: Plane, time: number): Plane {
    const { setting } = this;
    let plane = given;
    for (let round = 0; given.isOpen && round < ROUNDS; round++) {
      const adapted = adaptPlane(setting, plane, time);
      if (adapted === plane) break;
      plane = adapted;
    }
    const values = plane.values.slice(), size = values.length / plane.firstAreas.length;
    for (let at = 0; at < values.length; at += size) {
      values.set(madePhysical(setting, values.subarray(at, at + size)), at);
    }
    return letGoOfSqueezers(setting, { ...plane, values }, time);
  }

  base({ mesh, faces, values }: Plane, time: number): Base {
    return { time, mesh, faces, degree: this.setting.degree, values };
  }

  plan(plane: Plane, { time }: Base, gauge: Gauge, duration: number): Motion {
    return new PlaneMotion(this.setting, plane, gauge, time, duration);
  }

  /** A slab is dear in the plane, so it is tried again only for cells that are far too coarse. */
  refine(plane: Plane, halvings: number[]): Plane | undefined {
    const coarse = [...halvings.keys()].filter((cell) => halvings[cell] > 1);
    const cut = withCellsCut(this.setting, plane, coarse);
    return cut === plane ? undefined : cut;
  }

  release(plane: Plane, cell: number, time: number): Plane | undefined {
    const { mesh, faces, isOpen, lost } = plane;
    if (faces.every(({ family }) => family === undefined)) return undefined;
    if (!isOpen) return this.prepare(initialPlane(this.setting, false), time);
    const here = faces.some(({ front }) => front)
      ? [...elementCentre(mesh, cell), time]
      : undefined;
    return { ...withoutWaves(plane, cell, () => true), lost: lost ?? here };
  }

  lostJump({ lost }: Plane): number[] | undefined {
    return lost;
  }

  atTop(plane: Plane, slab: Slab): Plane {
    return { ...plane, mesh: meshAt(slab, 1), values: valuesAt(slab, 1), isOpen: true };
  }

  fineness(mesh: Mesh): number[] {
    return finenessOf(this.setting, mesh);
  }
}
