// The kernels that assemble matrices (see kernels.ts) in WebAssembly SIMD. Addresses and
// lengths are in bytes.

import type { ExportedFunction } from "../../formula/wasm_binary.ts";
import {
  advance,
  type Code,
  doWhile,
  exported,
  int,
  loopWhile,
  op,
  type Operand,
  pair,
  REAL,
  real,
  set,
  unrolled,
  when,
} from "../../formula/wasm_code.ts";
import { addStrips, sumOfProducts, tile } from "./simd_factor_kernels.ts";

function clear(): ExportedFunction {
  return exported("clear", { at: 8, length: 8 }, [
    set("stop", int.add("at", "length")),
    loopWhile(int.less(int.add("at", 31), "stop"), [
      unrolled(2, (h) => pair.store("at", 16 * h, pair.zero)),
      advance("at", 32),
    ]),
    loopWhile(int.less("at", "stop"), [real.store("at", 0, real.zero), advance("at", 8)]),
  ]);
}

/** Two rows at a time. Where they go side by side, as a node's components do, they make a pair. */
function addScattered(): ExportedFunction {
  const units = { from: 8, rows: 1, columns: 4, rowList: 4, columnList: 4, to: 1, scale: REAL };
  const below = int.add("from", "stride");
  const overColumns = (body: Code): Code => [
    [set("row", int.add("to", int.load("rowList"))), set("column", "columnList")],
    loopWhile(int.less("column", "stop"), [
      set("at", int.mul(int.add("row", int.load("column")), 8)),
      [body, advance("from", 8), advance("column", 4)],
    ]),
  ];
  const addOne = (at: Operand, from: Operand): Code =>
    real.store(at, 0, op("f64.add", real.load(at), op("f64.mul", "scale", real.load(from))));
  const both = pair.gather("from", below);
  return exported("addScattered", units, [
    [set("stop", int.add("columnList", "columns")), set("stride", int.mul("columns", 2))],
    set("Scale", op("f64x2.splat", "scale")),
    loopWhile(int.less(1, "rows"), [
      set("gap", int.mul(int.sub(int.load("rowList", 4), int.load("rowList")), 8)),
      when(
        int.equal("gap", 8),
        overColumns(pair.store("at", 0, pair.add(pair.load("at"), pair.mul("Scale", both)))),
        overColumns([addOne("at", "from"), addOne(int.add("at", "gap"), below)]),
      ),
      [advance("from", "stride"), advance("rowList", 8), advance("rows", -2)],
    ]),
    when("rows", overColumns(addOne("at", "from"))),
  ]);
}

/** Gives each strip a mask, with a bit for each group of columns that is not all zero. */
const findMasks = [
  [set("p", "panel"), set("mask", "masks")],
  loopWhile(int.less("mask", "masksEnd"), [
    [set("bits", 0), set("bit", 0)],
    loopWhile(int.less("bit", "groups"), [
      [set("Any", pair.zero), set("stop", int.add("p", "group"))],
      doWhile([
        set("Any", op("v128.or", "Any", op("v128.or", pair.load("p"), pair.load("p", 16)))),
        advance("p", 32),
      ], int.less("p", "stop")),
      advance("bits", op("int.shl", op("v128.any_true", op("f64x2.abs", "Any")), "bit")),
      advance("bit", 1),
    ]),
    [int.store("mask", 0, "bits"), advance("mask", 4)],
  ]),
];

function gram(): ExportedFunction {
  const units = { panel: 8, strips: 4, groups: 1, group: 32, masks: 4, tiles: 8 };
  const lowest = (bits: string): Code => op("int.ctz", bits);
  // Adding its lowest bit to a mask carries to the end of its first run of ones.
  const addRun = [
    set("carried", int.add("bits", op("int.shl", 1, lowest("bits")))),
    addStrips("a", "panel", int.mul(lowest("bits"), "group"), int.mul(lowest("carried"), "group")),
    set("bits", int.and("bits", "carried")),
  ];
  return exported("gram", units, [
    [set("masksEnd", int.add("masks", "strips")), set("width", int.mul("groups", "group"))],
    findMasks,
    loopWhile(int.less("masks", "masksEnd"), [
      [set("a", "panel"), set("mask", "masks")],
      doWhile([
        set("bits", int.and(int.load("mask"), int.load("masks"))),
        sumOfProducts(loopWhile("bits", addRun)),
        unrolled(4, (j) => unrolled(2, (h) => pair.store("tiles", 32 * j + 16 * h, tile(j, h)))),
        [advance("tiles", 128), advance("a", "width"), advance("mask", 4)],
      ], int.less("mask", "masksEnd")),
      [advance("panel", "width"), advance("masks", 4)],
    ]),
  ]);
}

/** `clear`, `addScattered` and `gram`. */
export function simdAssemblyKernels(): ExportedFunction[] {
  return [clear(), addScattered(), gram()];
}
