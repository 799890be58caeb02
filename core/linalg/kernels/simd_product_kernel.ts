// The row-major product (see kernels.ts) in WebAssembly SIMD. Addresses and lengths are bytes.

import type { ExportedFunction } from "../../formula/wasm_binary.ts";
import {
  advance,
  type Code,
  doWhile,
  exported,
  int,
  loopWhile,
  pair,
  real,
  set,
  unrolled,
  when,
} from "../../formula/wasm_code.ts";

/**
 * The next few rows of C, four columns at a time; the last tile may overlap the one before. If C is
 * too `narrow` for that, it goes column by column, in the first lane.
 */
function productRows(height: number, narrow: boolean): Code {
  const pairs = narrow ? 1 : 2, step = narrow ? 8 : 32;
  const eachPair = (body: (sum: string, i: number, h: number) => Code): Code =>
    unrolled(height, (i) => unrolled(pairs, (h) => body(`Sum${i}${h}`, i, h)));
  // Two terms of each sum share one load from A.
  const addTerms = (count: number): Code => [
    unrolled(count, (k) => [
      unrolled(pairs, (h) => set(`B${k}${h}`, narrow ? pair.splat("q") : pair.load("q", 16 * h))),
      advance("q", "columns"),
    ]),
    unrolled(height, (i) => [
      set("Row", (count === 2 ? pair.load : pair.splat)(int.add("p", int.mul("depth", i)))),
      unrolled(count, (k) => [
        set("A", (k === 0 ? pair.firsts : pair.seconds)("Row", "Row")),
        unrolled(
          pairs,
          (h) => set(`Sum${i}${h}`, pair.add(`Sum${i}${h}`, pair.mul("A", `B${k}${h}`))),
        ),
      ]),
    ]),
    advance("p", 8 * count),
  ];
  const tile = [
    set("j", int.min("j", int.sub("columns", step))),
    eachPair((sum) => set(sum, pair.zero)),
    [set("p", "a"), set("q", int.add("b", "j")), set("stop", int.add("a", int.and("depth", -16)))],
    loopWhile(int.less("p", "stop"), addTerms(2)),
    when(int.and("depth", 8), addTerms(1)),
    eachPair((sum, i, h) => {
      const to = int.add(int.add("c", "j"), int.mul("columns", i));
      return narrow ? real.store(to, 0, pair.lane(sum, 0)) : pair.store(to, 16 * h, sum);
    }),
    advance("j", step),
  ];
  return [
    set("j", 0),
    doWhile(tile, int.less("j", "columns")),
    advance("a", int.mul("depth", height)),
    advance("c", int.mul("columns", height)),
    advance("rows", -height),
  ];
}

/** `multiply`. */
export function simdProductKernel(): ExportedFunction {
  const allRows = (narrow: boolean): Code => [
    loopWhile(int.less(3, "rows"), productRows(4, narrow)),
    unrolled(3, (i) => when(int.equal("rows", i + 1), productRows(i + 1, narrow))),
  ];
  const units = { a: 8, b: 8, c: 8, rows: 1, depth: 8, columns: 8 };
  return exported("multiply", units, when(int.less("columns", 32), allRows(true), allRows(false)));
}
