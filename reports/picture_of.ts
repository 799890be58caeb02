/** Reduces a solution and its replay to the compact `Picture` that a page carries. */
import { withoutSeams } from "../core/dg/sampling/slab_seams.ts";
import { lagrangeBasis } from "../core/element/basis.ts";
import { combine } from "../core/linalg/vector.ts";
import { type Snapshot, snapshots } from "../core/marching/snapshot.ts";
import { boundingBox, elementCoordinates } from "../core/mesh/geometry.ts";
import { elementCount, type Mesh } from "../core/mesh/mesh.ts";
import { boundarySides } from "../core/mesh/topology.ts";
import { primitiveFields } from "../core/physics/laws.ts";
import { type BoundarySpec, coordinateNames, type Solution } from "../core/problem.ts";
import type { Frame, SolveRecord } from "../run/records/record.ts";
import { type PackedFrame, type Picture, toGrid, type Topology } from "./client/picture.ts";
import { firstSight } from "./first_sight.ts";
import { firstView } from "./first_view.ts";
import { counted, fieldName } from "./wording.ts";

/** Steps into which the domain's extent and each variable's range are divided. */
const RESULT_LEVELS = { coordinates: 2 ** 21, values: 2 ** 17 };
const REPLAY_LEVELS = { coordinates: 2 ** 14, values: 2 ** 8 };
/** The greatest ratio of space to time, or of time to space, at which a domain is drawn. */
const SPACE_TIME_ASPECT = 1.5;

/** The slider for time has this many steps, on a line and in the plane. */
const TIME_STEPS = [50, 10];

/** What a frame shows. */
type Shown = Pick<Snapshot, "mesh" | "degree" | "values" | "fields">;

function shown(solution: Solution): Shown {
  const { law, mesh, unsteady } = solution;
  return { ...solution, fields: primitiveFields(law, mesh.dimension, unsteady) };
}

type Scales = Pick<Picture, "min" | "max" | "variables">;

/** Physical fields are not polynomials. A curve can afford the nodes to show that. */
function valueDegree({ mesh, degree }: Shown): number {
  return mesh.dimension === 1 ? degree + 2 : degree;
}

/** For each physical field, its value at every node of every element. */
function nodalFields(solution: Shown): number[][] {
  const { mesh, fields: { names, components, evaluate } } = solution, { dimension } = mesh;
  const state = lagrangeBasis(dimension, solution.degree), size = state.size * components;
  const weights = lagrangeBasis(dimension, valueDegree(solution)).points
    .map((point) => [state.values(point), lagrangeBasis(dimension, mesh.degree).values(point)]);
  const fields = names.map((): number[] => []);
  for (let element = 0; element < elementCount(mesh); element++) {
    const values = solution.values.subarray(element * size, (element + 1) * size);
    const nodes = elementCoordinates(mesh, element);
    for (const [ofState, ofNode] of weights) {
      evaluate(combine(values, ofState, components), combine(nodes, ofNode, dimension))
        .forEach((value, field) => fields[field].push(value));
    }
  }
  return fields;
}

/** The range of the finite values, widened where it is no more than round-off. */
function valueRange(values: number[]): { low: number; high: number } {
  const finite = values.filter(Number.isFinite);
  const low = finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0);
  const high = finite.reduce((a, b) => Math.max(a, b), low);
  const size = Math.max(-low, high);
  if (high - low > 1e-8 * size) return { low, high };
  return { low: low - (size / 10 || 1), high: high + (size / 10 || 1) };
}

function topology(mesh: Mesh): Topology {
  return {
    elements: Array.from(mesh.elements),
    boundary: boundarySides(withoutSeams(mesh)).map((
      { element, face, patch },
    ) => [element, face, patch]),
  };
}

function packFrame(
  name: string,
  solution: Shown,
  { min, max, variables }: Scales,
  levels: typeof RESULT_LEVELS,
): PackedFrame {
  const { mesh } = solution;
  return {
    label: `${name}: p = ${solution.degree}, ${counted(elementCount(mesh), "element")}`,
    geometryDegree: mesh.degree,
    valueDegree: valueDegree(solution),
    topology: topology(mesh),
    coordinates: min.map((low, axis) => {
      const along = mesh.nodes.filter((_, k) => k % mesh.dimension === axis);
      return toGrid(along, low, (max[axis] - low) / levels.coordinates);
    }),
    values: nodalFields(solution).map((values, field) => {
      const { low, high } = variables[field];
      return toGrid(values, low, (high - low) / levels.values);
    }),
  };
}

/** Time has units of its own, so it is drawn to whatever scale gives a readable shape. */
export function axisStretch({ mesh, unsteady }: Solution): number[] {
  const { min, max } = boundingBox(mesh), extents = max.map((high, axis) => high - min[axis]);
  const stretch = extents.map(() => 1);
  if (unsteady) {
    const space = Math.max(...extents.slice(0, -1));
    stretch[mesh.dimension - 1] = space / SPACE_TIME_ASPECT / extents.at(-1)!;
  }
  return stretch;
}

/** The last frame's box, and the range of each field over all. */
function scalesOf(frames: Shown[]): Scales {
  const { mesh, fields: { names } } = frames.at(-1)!, all = frames.map(nodalFields);
  const variables = names
    .map((name, field) => ({
      name: fieldName(name),
      ...valueRange(all.flatMap((own) => own[field])),
    }));
  return { ...boundingBox(mesh), variables };
}

/** A march on its mesh in space, at evenly spaced times. */
export function pictureInTime(
  solution: Solution,
  trackedFaces: SolveRecord["trackedFaces"],
): Picture {
  const d = solution.mesh.dimension - 1, all = snapshots(solution, trackedFaces, TIME_STEPS[d - 1]);
  const scales = scalesOf(all);
  const frames = all.map((snapshot) => ({
    ...packFrame("", snapshot, scales, d === 1 ? RESULT_LEVELS : REPLAY_LEVELS),
    label: `t = ${Number(snapshot.time.toPrecision(5))}`,
    tracked: snapshot.trackedFaces.map(({ element, face, kind }) => ({ element, face, kind })),
  }));
  return {
    ...scales,
    ...firstSight(solution, scales),
    axes: coordinateNames(d, false),
    stretch: scales.min.map(() => 1),
    frames,
    slider: "Time",
    tracked: frames.at(-1)!.tracked,
    trouble: [],
  };
}

/** Every frame of a solve's replay, ending with `solution`. */
export function pictureOf(
  solve: Pick<SolveRecord, "manifest" | "trackedFaces" | "diagnostics" | "frames">,
  solution: Solution,
): Picture {
  const { mesh, unsteady } = solution, scales = scalesOf([shown(solution)]);
  const view = firstView(solution, solve.manifest.boundaries as Record<string, BoundarySpec>);
  const closeUp = ({ coordinates, values }: typeof RESULT_LEVELS): typeof RESULT_LEVELS => (
    { coordinates: coordinates * (view?.magnification ?? 1), values }
  );
  const result = packFrame("Result", shown(solution), scales, closeUp(RESULT_LEVELS));
  const packStep = ({ iteration, solution }: Frame): PackedFrame =>
    packFrame(
      iteration === 0 ? "Start" : `Step ${iteration}`,
      shown(solution),
      scales,
      mesh.dimension === 1 ? RESULT_LEVELS : closeUp(REPLAY_LEVELS),
    );
  const still: Omit<Picture, "frames"> = {
    ...scales,
    ...firstSight(solution, scales),
    view,
    axes: coordinateNames(mesh.dimension, unsteady),
    stretch: axisStretch(solution),
    tracked: solve.trackedFaces.map(({ element, face, kind }) => ({ element, face, kind })),
    trouble: solve.diagnostics.flatMap(({ name, passed, where }) =>
      passed || !where ? [] : [{ name, point: where }]
    ),
  };
  // The last frame of a record is the result itself.
  const steps = (solve.frames ?? []).slice(0, -1).map(packStep);
  return { ...still, frames: [...steps, result] };
}
