// Products with indexed blocks (see ../indexed_blocks.ts) in WebAssembly SIMD. Addresses are in
// bytes, and `columns` counts bytes of a row.

import type { ExportedFunction } from "../../formula/wasm_binary.ts";
import {
  advance,
  type Code,
  countDown,
  doWhile,
  exported,
  int,
  loopWhile,
  op,
  pair,
  real,
  set,
  unrolled,
  when,
} from "../../formula/wasm_code.ts";
import { SKIP } from "./strips.ts";

const BLOCKS = {
  matrix: 8,
  blocks: 1,
  height: 1,
  columns: 8,
  stride: 8,
  norms: 1,
  rowList: 4,
  x: 8,
};

const entry = (vector: string, list: string, i = 0): Code =>
  int.add(vector, int.mul(int.load(list, 4 * i), 8));
const addAt = (address: Code, value: Code): Code => [
  set("to", address),
  real.store("to", 0, op("f64.add", real.load("to"), value)),
];
const overColumns = (step: number, body: Code): Code => [
  set("k", 0),
  doWhile([body, advance("k", step)], int.less("k", "columns")),
];
/** Four rows at a time, whose sums do not wait for each other, and then the rest singly. */
const overRows = (body: (count: number) => Code): Code =>
  [4, 1].map((count) =>
    loopWhile(int.less(count - 1, "rows"), [
      body(count),
      advance("matrix", int.mul("stride", count)),
      [advance("rowList", 4 * count), advance("rows", -count)],
    ])
  );
/** Runs the body, which must move `matrix` and `rowList` on, for each block that is not zero. */
const overBlocks = (body: Code, next: Code): Code =>
  countDown("blocks", [
    set("rows", "height"),
    when(int.differ("norms", SKIP >>> 0), [
      when(op("f64.eq", real.load(int.mul("norms", 8)), real.zero), set("rows", 0)),
      advance("norms", 1),
    ]),
    when("rows", body, [
      advance("matrix", int.mul("stride", "height")),
      advance("rowList", int.mul("height", 4)),
    ]),
    next,
  ]);
const local = int.add("scratch", "k");
const inRow = (i: number): Code => pair.load(int.add(int.add("matrix", int.mul("stride", i)), "k"));

function addBlockProducts(): ExportedFunction {
  const total = (i: number): Code =>
    op("f64.add", pair.lane(`Sum${i}`, 0), pair.lane(`Sum${i}`, 1));
  const block = [
    set("column", "columnList"),
    overColumns(8, [
      real.store(local, 0, real.load(entry("x", "column"))),
      advance("column", 4),
    ]),
    overRows((count) => [
      unrolled(count, (i) => set(`Sum${i}`, pair.zero)),
      overColumns(16, [
        set("X", pair.load(local)),
        unrolled(count, (i) => set(`Sum${i}`, pair.add(`Sum${i}`, pair.mul(inRow(i), "X")))),
      ]),
      unrolled(count, (i) => addAt(entry("y", "rowList", i), total(i))),
    ]),
  ];
  return exported("addBlockProducts", { ...BLOCKS, columnList: 4, y: 8, scratch: 8 }, [
    real.store(int.add("scratch", "columns"), 0, real.zero),
    overBlocks(block, advance("columnList", op("int.shr_u", "columns", 1))),
  ]);
}

function blockTransposeProducts(): ExportedFunction {
  const block = [
    overColumns(16, pair.store(local, 0, pair.zero)),
    overRows((count) => [
      unrolled(count, (i) => set(`X${i}`, pair.splat(entry("x", "rowList", i)))),
      overColumns(16, [
        set("Sum", pair.load(local)),
        unrolled(count, (i) => set("Sum", pair.add("Sum", pair.mul(inRow(i), `X${i}`)))),
        pair.store(local, 0, "Sum"),
      ]),
    ]),
  ];
  const next = advance("scratch", int.add("columns", int.and("columns", 8)));
  return exported("blockTransposeProducts", { ...BLOCKS, scratch: 8 }, overBlocks(block, next));
}

/** `addBlockProducts` and `blockTransposeProducts`. */
export function simdBlockKernels(): ExportedFunction[] {
  return [addBlockProducts(), blockTransposeProducts()];
}
