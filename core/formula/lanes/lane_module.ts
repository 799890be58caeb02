/**
 * Encodes a list of steps as a WebAssembly module that exports a `LaneFunction`. It writes the binary
 * format itself, since assembling the text of a flux's Jacobian would take longer than a small solve.
 * The codes are those of the WebAssembly Core Specification 2.0, chapter 5.
 */
import type { Step } from "./straight_line.ts";

/** A number from 256 up stands for a byte that depends on the width of the memory's addresses. */
type Bytes = number[];

/** What those are with 32 bits, and with 64. */
const BY_WIDTH: [narrow: number, wide: number][] = [];
const byWidth = (narrow: number, wide: number): number => 255 + BY_WIDTH.push([narrow, wide]);

/** LEB128. The spare bit that a signed number needs does an unsigned one no harm. */
function whole(value: number): Bytes {
  return value < 64 ? [value] : [value & 127 | 128, ...whole(value >>> 7)];
}
const sized = (bytes: Bytes): Bytes => whole(bytes.length).concat(bytes);
const list = (items: Bytes[]): Bytes => whole(items.length).concat(...items);
const name = (text: string): Bytes => sized([...text].map((letter) => letter.charCodeAt(0)));
const section = (id: number, items: Bytes[]): Bytes => [id].concat(sized(list(items)));

const I32 = 0x7f, F64 = 0x7c, V128 = 0x7b, FUNCTION = 0x60;
const LOOP = [0x03, 0x40], END = 0x0b, BRANCH_IF = 0x0d, CALL = 0x10, SELECT = 0x1b;
const ADDRESS = byWidth(I32, 0x7e), CONSTANT = byWidth(0x41, 0x42), EXTEND = byWidth(0x01, 0xad);
const LESS = byWidth(0x49, 0x54), ADD = byWidth(0x6a, 0x7c), SUBTRACT = byWidth(0x6b, 0x7d);
const MULTIPLY = byWidth(0x6c, 0x7e);
/** A memory of one page or more; if shared, of at most 4 or 16 GiB. */
const UNSHARED = [byWidth(0, 4), 1], SHARED = [byWidth(3, 7), 1, 128, 128, byWidth(4, 16)];

/** An instruction with one number. A kernel uses each many times over. */
function withNumber(code: number): (value: number) => Bytes {
  const made: Bytes[] = [];
  return (value) => made[value] ??= [code, ...whole(value)];
}
const get = withNumber(0x20), set = withNumber(0x21), integer = withNumber(CONSTANT);

const simd = (code: number): Bytes => code < 128 ? [0xfd, code] : [0xfd, code, 1];
const LOAD = [...simd(0x00), 3, 0], STORE = [...simd(0x0b), 3, 0], LOAD_SPLAT = [...simd(0x0a), 3];
const SPLAT = simd(0x14), EXTRACT_LANE = simd(0x21), REPLACE_LANE = simd(0x22);
const DIFFER = simd(0x48), AND = simd(0x4e), BIT_SELECT = simd(0x52);
const pairOf = (value: number): Bytes => [
  ...simd(0x0c),
  ...new Uint8Array(Float64Array.of(value, value).buffer),
];

const ZERO = pairOf(0);

/** What follows an operation's operands. Any other but `select` calls JavaScript, lane by lane. */
const INSTRUCTIONS: Partial<Record<Step["operation"], Bytes>> = {
  abs: simd(0xec),
  neg: simd(0xed),
  sqrt: simd(0xef),
  add: simd(0xf0),
  sub: simd(0xf1),
  mul: simd(0xf2),
  div: simd(0xf3),
  min: simd(0xf4),
  max: simd(0xf5),
  floor: simd(0x75),
  equal: [...simd(0x47), ...pairOf(1), ...AND],
  lessThan: [...simd(0x49), ...pairOf(1), ...AND],
};
const BUILT_IN = new Set([
  ...Object.keys(INSTRUCTIONS),
  "select",
  "variable",
  "constant",
  "output",
]);

/** After the four parameters come the same in bytes, then the current pair of points' offset and addresses. */
const INPUT = 4, UNIFORMS = 5, OUTPUT = 6, STRIDE = 7, OFFSET = 8, FROM = 9, TO = 10;
const FIRST_PAIR = 11;

/** The code for one pair of points, and how many locals it needs. A dead value's local is reused. */
function encodeSteps(
  steps: Step[],
  varying: number,
  imports: string[],
): { code: Bytes; locals: number } {
  const code: Bytes = [], free: number[] = [], values: Bytes[] = [], homes: number[] = [];
  const lastRead = new Int32Array(steps.length);
  steps.forEach(({ reads }, at) => reads.forEach((read) => lastRead[read] = at));
  const emit = (...parts: Bytes[]): void => {
    for (let k = 0; k < parts.length; k++) {
      for (let at = 0; at < parts[k].length; at++) code.push(parts[k][at]);
    }
  };
  const row = (base: number, k: number): void =>
    emit(get(base), get(STRIDE), integer(k), [MULTIPLY, ADD]);
  const callLane = (operation: string, operands: Bytes[], lane: number): void => {
    for (const operand of operands) emit(operand, EXTRACT_LANE, [lane]);
    emit([CALL, imports.indexOf(operation)], lane === 0 ? SPLAT : [...REPLACE_LANE, 1]);
  };
  let locals = 0;
  steps.forEach(({ operation, reads, number }, at) => {
    const operands = reads.map((read) => values[read]), a = operands[0];
    if (operation === "constant") return void (values[at] = pairOf(number));
    if (operation === "output") row(TO, number), emit(a, STORE);
    else if (operation === "select") emit(operands[1], operands[2], a, ZERO, DIFFER, BIT_SELECT);
    else if (INSTRUCTIONS[operation]) emit(...operands, INSTRUCTIONS[operation]);
    else if (operation !== "variable") {
      for (const lane of [0, 1]) callLane(operation, operands, lane);
    } else if (number < varying) row(FROM, number), emit(LOAD);
    else emit(get(UNIFORMS), LOAD_SPLAT, whole(8 * (number - varying)));
    reads.forEach((read, k) => {
      if (lastRead[read] === at && homes[read] && reads.indexOf(read) === k) free.push(homes[read]);
    });
    if (operation === "output") return;
    homes[at] = free.pop() ?? FIRST_PAIR + locals++;
    values[at] = get(homes[at]);
    emit(set(homes[at]));
  });
  return { code, locals };
}

/** Loops over pairs of points. With an odd count, the last pair overlaps the one before. */
function encodeFunction(steps: Step[], varying: number, imports: string[]): Bytes {
  const { code, locals } = encodeSteps(steps, varying, imports);
  const lastPair = [get(STRIDE), integer(16), SUBTRACT];
  const before = [
    list([[FIRST_PAIR - INPUT, ADDRESS], [...whole(locals), V128]]),
    [INPUT, UNIFORMS, OUTPUT, STRIDE].map((
      k,
    ) => [get(k - INPUT), EXTEND, integer(8), MULTIPLY, set(k)]),
    LOOP,
    [get(OFFSET), lastPair, get(OFFSET), lastPair, LESS, SELECT, set(OFFSET)],
    [get(INPUT), get(OFFSET), ADD, set(FROM), get(OUTPUT), get(OFFSET), ADD, set(TO)],
  ];
  const after = [
    [get(OFFSET), integer(16), ADD, set(OFFSET)],
    [get(OFFSET), get(STRIDE), LESS, BRANCH_IF, 0, END, END],
  ];
  return sized((before.flat(3) as Bytes).concat(code, after.flat(2)));
}

/** A module for either width of address. The first `varying` of the steps' inputs vary from point to point. */
export function laneTemplate(
  steps: Step[],
  varying: number,
  shared: boolean,
): Uint16Array {
  const called = steps.filter(({ operation }) => !BUILT_IN.has(operation));
  const arities = new Map(called.map(({ operation, reads }) => [operation, reads.length]));
  const imports = [...arities.keys()], limits = shared ? SHARED : UNSHARED;
  // Type 0 is the exported function's. Types 1 and 2 take that many reals.
  const types = [[4, I32, I32, I32, I32, 0], [1, F64, 1, F64], [2, F64, F64, 1, F64]];
  return new Uint16Array([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
    section(1, types.map((type) => [FUNCTION, ...type])),
    section(2, [
      [...name("host"), ...name("memory"), 2, ...limits],
      ...imports.map((each) => [...name("math"), ...name(each), 0, arities.get(each)!]),
    ]),
    section(3, [[0]]),
    section(7, [[...name("run"), 0, imports.length]]),
    section(10, [encodeFunction(steps, varying, imports)]),
  ));
}

/** The module for a memory whose addresses have 64 bits if `wide`, and otherwise 32. */
export function laneModule(template: Uint16Array, wide: boolean): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(template);
  for (let at = 0; at < bytes.length; at++) {
    if (template[at] > 255) bytes[at] = BY_WIDTH[template[at] - 256][Number(wide)];
  }
  return bytes;
}
