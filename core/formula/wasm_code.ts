// Just enough notation to write WebAssembly as nested TypeScript calls.
//
// Deno checks the bounds of every load and store with instructions of its own, so each costs as much
// as three or four operations. The kernels therefore load whole pairs, and shuffle them in registers.

import {
  type Bytes,
  doubles,
  type ExportedFunction,
  F64,
  I32,
  type Instruction,
  INT,
  OPCODES,
  V128,
  whole,
} from "./wasm_binary.ts";

/** Bytes, in any nesting of arrays. A name stands for the number of that local. */
export type Code = (number | string | Code)[];
/** The code for a value, the name of a local, or an integer constant. */
export type Operand = Code | string | number;

function codeOf(term: Operand): Code {
  if (typeof term === "string") return [OPCODES["local.get"], term];
  if (typeof term !== "number") return term;
  return term === (term | 0)
    ? [OPCODES["int.const"], whole(term)]
    : [OPCODES["i32.const"], whole(term | 0), OPCODES["int.extend_i32_u"]];
}

/** Any instruction, applied to its operands. */
export function op(name: Instruction, ...operands: Operand[]): Code {
  return [operands.map(codeOf), OPCODES[name]];
}

const binary = (name: Instruction) => (a: Operand, b: Operand): Code => op(name, a, b);
const load = (name: Instruction) => (address: Operand, offset = 0): Code => [
  op(name, address),
  whole(offset),
];
const store = (name: Instruction) => (address: Operand, offset: number, value: Operand): Code => [
  op(name, address, value),
  whole(offset),
];

/** Unsigned integers and byte addresses. */
export const int = {
  add: binary("int.add"),
  sub: binary("int.sub"),
  mul: binary("int.mul"),
  and: binary("int.and"),
  equal: binary("int.eq"),
  differ: binary("int.ne"),
  less: binary("int.lt_u"),
  min: (a: Operand, b: Operand): Code => op("select", a, b, op("int.lt_u", a, b)),
  max: (a: Operand, b: Operand): Code => op("select", b, a, op("int.lt_u", a, b)),
  load: load("int.load"),
  store: store("int.store"),
};

/** Single doubles. */
export const real = { zero: doubles(0), load: load("f64.load"), store: store("f64.store") };

/** Makes a pair from two of the four lanes of two others. */
function lanes(...chosen: [number, number]): (a: Operand, b: Operand) => Code {
  const bytes = chosen.flatMap((lane) => Array.from({ length: 8 }, (_, k) => 8 * lane + k));
  return (a, b) => [op("i8x16.shuffle", a, b), bytes];
}
const secondThenFirst = lanes(1, 0);

/** Pairs of doubles. */
export const pair = {
  zero: doubles(0, 0),
  add: binary("f64x2.add"),
  sub: binary("f64x2.sub"),
  mul: binary("f64x2.mul"),
  /** The first lanes of two pairs; their second lanes; and the first of one with the other's second. */
  firsts: lanes(0, 2),
  seconds: lanes(1, 3),
  blend: lanes(0, 3),
  swapped: (value: Operand): Code => secondThenFirst(value, value),
  lane: (value: Operand, lane: number): Code => [op("f64x2.extract_lane", value), lane],
  load: load("v128.load"),
  /** One double from memory, in both lanes; and one from each of two addresses. */
  splat: load("v128.load64_splat"),
  gather: (first: Operand, second: Operand): Code => [
    op("v128.load64_lane", second, load("v128.load64_zero")(first)),
    [0, 1],
  ],
  store: store("v128.store"),
};

/** local = value */
export function set(local: string, value: Operand): Code {
  return [op("local.set", value), local];
}

/** local += step */
export function advance(local: string, step: Operand): Code {
  return set(local, int.add(local, step));
}

/** if (condition) body, else otherwise */
export function when(condition: Operand, body: Code, otherwise: Code = []): Code {
  return [op("if", condition), body, OPCODES.else, otherwise, OPCODES.end];
}

/** do body while (condition) */
export function doWhile(body: Code, condition: Operand): Code {
  return [OPCODES.loop, body, op("br_if", condition), 0, OPCODES.end];
}

/** while (condition) body */
export function loopWhile(condition: Operand, body: Code): Code {
  return when(condition, doWhile(body, condition));
}

/** Runs the body `counter` times, counting that local down to zero. */
export function countDown(counter: string, body: Code): Code {
  return loopWhile(counter, [body, advance(counter, -1)]);
}

/** The code for 0, 1, …, count − 1, written out. */
export function unrolled(count: number, body: (index: number) => Code): Code {
  return Array.from({ length: count }, (_, index) => body(index));
}

/** In place of a unit, marks a parameter that is a double. */
export const REAL = 0;

/**
 * An exported function. Each integer parameter has 32 bits, and is multiplied on entry by its given
 * unit, which turns an index into bytes. Locals are declared by use: pairs are those that start with a
 * capital.
 */
export function exported(
  name: string,
  units: Record<string, number>,
  body: Code,
  results: Bytes = [],
): ExportedFunction {
  const names = Object.keys(units), isReal = (each: string): boolean => units[each] === REAL;
  const given = (each: string): string => isReal(each) ? each : `given ${each}`;
  const numbers = new Map(names.map((each, k) => [given(each), whole(k)]));
  const locals: Bytes = [], code: Bytes = [];
  const numberOf = (local: string): Bytes => {
    if (!numbers.has(local)) {
      numbers.set(local, whole(numbers.size));
      locals.push(/^[A-Z]/.test(local) ? V128 : INT);
    }
    return numbers.get(local)!;
  };
  const write = (parts: Code): void => {
    for (let k = 0; k < parts.length; k++) {
      const part = parts[k];
      if (typeof part === "number") code.push(part);
      else write(typeof part === "string" ? numberOf(part) : part);
    }
  };
  for (const each of names.filter((each) => !isReal(each))) {
    write(set(each, int.mul(op("int.extend_i32_u", given(each)), units[each])));
  }
  write(body);
  return { name, parameters: names.map((each) => isReal(each) ? F64 : I32), results, locals, code };
}
