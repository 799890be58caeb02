import assert from "node:assert/strict";
import { assertNear } from "../../../testing/assert_near.ts";
import { assertValidMesh } from "../../../testing/assert_valid_mesh.ts";
import { Model } from "../../dg/model.ts";
import { polygonMesh } from "../../mesh/generators/polygon.ts";
import { elementCentre, elementMeasure } from "../../mesh/geometry.ts";
import { elementCount, elementNodes, nodePoint } from "../../mesh/mesh.ts";
import { emphasisOf } from "../emphasis.ts";
import { startIterate } from "../iterate.ts";
import { fanCorners } from "./corner_fans.ts";

/** A duct with this floor, whose gas moves at Mach 2 where `isFast`, and otherwise at Mach 0.5. */
function duct(floor, isFast) {
  const mesh = polygonMesh({
    points: [...floor, [3, 1], [0, 1]],
    edges: [...floor.slice(1).map(() => "wall"), "out", "wall", "in"],
    size: 0.2,
  });
  const model = new Model({
    law: { type: "euler", gamma: 1.4 },
    unsteady: false,
    mesh,
    boundaries: {
      wall: { type: "wall" },
      in: { type: "stream", mach: 2 },
      out: { type: "outflow" },
    },
    degree: { solution: 1, geometry: 1 },
  }, { scaling: "none", fluxSharpness: 10, kernels: "plain" });
  const values = Array.from({ length: elementCount(mesh) }, (_, element) => {
    const speed = isFast(elementCentre(mesh, element)) ? 2 : 0.5;
    return [1.4, 1.4 * speed, 0, 2.5 + 0.7 * speed ** 2];
  });
  return {
    model,
    given: startIterate({ mesh, degree: 0, values: Float64Array.from(values.flat()) }),
  };
}

/** The directions, in degrees and in order, of the edges that leave a point. */
function raysFrom({ mesh, memory }, [x, y]) {
  const rays = memory.flatMap((_, element) => {
    const points = [...elementNodes(mesh, element)].map((node) => nodePoint(mesh, node));
    const others = points.filter(([a, b]) => a !== x || b !== y);
    return others.length === 3
      ? []
      : others.map(([a, b]) => Math.atan2(b - y, a - x) * 180 / Math.PI);
  });
  return [...new Set(rays.map((angle) => angle < -45 ? angle + 360 : angle))].sort((a, b) => a - b);
}

const STEP = [[0, 0], [1, 0], [1, 0.4], [3, 0.4]];
const widest = (rays) => Math.max(...rays.slice(1).map((angle, k) => angle - rays[k]));

Deno.test("a step's corner gets a fan on the side to which the gas turns", () => {
  const onTop = ([, y]) => y > 0.4;
  for (const [isFast, from, to] of [[onTop, 0, 180], [(at) => !onTop(at), 90, 270]]) {
    const { model, given } = duct(STEP, isFast), { iterate } = fanCorners(model, given);
    assertValidMesh(iterate.mesh);
    const areas = iterate.memory.map((_, element) => elementMeasure(iterate.mesh, element));
    assertNear(areas.reduce((sum, area) => sum + area), 3 - 2 * 0.4, 1e-12);
    assert.deepEqual(iterate.corners, [[1, 0.4]]);
    const rays = raysFrom(iterate, [1, 0.4]);
    assert.ok(widest(rays.filter((angle) => angle >= from && angle <= to)) < 20.1, `${rays}`);
    assert.ok(widest(rays) > 25, `${rays}`);
  }
});

Deno.test("R then counts more at that corner alone, and the diagnostics as before", () => {
  const { model, given } = duct(STEP, ([, y]) => y > 0.4), { iterate } = fanCorners(model, given);
  assert.equal(emphasisOf(model, given), undefined);
  const { errors, flaws } = emphasisOf(model, iterate);
  assert.ok(flaws.every((factor) => factor === 1) && Math.max(...errors) > 2);
  errors.forEach((factor, element) => {
    const [x, y] = elementCentre(iterate.mesh, element);
    assert.equal(factor > 1, Math.hypot(x - 1, y - 0.4) < 0.1);
  });
});

Deno.test("a gentle shoulder and a notch get no fan", () => {
  const { model, given } = duct([[0, 0], [1, 0], [2, 0.4], [3, 0.4]], ([x]) => x > 2);
  assert.equal(fanCorners(model, given).iterate, given);
});
