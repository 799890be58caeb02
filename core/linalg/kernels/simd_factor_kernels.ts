// The factorisation's kernels (see kernels.ts) in WebAssembly SIMD. Addresses, widths and
// column numbers are in bytes here: a strip's column takes 32, as two pairs h = 0, 1.

import { doubles, type ExportedFunction, F64 } from "../../formula/wasm_binary.ts";
import {
  advance,
  type Code,
  countDown,
  doWhile,
  exported,
  int,
  loopWhile,
  op,
  type Operand,
  pair,
  real,
  set,
  unrolled,
  when,
} from "../../formula/wasm_code.ts";
import { NEGLIGIBLE, RECORD_LENGTH } from "./strips.ts";

/** The register that holds half h of column j of the 4×4 tile. */
export const tile = (j: number, h: number): string => `Tile${j}${h}`;
const halves = (body: (h: number) => Code): Code => unrolled(2, body);

/**
 * The tile = the sum of the products that `addStrips` adds in `body`. Until that is over, each two
 * columns of the tile have their second lanes exchanged.
 */
export function sumOfProducts(body: Code): Code {
  const uncross = (even: string, odd: string): Code => [
    set("B", pair.blend(even, odd)),
    set(odd, pair.blend(odd, even)),
    set(even, "B"),
  ];
  return [
    unrolled(4, (j) => halves((h) => set(tile(j, h), pair.zero))),
    body,
    [0, 2].map((j) => halves((h) => uncross(tile(j, h), tile(j + 1, h)))),
  ];
}

/** Adds A Bᵀ over columns `first` to `end` of two strips. A pair of B serves once each way round. */
export function addStrips(a: Operand, b: Operand, first: Operand, end: Operand): Code {
  const addColumn = [
    halves((h) => set(`A${h}`, pair.load("p", 16 * h))),
    unrolled(4, (j) => [
      set("B", j & 1 ? pair.swapped("B") : pair.load("q", 8 * j)),
      halves((h) => set(tile(j, h), pair.add(tile(j, h), pair.mul(`A${h}`, "B")))),
    ]),
  ];
  return [
    set("p", int.add(a, first)),
    set("q", int.add(b, first)),
    set("stop", int.add(a, end)),
    loopWhile(int.less("p", "stop"), [addColumn, advance("p", 32), advance("q", 32)]),
  ];
}

/** The double at `address` −= value. */
export function subtractAt(address: Operand, value: Operand): Code {
  return [set("at", address), real.store("at", 0, op("f64.sub", real.load("at"), value))];
}

function eliminate(): ExportedFunction {
  const units = { panel: 8, strips: 1, width: 32, from: 32, pivotRow: 8, multipliers: 8 };
  const updated = (h: number): Code => pair.sub(pair.load("p", 16 * h), pair.mul(`M${h}`, "B"));
  const strip = [
    halves((h) => set(`M${h}`, pair.load("multipliers", 16 * h))),
    set("p", int.add("panel", "from")),
    set("q", int.add("pivotRow", "from")),
    advance("panel", "width"),
    loopWhile(int.less("p", "panel"), [
      set("B", pair.splat("q")),
      halves((h) => pair.store("p", 16 * h, updated(h))),
      advance("p", 32),
      advance("q", 32),
    ]),
    advance("multipliers", 32),
  ];
  return exported("eliminate", units, countDown("strips", strip));
}

/** Swaps the listed columns of the strip at `panel`. */
function swapColumns(): Code {
  return [
    set("swap", "swaps"),
    loopWhile(int.less("swap", int.add("swaps", "swapCount")), [
      set("p", int.add("panel", int.mul(int.load("swap"), 32))),
      set("q", int.add("panel", int.mul(int.load("swap", 4), 32))),
      halves((h) => [
        set("B", pair.load("p", 16 * h)),
        pair.store("p", 16 * h, pair.load("q", 16 * h)),
        pair.store("q", 16 * h, "B"),
      ]),
      advance("swap", 8),
    ]),
  ];
}

/** Whether any columns are left between `first` and `end`, and the two at `column` are zero. */
function canTrim(column: Operand): Code {
  const at = int.add("panel", column);
  const bits = [0, 16, 32, 48].map((offset) => pair.load(at, offset))
    .reduce((a, b) => op("v128.or", a, b));
  const isZero = op("int.eqz", op("v128.any_true", op("f64x2.abs", bits)));
  return int.and(int.less("first", "end"), isZero);
}

/** Finishes column j of the tile at `target`, given the triangle's diagonal tile at `corner`. */
function divideColumn(j: number): Code {
  const negligible = doubles(NEGLIGIBLE, NEGLIGIBLE);
  const divisor = (d: number): Code => pair.splat("corner", 32 * d + 8 * j);
  return halves((h) => [
    set("Value", pair.sub(pair.load("target", 32 * j + 16 * h), tile(j, h))),
    unrolled(j, (d) => set("Value", pair.sub("Value", pair.mul(tile(d, h), divisor(d))))),
    set("Value", pair.mul("Value", divisor(j))),
    set("Small", op("f64x2.lt", op("f64x2.abs", "Value"), negligible)),
    set(tile(j, h), op("v128.andnot", "Value", "Small")),
    pair.store("target", 32 * j + 16 * h, tile(j, h)),
    set("Check", pair.add("Check", pair.sub("Value", "Value"))),
  ]);
}

function dividePanel(): ExportedFunction {
  const units = { panel: 8, records: 4, strips: 1, width: 32, triangle: 8, swaps: 4, swapCount: 8 };
  const divideStrip = [
    set("k", int.and("first", -128)),
    set("divisor", int.add("triangle", op("int.shr_u", int.mul("k", int.add("k", 128)), 8))),
    doWhile([
      sumOfProducts(addStrips("panel", "divisor", "first", "k")),
      set("corner", int.add("divisor", "k")),
      set("target", int.add("panel", "k")),
      [divideColumn(0), divideColumn(1)],
      when(int.less(int.add("k", 64), "width"), [divideColumn(2), divideColumn(3)]),
      set("divisor", int.add("corner", 128)),
      advance("k", 128),
    ], int.less("k", "width")),
  ];
  const strip = [
    swapColumns(),
    set("first", 0),
    set("end", "width"),
    loopWhile(canTrim("first"), advance("first", 64)),
    when(int.less("first", "end"), divideStrip),
    loopWhile(canTrim(int.sub("end", 64)), advance("end", -64)),
    int.store("records", 0, op("int.shr_u", "first", 5)),
    int.store("records", 4, op("int.shr_u", "end", 5)),
    advance("panel", "width"),
    advance("records", 4 * RECORD_LENGTH),
  ];
  const check = op("f64.add", pair.lane("Check", 0), pair.lane("Check", 1));
  return exported("dividePanel", units, [countDown("strips", strip), check], [F64]);
}

/** Whether a target is not SKIP, which is the largest of all when read without a sign. */
const isKept = (target: Operand): Code => int.differ(target, 2 ** 32 - 1);

/** The local that holds the target of a strip's row i. */
const row = (i: number): string => `row${i}`;

/** Subtracts the tile from its targets, in pairs when the rows are `paired`. */
function scatterTile(lower: boolean): Code {
  const address = (i: number): Code => int.mul(int.add(row(i), "column"), 8);
  const eachColumn = (body: (j: number) => Code): Code =>
    unrolled(4, (j) => [
      set("column", int.load("targets", 4 * j)),
      when(isKept("column"), [lower ? [] : advance("column", "shift"), body(j)]),
    ]);
  const inPairs = (j: number): Code =>
    halves((h) => [
      set("at", address(2 * h)),
      pair.store("at", 0, pair.sub(pair.load("at"), tile(j, h))),
    ]);
  const singly = (j: number, top = 0): Code =>
    unrolled(4, (i) => {
      const value = pair.lane(tile(j, i >> 1), i & 1);
      return i < top ? [] : when(isKept(row(i)), subtractAt(address(i), value));
    });
  const whole = when("paired", eachColumn(inPairs), eachColumn(singly));
  if (!lower) return whole;
  return when(int.equal("a", "strip"), eachColumn((j) => singly(j, j)), whole);
}

const adjacent = (h: number): Code => int.equal(int.add(row(2 * h), 1), row(2 * h + 1));
const readRows = [
  unrolled(4, (i) => set(row(i), int.load("rows", 4 * i))),
  set("paired", int.and(adjacent(0), adjacent(1))),
];

/** The loop over tiles of A Bᵀ; if `lower`, B is the top of A and tiles stop at the diagonal. */
function subtractTiles(lower: boolean): Code {
  const oneTile = [
    set("first", int.max(int.load("aRecords"), int.load("record"))),
    set("end", int.min(int.load("aRecords", 4), int.load("record", 4))),
    when(int.less("first", "end"), [
      sumOfProducts(addStrips("a", "strip", int.mul("first", 32), int.mul("end", 32))),
      scatterTile(lower),
    ]),
    [advance("strip", "width"), advance("record", 4 * RECORD_LENGTH), advance("targets", 16)],
  ];
  const rowOfTiles = [
    lower ? advance("reached", 1) : [],
    when(int.less(int.load("aRecords"), int.load("aRecords", 4)), [
      readRows,
      [set("strip", "b"), set("record", "bRecords"), set("targets", "columns")],
      set("left", lower ? int.min("reached", "bStrips") : "bStrips"),
      countDown("left", oneTile),
    ]),
    [advance("a", "width"), advance("aRecords", 4 * RECORD_LENGTH), advance("rows", 16)],
  ];
  return countDown("aStrips", rowOfTiles);
}

function subtractProducts(): ExportedFunction[] {
  const a = { a: 8, aRecords: 4, aStrips: 1 };
  const rest = { bStrips: 1, width: 32, rows: 4, columns: 4 };
  return [
    exported(
      "subtractProduct",
      { ...a, b: 8, bRecords: 4, ...rest, shift: 1 },
      subtractTiles(false),
    ),
    exported("subtractLowerProduct", { ...a, ...rest }, [
      [set("b", "a"), set("bRecords", "aRecords")],
      subtractTiles(true),
    ]),
  ];
}

/** Scatters each tile negated, which adds it. `strip` is the first tile of a column, and `a` moves. */
function addTiles(): ExportedFunction {
  const units = { a: 8, strips: 1, columnStrips: 1, firstRows: 4, targets: 4 };
  const negated = (j: number, h: number): Code => op("f64x2.neg", pair.load("a", 32 * j + 16 * h));
  return exported(
    "addTiles",
    units,
    countDown("columnStrips", [
      [set("strip", "a"), set("rows", "firstRows"), set("left", "strips")],
      countDown("left", [
        unrolled(4, (j) => halves((h) => set(tile(j, h), negated(j, h)))),
        [readRows, scatterTile(true), advance("a", 128), advance("rows", 16)],
      ]),
      [advance("strips", -1), advance("firstRows", 16), advance("targets", 16)],
    ]),
  );
}

/** `eliminate`, `dividePanel`, `addTiles` and the two `subtract…Product`s. */
export function simdFactorKernels(): ExportedFunction[] {
  return [eliminate(), dividePanel(), addTiles(), ...subtractProducts()];
}
