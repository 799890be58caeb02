/**
 * The paths of a plane mesh's nodes through one slab. A node on a wave keeps the velocity at which it
 * opened, and gains as much along its normal as makes the moments of the wave's speed right. The others follow harmonically.
 */
import { lagrangeBasis } from "../../element/basis.ts";
import { groupBy } from "../../group_by.ts";
import { BlockSparseMatrix, patternFromCliques } from "../../linalg/block_sparse.ts";
import { SparseLU } from "../../linalg/sparse_lu.ts";
import { addScaled, combine, dot, norm } from "../../linalg/vector.ts";
import { determinantRange } from "../../mesh/geometry.ts";
import { nodePoint } from "../../mesh/mesh.ts";
import type { Gauge } from "../gauge.ts";
import { between, Waves } from "../riemann/waves.ts";
import type { Setting } from "../setting.ts";
import type { FrontDefect } from "../slab/face_terms.ts";
import { frontSpeed } from "../slab/front_split.ts";
import type { SlabFace } from "../slab/slab.ts";
import type { Motion } from "../slab/solve_slab.ts";
import { type SpacePoint, spaceRule } from "../slab/space_rule.ts";
import { timeRule } from "../slab/time_rule.ts";
import { faceValues } from "../survey.ts";
import { advancing, driftAt } from "./curves.ts";
import { boundaryNormals, evenSlides, harmonicExtension, nodesOn } from "./extension.ts";
import type { Plane, PlaneFace } from "./plane.ts";

/** Layers of no thickness are weighed as they are after this share of the slab. */
const MOMENT = 1e-3;
/** A slab is shortened until every cell keeps this share of its least Jacobian, so that it can be mended in time. */
const LEAST_KEPT = 0.4, SHORTENING = 0.7, MAX_SHORTENINGS = 10;

/** A quadrature point on a wave. Its weight includes the face's length. */
interface WavePoint {
  shapes: SpacePoint;
  weight: number;
  place: number[];
  normal: number[];
}

export class PlaneMotion implements Motion {
  readonly velocities: Float64Array;
  /** The nodes on waves, each with its way of advancing and a face of its own. */
  private readonly movers: { node: number; direction: number[]; face: PlaneFace }[] = [];
  /** For each face on a wave: its nodes' places among those, and its quadrature points. */
  private readonly waves = new Map<SlabFace, { movers: number[]; points: WavePoint[] }>();
  /** What `Plane.opening` has become. */
  private readonly carried: Float64Array;
  private readonly moments?: SparseLU;
  private readonly extend?: (velocities: Float64Array) => void;

  constructor(
    private readonly setting: Setting,
    private readonly plane: Plane,
    private readonly gauge: Gauge,
    time: number,
    public duration: number,
  ) {
    const { mesh, faces, opening, isOpen, firstAreas } = plane, { size } = timeRule(setting.degree);
    this.velocities = new Float64Array(size * mesh.nodes.length);
    this.carried = opening.slice();
    const onWaves = faces.filter(({ family }) => family !== undefined);
    if (onWaves.length === 0) return;
    const normals = boundaryNormals(mesh, faces);
    this.findMovers(onWaves, normals);
    if (isOpen) this.renewDrift(onWaves, normals, time);
    this.moments = this.factorMoments();
    const spread = {
      ...mesh,
      nodes: mesh.nodes.map((x, at) => isOpen ? x : x + MOMENT * duration * opening[at]),
    };
    // A cell that has been squeezed is stiffer, so that the others take their turn.
    const weights = firstAreas.map((area, cell) =>
      area && Math.max(1, 2 * area / determinantRange(mesh, cell)[0]) ** 2 || 1
    );
    this.extend = harmonicExtension(
      spread,
      weights,
      new Set(this.movers.map(({ node }) => node)),
      normals,
    );
    const gains = isOpen
      ? this.project(onWaves, this.gains(onWaves, time))
      : new Float64Array(this.movers.length);
    for (let j = 0; j < size; j++) this.advance(j, gains, this.carried);
    for (let k = 0; k < MAX_SHORTENINGS && this.crushesACell(); k++) this.duration *= SHORTENING;
  }

  speedErrors(fronts: FrontDefect[]): { errors: number[]; cells: number[] } {
    const excesses = new Map(fronts.map(({ face, excess }) => [face, excess]));
    const times = fronts.length > 0 ? timeRule(this.setting.degree).points : [],
      faces = [...excesses.keys()];
    const errors = times.flatMap((_, j) => {
      const more = this.project(
        faces,
        (face, q) => excesses.get(face)![j * this.waves.get(face)!.points.length + q],
      );
      return this.movers.map(({ face }, k) => more[k] / this.speedUnit(face));
    });
    return {
      errors,
      cells: times.flatMap(() => this.movers.map(({ face }) => face.sides[0].element)),
    };
  }

  speedUp(changes: Float64Array): void {
    const { movers } = this;
    for (let j = 0; j * movers.length < changes.length; j++) {
      this.advance(
        j,
        Float64Array.from(
          movers,
          ({ face }, k) => changes[j * movers.length + k] * this.speedUnit(face),
        ),
      );
    }
  }

  private crushesACell(): boolean {
    const { plane: { mesh, firstAreas }, duration, velocities } = this;
    const top = { ...mesh, nodes: mesh.nodes.map((x, at) => x + duration * velocities[at]) };
    return firstAreas.some((area, cell) =>
      area > 0 && determinantRange(top, cell)[0] < LEAST_KEPT * determinantRange(mesh, cell)[0]
    );
  }

  private speedUnit({ sides: [inner, outer] }: SlabFace): number {
    return this.gauge.speedUnit(inner.element, outer.element);
  }

  /** Adds speeds along the normals, and any velocities `besides`, at one time point. */
  private advance(j: number, speeds: Float64Array, besides?: Float64Array): void {
    const size = this.plane.mesh.nodes.length, added = new Float64Array(size);
    this.movers.forEach(({ node, direction }, k) =>
      added.set(
        direction.map((part, axis) => part * speeds[k] + (besides?.[2 * node + axis] ?? 0)),
        2 * node,
      )
    );
    this.extend!(added);
    addScaled(this.velocities.subarray(j * size, (j + 1) * size), 1, added);
  }

  private findMovers(faces: PlaneFace[], normals: Map<number, number[] | null>): void {
    const { mesh } = this.plane, { movers } = this, numbers = new Map<number, number>();
    for (const face of faces) {
      const nodes = nodesOn(mesh, face), x = nodes.flatMap((node) => nodePoint(mesh, node));
      const points = spaceRule(1, this.setting.degree, mesh.degree).map((shapes) => {
        const [dx, dy] = combine(x, shapes.geometryGradients, 2), length = norm([dx, dy]);
        const normal = [dy, -dx].map((part) => face.orientation * part / length);
        return {
          shapes,
          weight: shapes.weight * length,
          place: combine(x, shapes.geometry, 2),
          normal,
        };
      });
      const own = nodes.map((node, n) => {
        if (!numbers.has(node)) {
          numbers.set(node, movers.push({ node, direction: [0, 0], face }) - 1);
        }
        const k = numbers.get(node)!;
        // Against a quadratic shape function, the mean of a linear field is its value at the node.
        for (const { shapes, normal } of points) {
          addScaled(movers[k].direction, shapes.weight * shapes.geometry[n], normal);
        }
        return k;
      });
      this.waves.set(face, { movers: own, points });
    }
    for (const mover of movers) {
      const { node, direction } = mover;
      mover.direction = advancing(
        direction.map((part) => part / norm(direction)),
        normals.get(node) ?? undefined,
      );
    }
  }

  /** A closed front with no layer beside it drifts with the flow as that now is, so it may be carried round. */
  private renewDrift(faces: PlaneFace[], boundary: Map<number, unknown>, time: number): void {
    const { setting, plane: { mesh, values, firstAreas } } = this, m = setting.physics.components;
    const isTied = (face: PlaneFace): boolean =>
      !face.front || face.sides.some(({ element }) => firstAreas[element] === 0) ||
      nodesOn(mesh, face).some((node) => boundary.has(node));
    const tied = new Set(faces.filter(isTied).map(({ ray }) => ray));
    const slides = evenSlides(mesh, faces.filter(({ ray }) => !tied.has(ray)));
    for (const { node, direction, face } of this.movers.filter(({ node }) => slides.has(node))) {
      const at = lagrangeBasis(1, mesh.degree).points[nodesOn(mesh, face).indexOf(node)];
      const [inner, outer] = faceValues(setting, face, values)
        .map((own) => combine(own, lagrangeBasis(1, setting.degree).values(at), m));
      const point = [...nodePoint(mesh, node), time];
      const drift = driftAt(setting, point, direction, between(inner, outer, 0.5));
      addScaled(drift, 1 / this.duration, slides.get(node)!);
      this.carried.set(drift, 2 * node);
    }
  }

  /** Of the matrix that takes the movers' speeds to the moments of the normal speed. */
  private factorMoments(): SparseLU {
    const waves = [...this.waves.values()];
    const pattern = patternFromCliques(this.movers.length, waves.map(({ movers }) => movers));
    const matrix = new BlockSparseMatrix(pattern, 1), factors = new SparseLU(pattern, 1, "plain");
    for (const { movers, points } of waves) {
      for (const { shapes: { geometry }, weight, normal } of points) {
        movers.forEach((row, i) =>
          movers.forEach((column, k) => {
            const along = dot(this.movers[column].direction, normal);
            matrix.values[matrix.offset(row, column)] += weight * geometry[i] * geometry[k] * along;
          })
        );
      }
    }
    factors.factor(matrix);
    return factors;
  }

  /** The movers' speeds for a normal speed that is given at the quadrature points of some faces. */
  private project<Face extends SlabFace>(
    faces: Face[],
    speedAt: (face: Face, q: number) => number,
  ): Float64Array {
    const speeds = new Float64Array(this.movers.length);
    for (const face of faces) {
      const { movers, points } = this.waves.get(face)!;
      points.forEach(({ shapes, weight }, q) => {
        const speed = speedAt(face, q);
        movers.forEach((k, n) => speeds[k] += weight * shapes.geometry[n] * speed);
      });
    }
    this.moments!.solve(speeds);
    return speeds;
  }

  /**
   * How much faster the waves now advance than when they opened. A guide takes the mean of that along
   * it, since following it point by point would wrinkle it.
   */
  private gains(faces: PlaneFace[], time: number): (face: PlaneFace, q: number) => number {
    const { plane: { mesh }, carried } = this;
    const atOpening = (face: PlaneFace, q: number): number => {
      const { shapes, normal } = this.waves.get(face)!.points[q];
      const velocities = nodesOn(mesh, face).flatMap((
        node,
      ) => [carried[2 * node], carried[2 * node + 1]]);
      return dot(combine(velocities, shapes.geometry, 2), normal);
    };
    const gains = new Map<number | undefined, number>();
    for (const [ray, own] of groupBy(faces.filter(({ front }) => !front), ({ ray }) => ray)) {
      const gaps = own.flatMap((face) =>
        this.waves.get(face)!.points.map((_, q) =>
          this.waveSpeed(face, q, time) - atOpening(face, q)
        )
      );
      gains.set(ray, gaps.reduce((sum, gap) => sum + gap) / gaps.length);
    }
    return (face, q) =>
      face.front ? this.waveSpeed(face, q, time) - atOpening(face, q) : gains.get(face.ray)!;
  }

  private waveSpeed(face: PlaneFace, q: number, time: number): number {
    const { setting } = this, { shapes, place, normal } = this.waves.get(face)!.points[q];
    const [inner, outer] = faceValues(setting, face, this.plane.values)
      .map((values) => combine(values, shapes.trial, setting.physics.components));
    const waves = new Waves(setting.physics, [...place, time], normal);
    return face.front
      ? frontSpeed(waves, face.front, inner, outer)
      : waves.speedOf(face.family!, between(inner, outer, 0.5));
  }
}
