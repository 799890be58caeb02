import { deepEqual, equal, match } from "node:assert/strict";
import { inTemporaryFolder, runCli } from "../testing/run_cli.ts";

const SQUARE = `NDIME= 2\nNELEM= 1\n9 0 1 2 3\nNPOIN= 4\n0 0\n2 0\n2 2\n0 2
NMARK= 1\nMARKER_TAG= floor\nMARKER_ELEMS= 1\n3 0 1\n`;

Deno.test("mesh summarises a file as text or JSON, and exits 2 on a truncated one", () =>
  inTemporaryFolder(async (cwd) => {
    Deno.writeTextFileSync(`${cwd}/square.su2`, SQUARE);
    Deno.writeTextFileSync(`${cwd}/cut.su2`, SQUARE.slice(0, 40));
    match((await runCli(["mesh", "square.su2"], { cwd })).stdout, /"floor" +1 face: 1 plane/);
    const json = JSON.parse((await runCli(["mesh", "square.su2", "--json"], { cwd })).stdout);
    deepEqual([json.dimension, json.degree, json.elements, json.measure], [2, 1, 1, 4]);
    deepEqual(json.boundaries, { floor: 1, untagged: 3 });
    const { code, stderr } = await runCli(["mesh", "cut.su2"], { cwd });
    equal(code, 2);
    match(stderr, /^error: cut.su2:5: .*truncated\n$/);
  }));
