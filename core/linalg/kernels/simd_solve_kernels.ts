// The triangular solves (see kernels.ts) in WebAssembly SIMD. Each reads its factor once, in
// one direction. Addresses are in bytes; `width`, `k` and ranges count bytes of x, 8 a column.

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
  type Operand,
  pair,
  set,
  unrolled,
  when,
} from "../../formula/wasm_code.ts";
import { subtractAt } from "./simd_factor_kernels.ts";
import { RECORD_LENGTH, RECORD_ROWS } from "./strips.ts";

const UNITS = { table: 4, supernodes: 1, factor: 8, records: 4, x: 8 };

/** The address in x of row i of the current strip. */
const rowAddress = (i: number): Code => int.mul(int.load("records", 4 * (RECORD_ROWS + i)), 8);
const paddedWidth = int.and(int.add("width", 31), -32);
const readSupernode = [
  set("width", int.mul(int.load("table"), 8)),
  set("strips", int.load("table", 4)),
];
const readRange = [
  set("first", int.mul(int.load("records"), 8)),
  set("end", int.mul(int.load("records", 4), 8)),
];

/** (Y0, Y1) = strip · x, for the strip at `factor`, adding up even and odd columns apart. */
function stripTimes(first: Operand, end: Operand): Code {
  return [
    unrolled(4, (i) => set(`Sum${i}`, pair.zero)),
    set("p", int.add("factor", int.mul(first, 4))),
    set("q", int.add("x", first)),
    set("stop", int.add("x", end)),
    loopWhile(int.less("q", "stop"), [
      unrolled(2, (j) => set(`X${j}`, pair.splat("q", 8 * j))),
      unrolled(4, (i) => {
        const term = pair.mul(pair.load("p", 16 * i), `X${i >> 1}`);
        return set(`Sum${i}`, pair.add(`Sum${i}`, term));
      }),
      advance("p", 64),
      advance("q", 16),
    ]),
    unrolled(2, (h) => set(`Y${h}`, pair.add(`Sum${h}`, `Sum${h + 2}`))),
  ];
}

/** Solves for (Y0, Y1) in place with a diagonal tile, or its transpose, and stores it at `to`. */
function substitute(tile: Operand, transposed: boolean, to: Operand): Code {
  const order = transposed ? [3, 2, 1, 0] : [0, 1, 2, 3];
  const entry = (i: number, j: number): Code =>
    pair.splat(tile, 32 * Math.min(i, j) + 8 * Math.max(i, j));
  return [
    order.map((i, step) => [
      set(`Z${i}`, (i & 1 ? pair.seconds : pair.firsts)(`Y${i >> 1}`, `Y${i >> 1}`)),
      order.slice(0, step).map((j) =>
        set(`Z${i}`, pair.sub(`Z${i}`, pair.mul(entry(i, j), `Z${j}`)))
      ),
      set(`Z${i}`, pair.mul(`Z${i}`, entry(i, i))),
    ]),
    unrolled(2, (h) => [
      set(`Y${h}`, pair.firsts(`Z${2 * h}`, `Z${2 * h + 1}`)),
      pair.store(to, 16 * h, `Y${h}`),
    ]),
  ];
}

function forward(): ExportedFunction {
  const triangleStrip = [
    stripTimes(0, "k"),
    advance("factor", int.mul("k", 4)),
    unrolled(2, (h) => set(`Y${h}`, pair.sub(pair.load("stop", 16 * h), `Y${h}`))),
    substitute("factor", false, "stop"),
    advance("factor", 128),
    advance("k", 32),
  ];
  const panelStrip = [
    readRange,
    when(int.less("first", "end"), [
      stripTimes("first", "end"),
      unrolled(4, (i) => subtractAt(rowAddress(i), pair.lane(`Y${i >> 1}`, i & 1))),
    ]),
    advance("factor", int.mul("width", 4)),
    advance("records", 4 * RECORD_LENGTH),
  ];
  const solve = [
    set("k", 0),
    doWhile(triangleStrip, int.less("k", "width")),
    countDown("strips", panelStrip),
  ];
  // The triangle's length is that of `triangleLength`, in bytes.
  const passOver = [
    set("k", paddedWidth),
    advance("factor", op("int.shr_u", int.mul("k", int.add("k", 32)), 4)),
    advance("factor", int.mul("strips", int.mul("width", 4))),
    advance("records", int.mul("strips", 4 * RECORD_LENGTH)),
  ];
  const supernode = [
    readSupernode,
    [set("Any", pair.zero), set("k", 0)],
    doWhile([
      set("Any", op("v128.or", "Any", pair.load(int.add("x", "k")))),
      advance("k", 16),
    ], int.less("k", "width")),
    when(op("v128.any_true", op("f64x2.abs", "Any")), solve, passOver),
    advance("x", paddedWidth),
    advance("table", 8),
  ];
  return exported("forward", UNITS, countDown("supernodes", supernode));
}

/** x −= stripᵀ · (Y0, Y1), for the strip at `factor`, last column first. */
function subtractTransposed(first: Operand, end: Operand): Code {
  const term = (j: number, h: number): Code => pair.mul(pair.load("p", 32 * j + 16 * h), `Y${h}`);
  return [
    set("p", int.add("factor", int.mul(end, 4))),
    set("q", int.add("x", end)),
    set("stop", int.add("x", first)),
    loopWhile(int.less("stop", "q"), [
      advance("p", -64),
      advance("q", -16),
      unrolled(2, (j) => set(`Dot${j}`, pair.add(term(j, 0), term(j, 1)))),
      set("Dots", pair.add(pair.firsts("Dot0", "Dot1"), pair.seconds("Dot0", "Dot1"))),
      pair.store("q", 0, pair.sub(pair.load("q"), "Dots")),
    ]),
  ];
}

function backward(): ExportedFunction {
  const gather = (h: number): Code => pair.gather(rowAddress(2 * h), rowAddress(2 * h + 1));
  const panelStrip = [
    advance("factor", int.mul("width", -4)),
    advance("records", -4 * RECORD_LENGTH),
    readRange,
    unrolled(2, (h) => set(`Y${h}`, gather(h))),
    subtractTransposed("first", "end"),
  ];
  const triangleStrip = [
    advance("k", -32),
    set("p", int.sub("factor", 128)),
    set("factor", int.sub("p", int.mul("k", 4))),
    set("q", int.add("x", "k")),
    unrolled(2, (h) => set(`Y${h}`, pair.load("q", 16 * h))),
    substitute("p", true, "q"),
    subtractTransposed(0, "k"),
  ];
  const supernode = [
    advance("table", -8),
    readSupernode,
    set("k", paddedWidth),
    set("x", int.sub("x", "k")),
    countDown("strips", panelStrip),
    doWhile(triangleStrip, "k"),
  ];
  return exported("backward", UNITS, countDown("supernodes", supernode));
}

/** `forward` and `backward`. */
export function simdSolveKernels(): ExportedFunction[] {
  return [forward(), backward()];
}
