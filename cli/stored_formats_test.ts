/** Files written by format 1, which every later version must open. Never rewrite them. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { decodeBaseline } from "../bench/baseline.ts";
import { assertNear } from "../testing/assert_near.ts";
import { inTemporaryFolder, PROJECT_ROOT, runCli } from "../testing/run_cli.ts";

const STORED = join(PROJECT_ROOT, "testing", "format-1");

Deno.test("a manifest, a record and a saved solution of format 1 still open", () =>
  inTemporaryFolder(async (cwd) => {
    const solved = await runCli(["solve", join(STORED, "manifest.json"), "--json"], { cwd });
    assert.equal(JSON.parse(solved.stdout).status, "converged");

    const reported = await runCli(["report", STORED, "--out", "merged"], { cwd });
    assert.equal(reported.code, 0, reported.stderr);
    assert.match(Deno.readTextFileSync(join(cwd, "merged", "report.html")), /stored/);

    // The jump lies on x = 0.6 t.
    Deno.writeTextFileSync(join(cwd, "points.csv"), "x,t\n0.29,0.5\n0.31,0.5\n");
    const { stdout } = await runCli(["sample", STORED, "points.csv"], { cwd });
    const [left, right] = stdout.trim().split("\n").slice(1).map((row) =>
      Number(row.split(",")[2])
    );
    assertNear(left, 1, 1e-6);
    assertNear(right, 0.2, 1e-6);
  }));

Deno.test("a baseline of format 1 still opens", () => {
  const path = join(STORED, "baseline.json");
  const { cases } = decodeBaseline(Deno.readTextFileSync(path), path);
  assert.deepEqual([cases.length, cases[0].name, cases[0].counts.sqpIterations], [7, "nozzle", 44]);
});
