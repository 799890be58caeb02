import assert from "node:assert/strict";
import { markdownSummary } from "./markdown.ts";
import { syntheticRecord } from "./testing/synthetic_record.ts";
import { checkFigures, experimentsNote, verdict } from "./verdict.ts";

const record = syntheticRecord();

Deno.test("only a whole run with nothing failed or skipped is shown as a pass", () => {
  const whole = { ...record, solves: [], shard: undefined }, passes = record.checks.slice(0, 2);
  const verdicts = [
    whole,
    { ...whole, checks: record.checks.slice(0, 3) },
    { ...whole, checks: passes, shard: record.shard },
    { ...whole, checks: [] },
    { ...whole, checks: passes },
  ].map(verdict);
  assert.deepEqual(verdicts, [
    { tone: "fail", headline: "1 of 4 checks failed, 1 skipped" },
    { tone: "skip", headline: "2 of 3 checks passed, 1 skipped" },
    { tone: "skip", headline: "Incomplete: 2 of 2 checks passed" },
    { tone: "skip", headline: "Measurements only: no checks" },
    { tone: "pass", headline: "All 2 checks passed" },
  ]);
});

Deno.test("experiments that did not converge are counted beside the verdict", () => {
  assert.match(experimentsNote(record)!, /^1 of 1 experiment \(Ablation\) did not/);
  assert.equal(experimentsNote({ ...record, studies: [] }), undefined);
});

Deno.test("a solve with no checks is judged by its status", () => {
  const alone = (k: number) =>
    verdict({
      ...record,
      command: "solve",
      shard: undefined,
      checks: [],
      solves: [record.solves[k]],
    });
  assert.deepEqual([alone(0).tone, alone(3).tone], ["pass", "fail"]);
});

Deno.test("a figure near the exact value gets the digits that tell them apart", () => {
  assert.deepEqual(checkFigures(record.checks[1]), { ours: "5.640512", exact: "5.640441" });
});

Deno.test("the Markdown summary puts failures first, and keeps text in its cell", () => {
  const summary = markdownSummary(record);
  const rows = summary.split("\n\n").find((part) => part.startsWith("| Result"))!.split("\n").map((
    row,
  ) => row.split(/(?<!\\)\|/));
  assert.deepEqual(rows.map((cells) => cells.length), Array(6).fill(9));
  assert.deepEqual(
    rows.slice(2).map((cells) => cells[1].trim()),
    ["✗ failed", "– skipped", "✓ passed", "✓ passed"],
  );
  assert.match(summary, /Shard 2 of 3 is missing/);
  assert.match(summary, /\| wedges \| defaults \| 19 of 20 \| 76% to 99% \| 90% \|/);
  assert.doesNotMatch(summary, /(?<!\\)</);
});
