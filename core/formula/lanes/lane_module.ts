/** Encodes a list of steps as a WebAssembly module that exports a `LaneFunction`. */
import { type Bytes, doubles, moduleTemplate, OPCODES } from "../wasm_binary.ts";
import { advance, type Code, doWhile, exported, int, op, pair, set } from "../wasm_code.ts";
import type { Step } from "./straight_line.ts";

const ONE_WHERE_TRUE = [...doubles(1, 1), ...OPCODES["v128.and"]];

/** What follows an operation's operands. Any other but `select` calls JavaScript, lane by lane. */
const INSTRUCTIONS: Partial<Record<Step["operation"], Bytes>> = {
  abs: OPCODES["f64x2.abs"],
  neg: OPCODES["f64x2.neg"],
  sqrt: OPCODES["f64x2.sqrt"],
  add: OPCODES["f64x2.add"],
  sub: OPCODES["f64x2.sub"],
  mul: OPCODES["f64x2.mul"],
  div: OPCODES["f64x2.div"],
  min: OPCODES["f64x2.min"],
  max: OPCODES["f64x2.max"],
  floor: OPCODES["f64x2.floor"],
  equal: [...OPCODES["f64x2.eq"], ...ONE_WHERE_TRUE],
  lessThan: [...OPCODES["f64x2.lt"], ...ONE_WHERE_TRUE],
};
const BUILT_IN = new Set([
  ...Object.keys(INSTRUCTIONS),
  "select",
  "variable",
  "constant",
  "output",
]);

/** Row k at the current pair of points. `count` is by now the bytes in a row. */
const row = (base: string, k: number): Code => int.add(base, int.mul("count", k));

/** A step's value, from those of its operands. */
function valueOf(
  { operation, number }: Step,
  operands: Code[],
  varying: number,
  imports: string[],
): Code {
  const instruction = INSTRUCTIONS[operation];
  if (instruction) return [operands, instruction];
  if (operation === "variable") {
    return number < varying
      ? pair.load(row("from", number))
      : pair.splat("uniforms", 8 * (number - varying));
  }
  if (operation === "select") {
    return op("v128.bitselect", operands[1], operands[2], op("f64x2.ne", operands[0], pair.zero));
  }
  const [first, second] = [0, 1].map((lane) => [
    op("call", ...operands.map((operand) => pair.lane(operand, lane))),
    imports.indexOf(operation),
  ]);
  return [op("f64x2.replace_lane", op("f64x2.splat", first), second), 1];
}

/** The code for one pair of points. A dead value's local is reused. */
function encodeSteps(steps: Step[], varying: number, imports: string[]): Code {
  const lastRead = new Int32Array(steps.length);
  steps.forEach(({ reads }, at) => reads.forEach((read) => lastRead[read] = at));
  const free: { get: Code; set: Code }[] = [], homes: typeof free = [], values: Code[] = [];
  let locals = 0;
  const newLocal = (name: string): typeof free[number] => ({
    get: [OPCODES["local.get"], name],
    set: set(name, []),
  });
  return steps.map((step, at) => {
    const { operation, reads, number } = step, operands = reads.map((read) => values[read]);
    if (operation === "constant") return values[at] = doubles(number, number), [];
    reads.forEach((read, k) => {
      if (lastRead[read] === at && homes[read] && reads.indexOf(read) === k) free.push(homes[read]);
    });
    if (operation === "output") return pair.store(row("to", number), 0, operands[0]);
    homes[at] = free.pop() ?? newLocal(`Value${locals++}`);
    values[at] = homes[at].get;
    return [valueOf(step, operands, varying, imports), homes[at].set];
  });
}

/** The first `varying` of the steps' inputs vary from point to point. */
export function laneTemplate(steps: Step[], varying: number, shared: boolean): Uint16Array {
  const called = steps.filter(({ operation }) => !BUILT_IN.has(operation));
  const math = new Map(called.map(({ operation, reads }) => [operation, reads.length]));
  // With an odd count, the last pair of points overlaps the one before.
  const eachPair = doWhile([
    set("offset", int.min("offset", int.sub("count", 16))),
    [set("from", int.add("input", "offset")), set("to", int.add("output", "offset"))],
    encodeSteps(steps, varying, [...math.keys()]),
    advance("offset", 16),
  ], int.less("offset", "count"));
  const run = exported("run", { input: 8, uniforms: 8, output: 8, count: 8 }, eachPair);
  return moduleTemplate([run], shared, math);
}
