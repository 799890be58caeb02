import assert from "node:assert/strict";
import { assertNear } from "../../../testing/assert_near.ts";
import { plainBox, warped } from "../../../testing/mesh_fixtures.ts";
import { conserved, interpolated } from "../../../testing/synthetic_solution.ts";
import { distance } from "../../linalg/vector.ts";
import { mapPoint } from "../../mesh/geometry.ts";
import { elementCount } from "../../mesh/mesh.ts";
import { seededRandom } from "../../random.ts";
import { Locator } from "./locator.ts";
import { Sampler } from "./sampler.ts";
import { Slice } from "./slice.ts";
import { wallForces } from "./wall_forces.ts";

const law = { type: "burgers" };
const unitBox = (d, cells, q) =>
  plainBox(Array(d).fill(0), Array(d).fill(1), Array(d).fill(cells), q);
const bend = (p) => p.map((x, k) => x + 0.3 * p[(k + 1) % p.length] ** 2);

function findsEveryElement(mesh, tolerance) {
  const random = seededRandom(5), locator = new Locator(mesh);
  for (let trial = 0; trial < 300; trial++) {
    const element = trial % elementCount(mesh);
    const weights = Array.from({ length: mesh.dimension + 1 }, () => 0.01 + random() ** 3);
    const reference = weights.slice(1).map((w) => w / weights.reduce((a, b) => a + b));
    const found = locator.locate(mapPoint(mesh, element, reference));
    assert.equal(found?.element, element);
    assert.ok(distance(found.reference, reference) < tolerance);
  }
}

Deno.test("points are located in curved meshes, whatever the units of each axis", () => {
  for (const d of [1, 2, 3]) {
    for (const q of [1, 2, 3]) {
      const mesh = warped(unitBox(d, 3, q), bend);
      findsEveryElement(mesh, 1e-11);
      findsEveryElement(warped(mesh, (p) => p.map((x, k) => (x + 50) * 1e-7 ** (k - 1))), 1e-10);
    }
  }
});

Deno.test("points are located in elements far thinner than they are curved", () => {
  for (const thickness of [1e-2, 1e-4, 1e-6]) {
    const slivers = warped(
      unitBox(2, 3, 3),
      ([s, n]) => [s + 0.1 * n, (s + 0.1 * n) ** 2 + thickness * n * (1 + n)],
    );
    findsEveryElement(slivers, 1e-6);
  }
});

Deno.test("a point within 1% of an element of the boundary is inside, and no further", () => {
  for (const d of [1, 2, 3]) {
    const mesh = unitBox(d, 4, 2);
    const sampler = new Sampler(interpolated({ law, mesh, degree: 1 }, ([x]) => [3 * x]));
    const at = (x) => sampler.sample([x, 0.4, 0.6].slice(0, d));
    assertNear(at(1.002)[0], 3.006, 1e-12);
    assert.equal(at(1.003), undefined);
    assert.equal(at(NaN), undefined);
    assertNear(sampler.sample(Array(d).fill(-0.001))[0], -0.003, 1e-12);
  }
});

Deno.test("the nozzle's fields are physical, not multiplied by its area", () => {
  const frame = {
    law: { type: "nozzle", gamma: 1.4, area: "2 + x" },
    mesh: unitBox(1, 3, 1),
    degree: 1,
  };
  const sampler = new Sampler(
    interpolated(frame, ([x]) => conserved(1.4, [2], 1).map((u) => u * (2 + x))),
  );
  assert.deepEqual(sampler.fields, ["density", "velocity_x", "pressure", "mach"]);
  assert.ok(distance(sampler.sample([0.45]), [1.4, 2, 1, 2]) < 1e-13);
});

Deno.test("a slice finds a curved face to round-off, twice if it crosses it twice", () => {
  for (const d of [2, 3]) {
    const surface = (y) => 0.5 + (y - 0.25) ** 2;
    const mesh = warped(unitBox(d, 2, 2), ([x, ...rest]) => [x - 0.5 + surface(rest[0]), ...rest]);
    const sampler = new Sampler(
      interpolated({ law, mesh, degree: 0 }, (_, [x, y]) => [x < surface(y) ? 1 : 3]),
    );
    const slice = new Slice(sampler, [0.51, 0, 0.3].slice(0, d), [0.51, 1, 0.4].slice(0, d));
    const jumps = slice.crossings.filter(({ before, after }) => before[0] !== after[0]);
    assert.deepEqual(jumps.map(({ before, after }) => after[0] - before[0]), [2, -2]);
    assertNear(jumps[0].fraction, 0.15, 1e-14);
    assertNear(jumps[1].fraction, 0.35, 1e-14);
  }
});

Deno.test("a slice may run along the boundary, along faces, and out of the mesh", () => {
  for (const d of [2, 3]) {
    const sampler = new Sampler(
      interpolated({ law, mesh: unitBox(d, 4, 2), degree: 1 }, ([x]) => [x]),
    );
    for (const y of [0, 0.5, 1]) {
      const { segments } = new Slice(sampler, [-1, y, 0].slice(0, d), [1, y, 0].slice(0, d));
      const ends = segments.map(({ end }) => end);
      assert.ok(distance([segments[0].start, ...ends], [0.5, 0.625, 0.75, 0.875, 1]) < 1e-14);
    }
  }
});

Deno.test("the forces on all walls sum to the pressure gradient times the volume", () => {
  for (const d of [1, 2, 3]) {
    const mesh = warped(
      unitBox(d, 2, 2),
      ([x, ...rest]) => [x + 0.3 * (rest[0] ?? 0) ** 2, ...rest],
    );
    const gradient = [1, 2, 3].slice(0, d), law = { type: "euler", gamma: 1.4 };
    const pressure = (point) => point.reduce((sum, x, k) => sum + gradient[k] * x, 1);
    const solution = interpolated(
      { law, mesh, degree: 2 },
      (p) => conserved(1, p.map(() => 0), pressure(p)),
    );
    const walls = Object.fromEntries(mesh.patches.map(({ name }) => [name, { type: "wall" }]));
    const forces = wallForces(solution, walls);
    gradient.forEach((g, k) =>
      assertNear(forces.reduce((sum, { force }) => sum + force[k], 0), g, 1e-12)
    );
    assert.equal(wallForces(solution, { ...walls, xmin: { type: "outflow" } }).length, 2 * d - 1);
  }
});
