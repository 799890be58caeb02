/** A circular cone in three dimensions, along a stream in +x, against Taylor and Maccoll's flow. */
import { barycentric, pointOnFace } from "../../core/element/basis.ts";
import { InputError } from "../../core/input_error.ts";
import { largest, norm, smallest } from "../../core/linalg/vector.ts";
import { mapPoint } from "../../core/mesh/geometry.ts";
import { type Mesh, nodePoint } from "../../core/mesh/mesh.ts";
import { subtract } from "../../core/mesh/points.ts";
import { boundarySides, type Side, sideVertices } from "../../core/mesh/topology.ts";
import { freeStreamOf } from "../bindings/free_stream.ts";
import { conicalFlow } from "../exact/cone.ts";
import { soundSpeed } from "../exact/gas.ts";
import { innerLattice } from "./errors.ts";
import { sliceAlong } from "./lines.ts";
import { type Measurement, near, relativelyNear } from "./measurement.ts";
import { ifTracked, Profile } from "./profile.ts";
import { fieldIndex, required, type Subject } from "./subject.ts";

const DEGREE = Math.PI / 180;
/** A wall is a cone if its vertices are all seen from its tip at one angle, to within this. */
const CONICAL = 0.01 * DEGREE;
/** Each probe of the shock runs from the wall to this many times the shock's exact radius. */
const PROBE_REACH = 1.4;

function wallSides(mesh: Mesh, boundary: string): Side[] {
  return boundarySides(mesh).filter(({ patch }) => mesh.patches[patch].name === boundary);
}

function angleFrom(tip: number[], point: number[]): number {
  const [along, ...across] = subtract(point, tip);
  return Math.atan2(norm(across), along);
}

function coneOf(mesh: Mesh, boundary: string): { tip: number[]; halfAngle: number } {
  const [tip, ...others] = [
    ...new Set(wallSides(mesh, boundary).flatMap((s) => sideVertices(mesh, s))),
  ]
    .map((node) => nodePoint(mesh, node)).sort((a, b) => a[0] - b[0]);
  const angles = others.map((point) => angleFrom(tip, point));
  const widest = largest(angles), isCone = widest - smallest(angles) <= CONICAL;
  if (mesh.dimension === 3 && tip && isCone && widest < Math.PI / 2 - CONICAL) {
    return { tip, halfAngle: angles.at(-1)! };
  }
  throw new InputError(
    `it needs "${boundary}" to be a circular cone in space, with its axis along x`,
  );
}

/** The worst pressure on the wall and the worst angle of the shock, for x beyond `beyond`. */
export function coneInSpace(
  subject: Subject,
  spec: { boundary: string; beyond: number; relative: number; within: number },
): Measurement[] {
  const { problem, sampler } = subject, { mesh } = sampler.solution;
  const { tip, halfAngle } = coneOf(problem.mesh, spec.boundary), gas = freeStreamOf(problem);
  const flow = conicalFlow(norm(gas.velocity) / soundSpeed(gas, gas.gamma), halfAngle, gas.gamma);
  const field = fieldIndex(subject, "pressure");
  const onWall = (degree: number, margin: number) =>
    wallSides(mesh, spec.boundary).flatMap(({ element, face }) =>
      innerLattice(2, degree, margin).map((place) => {
        const reference = pointOnFace(3, face, barycentric(place));
        return { element, reference, point: mapPoint(mesh, element, reference) };
      })
    ).filter(({ point }) => point[0] > spec.beyond);
  const farthest = (values: number[], exact: number): number =>
    required(
      values.sort((a, b) => Math.abs(b - exact) - Math.abs(a - exact))[0],
      `some of the cone to lie beyond x = ${spec.beyond}`,
    );

  const pressureAt = (ray: number): number => gas.pressure * flow.at(ray).pressureRatio;
  const pressure = pressureAt(halfAngle), shocked = pressureAt(flow.shockAngle);
  const pressures = onWall(6, 1e-6).map((at) => sampler.fieldsAt(at)[field]);
  const stretch = PROBE_REACH * Math.tan(flow.shockAngle) / Math.tan(halfAngle);
  const shocks = onWall(2, 0.2).map(({ point: from }) => {
    const to = from.map((x, axis) => axis === 0 ? x : tip[axis] + stretch * (x - tip[axis]));
    const profile = new Profile(sliceAlong(subject, { from, to }), (fields) => fields[field]);
    const face = profile.strongest();
    if (!face) return { angle: 0, share: 0 };
    // The exact pressure goes on rising behind the shock. That is no smearing.
    const behind = angleFrom(tip, profile.slice.pointAt(profile.window(face)[0]));
    const share = profile.share(face, undefined, shocked - pressureAt(behind));
    return {
      angle: angleFrom(tip, face.point) / DEGREE,
      share: Math.min(share, profile.jump(face) / (gas.pressure - shocked)),
    };
  });
  const exact = flow.shockAngle / DEGREE, angle = farthest(shocks.map((s) => s.angle), exact);
  return [
    relativelyNear(
      "worst pressure on the cone",
      farthest(pressures, pressure),
      pressure,
      spec.relative,
    ),
    ifTracked(
      near("worst angle of the shock, in degrees", angle, exact, spec.within),
      smallest(shocks.map(({ share }) => share)),
    ),
  ];
}
