// The row-major product (see kernels.ts) as WebAssembly SIMD text. Addresses and lengths are bytes.

import {
  advance,
  type Code,
  doWhile,
  exported,
  int,
  loopWhile,
  pair,
  set,
  unrolled,
  when,
} from "./wasm_text.ts";

/** The next few rows of C, four columns at a time. The last tile may overlap the one before. */
function productRows(height: number): Code {
  const eachPair = (body: (sum: string, i: number, h: number) => Code): Code =>
    unrolled(height, (i) => unrolled(2, (h) => body(`Sum${i}${h}`, i, h)));
  const addTerm = [
    unrolled(2, (h) => set(`B${h}`, pair.load("q", 16 * h))),
    unrolled(height, (i) => [
      set("A", pair.splat(i === 0 ? "p" : int.add("p", int.mul("depth", i)))),
      unrolled(2, (h) => set(`Sum${i}${h}`, pair.add(`Sum${i}${h}`, pair.mul("A", `B${h}`)))),
    ]),
    [advance("p", 8), advance("q", "columns")],
  ];
  const tile = [
    set("j", int.min("j", int.sub("columns", 32))),
    eachPair((sum) => set(sum, pair.zero)),
    [set("p", "a"), set("q", int.add("b", "j")), set("stop", int.add("a", "depth"))],
    loopWhile(int.less("p", "stop"), addTerm),
    eachPair((sum, i, h) =>
      pair.store(int.add(int.add("c", "j"), int.mul("columns", i)), 16 * h, sum)
    ),
    advance("j", 32),
  ];
  return [
    set("j", 0),
    doWhile(tile, int.less("j", "columns")),
    advance("a", int.mul("depth", height)),
    advance("c", int.mul("columns", height)),
    advance("rows", -height),
  ];
}

/** The text of `multiply`, for four columns or more. */
export function simdProductKernel(): string {
  return exported("multiply", { a: 8, b: 8, c: 8, rows: 1, depth: 8, columns: 8 }, [
    loopWhile(int.less(3, "rows"), productRows(4)),
    unrolled(3, (i) => when(int.equal("rows", i + 1), productRows(i + 1))),
  ]);
}
