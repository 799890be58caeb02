import assert from "node:assert/strict";
import * as fc from "fast-check";
import { errorAt, fittedOrder, paperSeries } from "../convergence.ts";
import { seriesChecks } from "../ladder_checks.ts";
import { tally, wilsonInterval } from "../rates.ts";
import { mergeRecords } from "./merge_records.ts";
import { emptyRecord } from "./record.ts";
import { decodeJson, decodeRecord, encodeJson, encodeRecord } from "./record_json.ts";

const machine = { os: "linux", arch: "x86_64", cpu: "any", cores: 2, memoryBytes: 1 };
const empty = emptyRecord("verify", "a suite", {
  version: "1",
  deno: "2",
  v8: "3",
  machine,
  date: "",
});
const verdicts = (record) => record.checks.map(({ status }) => status);

Deno.test("JSON keeps every bit of numbers and typed arrays", () => {
  const data = fc.record({
    numbers: fc.array(fc.double()),
    floats: fc.float64Array().map((array) => array.subarray(1)),
    whole: fc.int32Array(),
    bytes: fc.uint8Array(),
  }, { noNullPrototype: true });
  fc.assert(
    fc.property(data, (value) => assert.deepEqual(decodeJson(encodeJson(value), "f"), value)),
    { seed: 1 },
  );
});

Deno.test("a damaged, foreign or newer record is refused with its cause", () => {
  const refuses = (text, message) =>
    assert.throws(() => decodeRecord(text, "r.json"), { name: "InputError", message });
  assert.deepEqual(decodeRecord(encodeRecord(empty), "r.json"), empty);
  refuses(encodeRecord(empty).slice(0, 50), /r.json: not valid JSON/);
  refuses("null", /not a shocktrack record/);
  refuses(encodeJson({ ...empty, format: 2 }), /format 2.*upgrade/);
  refuses(encodeJson({ ...empty, checks: [{ case: 1 }] }), /checks.0.case/);
  const fields = [{ field: "u", errors: [], orders: {}, figures: [] }];
  const comparison = { at: {}, levels: [{ file: "a", points: 2, h: 1 }], fields, notes: [] };
  refuses(encodeJson({ ...empty, comparison }), /comparison.*for each level/);
  refuses(encodeJson({ ...empty, comparison: { ...comparison, notes: 1 } }), /comparison.notes/);
  refuses('{"values": {"$float64": "AAAA"}}', /"values" is damaged/);
});

Deno.test("Wilson's interval matches Newcombe's examples (Stat. Med. 17, 1998)", () => {
  const rounded = (right, total) => wilsonInterval(right, total).map((x) => +x.toFixed(4));
  assert.deepEqual(rounded(81, 263), [0.2553, 0.3662]);
  assert.deepEqual(rounded(0, 20), [0, 0.1611]);
  assert.deepEqual(rounded(1, 29), [0.0061, 0.1718]);
});

Deno.test("merged shards join their rates, and a missing one fails", () => {
  const shard = (index, misses, status = "untracked") => ({
    ...empty,
    shard: { indices: [index], count: 2 },
    rates: [tally(
      { family: "f", settings: "defaults", planned: 10, required: 0.9 },
      misses.map((miss, k) => ({ id: `${index}/${k}`, status, right: miss <= 1, miss })),
    )],
  });
  const first = shard(1, [0, 0, 0, 0, 0]);
  assert.deepEqual(verdicts(mergeRecords([first])), ["failed", "skipped", "skipped"]);
  const withSecond = (...args) =>
    verdicts(mergeRecords([mergeRecords([first]), shard(2, ...args)]));
  assert.deepEqual(withSecond([0, 0, 0, 0, 9]), ["passed", "passed", "passed"]);
  assert.deepEqual(withSecond([0, 0, 0, 2, 2], "converged"), ["passed", "failed", "passed"]);
  assert.deepEqual(withSecond([0, 0, 0, 0, 9], "converged"), ["passed", "passed", "failed"]);
  assert.throws(() => mergeRecords([first, first]), /shard 1 is given twice/);
  assert.throws(() => mergeRecords([first, { ...shard(2, []), seed: 3 }]), /different runs/);
});

Deno.test("solves that share an id stay apart in a merge, and keep their references", () => {
  const solves = [{ id: "a", start: { type: "mesh" } }, {
    id: "b",
    start: { type: "refined", from: "a" },
  }];
  const record = { ...empty, solves, checks: [{ case: "c", solve: "b" }] };
  const merged = mergeRecords([record, record]);
  assert.deepEqual(merged.solves.map(({ id }) => id), ["a", "b", "a (2)", "b (2)"]);
  assert.deepEqual([merged.solves[3].start.from, merged.checks[1].solve], ["a (2)", "b (2)"]);
});

Deno.test("seven of the paper's cases must pass, with no solver section", () => {
  const names = "advec-planar advec-trig iburg-acc iburg-form nozzle sod diamond scramjet sphere"
    .split(" ");
  const outcome = (failing, tuned) =>
    mergeRecords([{
      ...empty,
      suite: "paper",
      checks: names.map((name, k) => ({ case: name, status: k < failing ? "failed" : "passed" })),
      solves: tuned.map((id) => ({ id, manifest: { solver: { maxIterations: 9 } } })),
    }]).checks.at(-1).status;
  assert.deepEqual([outcome(2, []), outcome(3, []), outcome(2, ["sphere"])], [
    "passed",
    "failed",
    "failed",
  ]);
});

Deno.test("a fitted order leaves out round-off, but not a level that failed", () => {
  const points = [1, 0.1, 0.01, 0.001].map((h) => ({ h, error: Math.max(h ** 4, 5e-12) }));
  assert.ok(Math.abs(fittedOrder(points) - 4) < 1e-12);
  assert.ok(Math.abs(errorAt(points.slice(0, 3), 0.005) / 0.005 ** 4 - 1) < 1e-12);
  assert.ok(!(fittedOrder(points.with(3, { h: 0.001, error: Infinity })) > 0));
});

Deno.test("the paper's own series meet the gates, and worse ones do not", () => {
  const spec = { order: "p + 0.7", timesPaper: 2 };
  for (const p of [1, 2, 3, 4, 5]) {
    const paper = paperSeries("nozzle", "l1-error", p, (elements) => 10 / elements);
    const failures = (error) => {
      const points = paper.map((point) => ({ ...point, error: error(point) }));
      const checks = seriesChecks("nozzle", "error", spec, {
        points,
        paper,
        fittedOrder: fittedOrder(points),
      }, p);
      return checks.filter(({ status }) => status !== "passed").length;
    };
    assert.equal(failures(({ error }) => 1.99 * error), 0);
    assert.equal(failures(({ error }) => 2.1 * error), paper.length);
    assert.ok(failures(({ h }) => 1e-6 * h ** p) >= 1);
  }
});
