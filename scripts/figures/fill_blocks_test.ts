import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { syntheticRecord } from "../../reports/testing/synthetic_record.ts";
import { PROJECT_ROOT } from "../../testing/run_cli.ts";
import { fillBlocks } from "./fill_blocks.ts";
import { galleryTable } from "./gallery.ts";
import { searchTable } from "./search.ts";
import { TABLES } from "./tables.ts";

const block = (request: string) => `<!-- figures: ${request} -->\nold\n<!-- end -->\n`;

function paperRecord() {
  const record = syntheticRecord(), [solve] = record.solves.filter(({ solution }) => solution);
  const check = { case: "sod", solve: "sod", status: "passed" };
  return {
    ...record,
    suite: "paper",
    shard: undefined,
    rates: [],
    solves: [{ ...solve, id: "sod", case: "sod", elements: { initial: 108, final: 1290 } }],
    checks: [
      { ...check, name: "final elements", value: 1290, tolerance: "≤ 1300" },
      { ...check, name: "position", value: 0.5019, exact: 0.5, tolerance: "± 2e-3" },
      { ...check, name: "drag", value: 2.002, exact: 2, tolerance: "± 1%" },
    ],
  };
}

Deno.test("blocks take their figures from the records, and the others stay as they were", () => {
  const page = `Text.\n${["cases paper", "margins paper", "cases classics"].map(block).join("")}`;
  const { text, kept } = fillBlocks(page, "a.md", TABLES, [paperRecord()]);
  assert.match(text, /\| sod \| 108 \| 1,290 \| drag: off by 0.1%; position: off by 1.9e-3 \|/);
  assert.match(text, /margins paper -->\n\n.*\n.*\n\| sod \| position .*\n\n<!-- end/);
  assert.ok(text.startsWith("Text.\n") && text.endsWith(block("cases classics")));
  assert.deepEqual(kept, ["cases classics"]);
  assert.equal(fillBlocks(text, "a.md", TABLES, [paperRecord()]).text, text);
  assert.throws(() => fillBlocks("<!-- figures: cases -->", "a.md", TABLES, []), /has no <!-- end/);
});

Deno.test("a bench's block takes the rows that it names, and only if all were measured", () => {
  const { environment } = paperRecord();
  const benchOf = (name) => ({
    ...paperRecord(),
    environment: { ...environment, machine: { ...environment.machine, cpu: `chip ${name}` } },
    bench: { cases: [], races: [], timings: [], history: [] },
    checks: [{ case: name, name: "ratio", value: 2, tolerance: "≥ 1", status: "passed" }],
  });
  const page = ["bench Targets of c a", "bench Targets of a d"].map(block).join("");
  const { text, kept } = fillBlocks(page, "a.md", TABLES, ["a", "b", "c"].map(benchOf));
  assert.deepEqual(text.match(/^\| \w \|/gm), ["| c |", "| a |"]);
  assert.deepEqual(text.match(/chip \w/g), ["chip c", "chip a"]);
  assert.deepEqual(kept, ["bench Targets of a d"]);
});

Deno.test("a gallery's entry has a picture, a command and an error", () => {
  const saved = [], text = galleryTable((path) => saved.push(path))([paperRecord()], ["sod"]);
  assert.deepEqual(saved, ["gallery/sod.png"]);
  assert.match(text, /\(gallery\/sod.png\)\n\n`deno task solve sod`: 1,290 elements; drag: off/);
});

Deno.test("the docs ask only for tables that exist, and their pictures take at most 3 MB", () => {
  const names = readdirSync(`${PROJECT_ROOT}docs`, { recursive: true, encoding: "utf8" });
  const paths = (ending: string) =>
    names.filter((n) => n.endsWith(ending)).map((n) => `${PROJECT_ROOT}docs/${n}`);
  const tables = {
    ...TABLES,
    gallery: galleryTable(() => {}),
    search: searchTable((path) => path),
  };
  const requests = paths(".md").flatMap((path) =>
    fillBlocks(Deno.readTextFileSync(path), path, tables, []).kept
  );
  assert.ok(requests.includes("gallery paper"));
  assert.ok(paths(".png").reduce((sum, path) => sum + statSync(path).size, 0) <= 3e6);
});
