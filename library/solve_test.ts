import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { exactSolution, InputError, openResult, solve } from "../mod.ts";
import { assertNear } from "../testing/assert_near.ts";
import { inTemporaryFolder, PROJECT_ROOT, runCli } from "../testing/run_cli.ts";

const wedge = await solve("wedge");
const atMach = (mach: number) => [`boundaries.free.velocity.0=${mach}`];
const BEHIND_SHOCK = [1.2, 0.2];

Deno.test("a warm start after 3% of Mach number is right, in 60% of a cold one's steps", async () => {
  for (const set of [atMach(3.09), atMach(2.91)]) {
    const warm = await solve("wedge", { set, from: wedge });
    const exact = await exactSolution("wedge", { set });
    assert.equal(warm.status, "converged");
    assert.ok(warm.iterations <= 0.6 * wedge.iterations, `${warm.iterations} steps`);
    assertNear(warm.sample(BEHIND_SHOCK)!.pressure, exact(BEHIND_SHOCK)!.pressure, 1e-7);
  }
});

Deno.test("a start may have other degrees and law constants", async () => {
  const set = ["law.gamma=1.35", "degree.solution=2"];
  const warm = await solve("wedge", { set, from: wedge });
  const exact = await exactSolution("wedge", { set });
  assert.deepEqual([warm.status, warm.history.at(-1)!.degree.solution], ["converged", 2]);
  assertNear(warm.sample(BEHIND_SHOCK)!.density, exact(BEHIND_SHOCK)!.density, 1e-6);
});

Deno.test("a start that does not fit is refused, with the reason", async () => {
  const step = 'boundaries.free.density="x < 0.01 && y < 0.4321 ? 1.4 : 1.5"';
  const misfits: [string, string[], RegExp][] = [
    ["nozzle", [], /its law is euler, not nozzle/],
    ["sod", [], /it is steady, not unsteady/],
    ["sphere", [], /its dimension is 2, not 3/],
    ["cylinder", [], /its boundaries are exit, floor, free, not cylinder, /],
    ["wedge", ["mesh.points.2.1=0.21"], /its boundary "floor" has another shape/],
    ["wedge", ["mesh.pins=[[0.7,0.7]]"], /no vertex at \(0.7, 0.7\), which is now pinned/],
    ["wedge", [step], /no vertex at \(0, 0.4321\), where the boundary data now jump/],
  ];
  for (const [name, set, message] of misfits) {
    await assert.rejects(solve(name, { set, from: wedge }), { name: "InputError", message });
  }
  await assert.rejects(solve("wedge", { from: { ...wedge } }), InputError);
});

Deno.test("settings that are not a list of strings are refused", async () => {
  for (const set of [{ "mesh.size": 0.1 }, "mesh.size=0.1", [0.1]]) {
    await assert.rejects(solve("wedge", { set }), {
      name: "InputError",
      message: /must be a list/,
    });
  }
});

Deno.test("an aborted signal rejects with its reason, even when a timer aborts it", async () => {
  const reason = new Error("enough"), controller = new AbortController();
  const isReason = (error: unknown) => error === reason;
  await assert.rejects(solve("wedge", { signal: AbortSignal.abort(reason) }), isReason);
  let steps = 0;
  const onIteration = () => void (++steps === 2 && setTimeout(() => controller.abort(reason)));
  await assert.rejects(solve("wedge", { signal: controller.signal, onIteration }), isReason);
  assert.equal(steps, 2);
});

Deno.test("a result's mesh fills the domain, and its shock lies where theory puts it", () => {
  const { nodes, elements } = wedge.mesh;
  const areas = elements.map((element) => {
    const [a, b, c] = element.map((node) => nodes[node]);
    return ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2;
  });
  assertNear(areas.reduce((sum, area) => sum + area), 1.5 - 0.1, 1e-12);
  assert.deepEqual([elements.length, wedge.history.length], [wedge.elements, wedge.iterations]);

  assert.deepEqual(wedge.shocks.map(({ kind }) => kind), ["shock"]);
  for (const [x, y] of wedge.shocks[0].points.filter(([x]) => x > 0.51)) {
    // The θ–β–M relation must give back the wedge's slope.
    const beta = Math.atan2(y, x - 0.5);
    const normal = (3 * Math.sin(beta)) ** 2 - 1, whole = 9 * (1.4 + Math.cos(2 * beta)) + 2;
    assertNear(2 / Math.tan(beta) * normal / whole, 0.2, 1e-8);
  }
});

Deno.test("a saved result opens as it was, and the commands start from it and reproduce that", () =>
  inTemporaryFolder(async (cwd) => {
    await wedge.save(join(cwd, "first"));
    const opened = await openResult(join(cwd, "first"));
    assert.deepEqual(JSON.stringify(opened), JSON.stringify(wedge));
    assert.deepEqual(opened.sample(BEHIND_SHOCK), wedge.sample(BEHIND_SHOCK));

    const set = atMach(3.09), from = ["--from", "first", "--out", "second"];
    const { stdout } = await runCli(["solve", "wedge", "--set", ...set, ...from, "--json"], {
      cwd,
    });
    assert.equal(JSON.parse(stdout).hash, (await solve("wedge", { set, from: opened })).hash);
    assert.deepEqual(
      readdirSync(join(cwd, "second")).sort(),
      readdirSync(join(cwd, "first")).sort(),
    );
    assert.match((await runCli(["reproduce", "second"], { cwd })).stdout, /Result: identical/);

    const refused = await runCli(["solve", "nozzle", "--from", "first"], { cwd });
    assert.equal(refused.code, 2);
    assert.match(refused.stderr, /^error: first: the start does not fit this problem: its law/);
    assert.deepEqual(readdirSync(cwd).sort(), ["first", "second"]);
    await assert.rejects(openResult(cwd), /record.json: cannot be read/);
  }));

Deno.test("a result saved by 0.1.0 opens, with outputs", async () => {
  const stored = await openResult(join(PROJECT_ROOT, "testing", "format-1"));
  assertNear(stored.sample([0.29, 0.5])!.u, 1, 1e-6);
  assert.ok(stored.outputs.field.error! < 1e-6);
});

Deno.test("the exact solution has Sod's published plateau, and nothing outside the domain", async () => {
  const exact = await exactSolution("sod");
  assertNear(exact([0.75, 0.2])!.density, 0.26557, 1e-5); // Toro, table 4.3.
  assert.equal(exact([1.5, 0.2]), undefined);
  assert.throws(() => exact([0.5]), InputError);
  await assert.rejects(exactSolution("wedge", { set: ["exact=null", "checks=[]"] }), /no "exact"/);
});
