import { deepEqual, equal } from "node:assert/strict";
import { unitBox } from "../../../testing/mesh_fixtures.ts";
import { faceVertices } from "../../element/basis.ts";
import { elementNodes, type Mesh, nodePoint } from "../../mesh/mesh.ts";
import { faceNeighbours } from "../../mesh/topology.ts";
import type { TrackedFace } from "../../tracking/result.ts";
import { extractDiscontinuities } from "./discontinuities.ts";

/** The interior faces whose vertices all pass a test. */
function facesWhere(
  mesh: Mesh,
  test: (point: number[]) => boolean,
  kind: TrackedFace["kind"] = "shock",
): TrackedFace[] {
  const d = mesh.dimension;
  return [...faceNeighbours(mesh)].flatMap((other, side) => {
    const element = Math.floor(side / (d + 1)), face = side % (d + 1);
    const points = faceVertices(d, face).map((k) =>
      nodePoint(mesh, elementNodes(mesh, element)[k])
    );
    return other > side && points.every(test) ? [{ element, face, kind, strength: 0.5 }] : [];
  });
}

Deno.test("in 1D each tracked face is a point", () => {
  const mesh = unitBox(1, 2, 4);
  const found = extractDiscontinuities({ mesh }, facesWhere(mesh, ([x]) => x < 0.6));
  deepEqual(found.map(({ points }) => points), [[[0.25]], [[0.5]]]);
  deepEqual(found.flatMap(({ freeEdges }) => freeEdges), []);
});

Deno.test("a curve's points are in order, whatever the order of its faces", () => {
  const mesh = unitBox(2, 4, 4), [a, b, c, d] = facesWhere(mesh, ([x, y]) => x + y === 1);
  const [curve, ...others] = extractDiscontinuities({ mesh }, [c, a, d, b]);
  const xs = curve.points.map(([x]) => 16 * x);
  deepEqual(xs[0] === 0 ? xs : xs.reverse(), Array.from({ length: 17 }, (_, k) => k));
  deepEqual([others, curve.freeEdges, curve.strength], [[], [], 0.5]);
});

Deno.test("curves end at junctions and where their kind changes", () => {
  const mesh = unitBox(2, 1, 4);
  const found = extractDiscontinuities({ mesh }, [
    ...facesWhere(mesh, ([x, y]) => x === 0.5 && y <= 0.75),
    ...facesWhere(mesh, ([x, y]) => x === 0.5 && y >= 0.75, "contact"),
    ...facesWhere(mesh, ([x, y]) => y === 0.5 && x >= 0.5 && x <= 0.75),
  ]);
  deepEqual(
    found.map(({ kind, faces }) => `${kind} ${faces.length}`).sort(),
    ["contact 1", "shock 1", "shock 1", "shock 2"],
  );
  deepEqual(found.flatMap(({ freeEdges }) => freeEdges), [[[0.75, 0.5]]]);
});

Deno.test("a closed curve comes back to its first point", () => {
  const mesh = unitBox(2, 2, 3);
  const corners = ["1,1", "2,1", "1,2"];
  const faces = facesWhere(mesh, (point) => corners.includes(point.map((x) => 3 * x).join()));
  const [{ points }] = extractDiscontinuities({ mesh }, faces);
  deepEqual([points.length, new Set(points.map(String)).size, points[0]], [7, 6, points[6]]);
});

Deno.test("a surface has free edges only round its holes", () => {
  const mesh = unitBox(3, 2, 4);
  const sheet = facesWhere(mesh, ([x]) => x === 0.5),
    second = facesWhere(mesh, ([x]) => x === 0.25);
  const whole = extractDiscontinuities({ mesh }, [...sheet, ...second]);
  deepEqual(whole.map((s) => [s.faces.length, s.points.length, s.freeEdges.length]), [
    [32, 81, 0],
    [32, 81, 0],
  ]);
  const [hole] = facesWhere(mesh, ([x, y, z]) => x === 0.5 && y % 1 > 0 && z % 1 > 0);
  const holed = sheet.filter(({ element, face }) => element !== hole.element || face !== hole.face);
  equal(extractDiscontinuities({ mesh }, holed)[0].freeEdges.length, 3);
});
