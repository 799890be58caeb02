/** Pins the jumps in a two-dimensional problem's boundary data, where the user has not. */
import { stateFunction } from "../dg/boundary_data.ts";
import { listFaces } from "../dg/faces.ts";
import type { Model } from "../dg/model.ts";
import { scaleMesh, unscalePoint } from "../dg/scales.ts";
import { distance } from "../linalg/vector.ts";
import { MeshEditor } from "../mesh/editing/editor.ts";
import { elementNodes, type Mesh, nodePoint } from "../mesh/mesh.ts";
import { withDegree } from "../mesh/with_degree.ts";

/** Each face is searched in this many pieces, for jumps of at least this size in the scaled state. */
const PIECES = 8, LEAST_JUMP = 1e-6;
/** A vertex within this share of its face from a jump is moved there; otherwise one is added. */
const NEAR = 0.3;
/** Places this close are the same. */
const COINCIDENT = 1e-8;
/** Data with more jumps than this are left partly unpinned. */
const MOST_PINS = 64;

/** The places in (0, 1) at which a function jumps, by bisection towards the larger change. */
function findJumps(stateAt: (s: number) => number[]): number[] {
  // The search runs a little past both ends, to find a jump that lies on a vertex.
  const stops = Array.from({ length: PIECES + 1 }, (_, k) => (k / PIECES - 0.5) * (1 + 1e-9) + 0.5);
  return stops.slice(1).flatMap((high, k) => {
    let low = stops[k];
    for (let halving = 0; halving < 60; halving++) {
      const middle = (low + high) / 2, [a, b, c] = [low, middle, high].map(stateAt);
      if (!(distance(a, c) > LEAST_JUMP)) return [];
      if (distance(a, b) > distance(b, c)) high = middle;
      else low = middle;
    }
    return [low];
  });
}

/** The first jump on a straight boundary that has no pin, with the face's vertices. */
function unpinnedJump(
  model: Model,
  mesh: Mesh,
): { ends: number[]; s: number; point: number[] } | undefined {
  const { scales, problem, law } = model;
  const functions = mesh.patches.map(({ name, shape }) =>
    shape.type === "plane" ? stateFunction(law, problem.boundaries[name], 2) : undefined
  );
  for (const { sides: [side], patch } of listFaces(mesh)) {
    const stateAt = functions[patch];
    if (!stateAt) continue;
    const ends = side.vertices.map((k) => elementNodes(mesh, side.element)[k]);
    const [a, b] = ends.map((node) => nodePoint(mesh, node));
    const along = (s: number): number[] => a.map((x, axis) => x + s * (b[axis] - x));
    const jumps = findJumps((s) =>
      stateAt(unscalePoint(scales, along(s))).map((value, k) => value / scales.state[k])
    );
    for (const s of jumps) {
      const point = along(s);
      if (mesh.pins.every((pin) => distance(pin.point, point) > COINCIDENT)) {
        return { ends, s, point };
      }
    }
  }
}

/** The scaled mesh with a held vertex on each jump; and those places. */
export function pinDataJumps(model: Model, given: Mesh): { mesh: Mesh; added: number[][] } {
  let mesh = given;
  const added: number[][] = [];
  while (mesh.dimension === 2 && added.length < MOST_PINS) {
    const jump = unpinnedJump(model, mesh);
    if (!jump) break;
    const { ends, s } = jump, nearest = ends[Math.round(s)], offset = Math.abs(s - Math.round(s));
    const isOnVertex = offset < COINCIDENT,
      point = isOnVertex ? nodePoint(mesh, nearest) : jump.point;
    const editor = new MeshEditor(mesh, () => undefined, () => undefined);
    const created = isOnVertex ? undefined : editor.split(ends, [1 - s, s]);
    if (created !== undefined && offset < NEAR) editor.collapse(nearest, created);
    mesh = { ...editor.finish().mesh, pins: [...mesh.pins, { point }] };
    added.push(point);
  }
  return { mesh, added };
}

/** The problem's own mesh, scaled, at geometric degree q and pinned. */
export function startingMesh(model: Model, q: number): ReturnType<typeof pinDataJumps> {
  return pinDataJumps(model, withDegree(scaleMesh(model.scales, model.problem.mesh), q));
}
