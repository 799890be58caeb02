import assert from "node:assert/strict";
import { assertNear } from "../../../testing/assert_near.ts";
import { marched, meanGap, tubeProblem } from "../../../testing/marching_fixtures.ts";
import { decodeJson, encodeJson } from "../../../run/records/record_json.ts";
import { eulerRiemann } from "../../../verify/exact/euler_riemann.ts";
import { Marcher } from "../marcher.ts";

const gas = (density, velocity, pressure) => ({ density, velocity, pressure });
const SOD = eulerRiemann(gas(1, 0, 1), gas(0.125, 0, 0.1), 1.4);
const reading = ({ diagnostics }, wanted) => diagnostics.find(({ name }) => name === wanted);

const SQUARE = { type: "box", min: [0, 0], max: [1, 1], cells: [3, 3] };
const around = (condition) => ({
  xmin: condition,
  xmax: condition,
  ymin: condition,
  ymax: condition,
});

Deno.test("a straight jump opens into Sod's waves", () => {
  const result = marched({
    mesh: SQUARE,
    initial: { density: "x < 0.43 ? 1 : 0.125", velocity: [0, 0], pressure: "x < 0.43 ? 1 : 0.1" },
    boundaries: around({ type: "wall" }),
    degree: { solution: 1 },
  });
  assert.equal(result.status, "converged");
  for (const t of [0.09, 0.2]) {
    assert.ok(meanGap((x) => result.at(x, 0.37, t), (x) => SOD.at((x - 0.43) / t).density) < 1e-3);
  }
});

Deno.test("a disc is carried along, and a square is not called converged", () => {
  const carried = (inside) =>
    marched({
      law: { type: "advection", velocity: [1, 0.5] },
      mesh: { ...SQUARE, cells: [5, 5] },
      initial: { u: `${inside} ? 1 : 0` },
      time: { end: 0.15 },
      boundaries: around({ type: "state", u: 0 }),
      degree: { solution: 1 },
    });
  const disc = carried("(x - 0.4)^2 + (y - 0.45)^2 < 0.0625");
  assert.equal(disc.status, "converged");
  for (const angle of [0.3, 2, 4]) {
    const at = (radius) =>
      disc.at(0.55 + radius * Math.cos(angle), 0.525 + radius * Math.sin(angle), 0.15);
    assertNear(at(0.248), 1, 0.01);
    assertNear(at(0.252), 0, 0.01);
  }
  const square = carried("max(abs(x - 0.43), abs(y - 0.47)) < 0.21");
  assert.deepEqual([square.status, reading(square, "lost jump").passed], ["untracked", false]);
});

const scalar = (law, u, end, condition, more = {}) => ({
  law,
  mesh: SQUARE,
  initial: { u },
  time: { end },
  boundaries: around(condition),
  degree: { solution: 1 },
  ...more,
});
const ADVECTION = { type: "advection", velocity: [1, 0.5] }, EMPTY = { type: "state", u: 0 };

Deno.test("a disc far smaller than a triangle is tracked, and a peak as narrow is not overlooked", () => {
  const squared = "(x - 0.45)^2 + (y - 0.4)^2";
  const disc = marched(scalar(ADVECTION, `${squared} < 0.0004 ? 1 : 0`, 0.04, EMPTY));
  assert.equal(disc.status, "converged");
  assertNear(disc.at(0.49 + 0.0195, 0.42, 0.04), 1, 0.01);
  assertNear(disc.at(0.49 + 0.0205, 0.42, 0.04), 0, 0.01);
  const peak = marched(scalar(ADVECTION, `exp(-20000*(${squared}))`, 0.04, EMPTY));
  assert.deepEqual([peak.status, reading(peak, "lost jump").passed], ["untracked", false]);
});

Deno.test("an oblique shock slides along the boundary", () => {
  const u = "x + 0.5*y < 0.6 + 0.9*t ? 1 : 0.2";
  const result = marched(scalar({ type: "burgers" }, u, 0.35, { type: "state", u }));
  assert.equal(result.status, "converged");
  assertNear(result.at(0.515 - 1e-6, 0.8, 0.35), 1, 1e-6);
  assertNear(result.at(0.515 + 1e-6, 0.8, 0.35), 0.2, 1e-6);
});

Deno.test("a disc keeps its front through a third of a turn", () => {
  const law = { type: "advection", velocity: ["0.5 - y", "x - 0.5"] }, end = 2;
  const result = marched(scalar(law, "(x - 0.65)^2 + (y - 0.5)^2 < 0.04 ? 1 : 0", end, EMPTY));
  assert.equal(result.status, "converged");
  const [x, y] = [0.5 + 0.15 * Math.cos(end), 0.5 + 0.15 * Math.sin(end)];
  for (const angle of [0.3, 2, 4]) {
    const at = (radius) =>
      result.at(x + radius * Math.cos(angle), y + radius * Math.sin(angle), end);
    assertNear(at(0.198), 1, 0.01);
    assertNear(at(0.202), 0, 0.01);
  }
});

Deno.test("a front that leaves by an outflow is not lost, but one that reaches any other boundary is", () => {
  const reaching = (xmax) =>
    marched(
      scalar({ type: "advection", velocity: [1, 0] }, "x < 0.8 ? 1 : 0", 0.3, { type: "outflow" }, {
        boundaries: { ...around({ type: "outflow" }), xmax },
      }),
    );
  const left = reaching({ type: "outflow" });
  assert.equal(left.status, "converged");
  assertNear(left.at(0.99, 0.5, 0.3), 1, 0.01);
  assertNear(reading(reaching(EMPTY), "lost jump").where[2], 0.2, 0.01);
});

Deno.test("triangles are added for a passing wave and then removed, conserving, and resuming to the bit", () => {
  const u = "exp(-60*(x - t - 0.5)^2)", law = { type: "advection", velocity: [1, 0] };
  const problem = tubeProblem(scalar(law, u, 1.2, { type: "state", u }));
  const marcher = new Marcher(problem);
  for (let k = 0; k < 3; k++) marcher.advance();
  const checkpoint = decodeJson(encodeJson(marcher.checkpoint()), "checkpoint");
  const [whole, resumed] = [marcher, new Marcher(problem, {}, { checkpoint })].map((each) => {
    while (!each.finished) each.advance();
    return each.result();
  });
  const triangles = whole.history.map(({ elements }) => elements / 3);
  assert.ok(Math.max(...triangles) > 60, String(triangles));
  assert.ok(triangles.at(-1) < 24, "it began with 18");
  assert.ok(reading(whole, "conservation").value < 1e-10);
  assert.deepEqual(resumed.solution.values, whole.solution.values);
});
