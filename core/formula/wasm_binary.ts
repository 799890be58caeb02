/**
 * WebAssembly's binary format (Core Specification 2.0, chapter 5), as far as our kernels need it. They
 * are encoded directly, since assembling them from text would slow every small solve.
 *
 * A *template* serves memories with addresses of 32 bits and of 64. Its integers have that width too.
 */

/** A number from 256 up stands for a byte that depends on the width. */
export type Bytes = number[];

/** What those are with 32 bits, and with 64. */
const BY_WIDTH: [narrow: number, wide: number][] = [];
const byWidth = (narrow: number, wide: number): number => 255 + BY_WIDTH.push([narrow, wide]);

/** Signed LEB128. Its spare bit does an unsigned number no harm. */
export function whole(value: number): Bytes {
  return -64 <= value && value < 64 ? [value & 127] : [value & 127 | 128, ...whole(value >> 7)];
}
const lengthOf = (pieces: Bytes[]): number => pieces.reduce((sum, { length }) => sum + length, 0);
const sized = (bytes: Bytes): Bytes => whole(bytes.length).concat(bytes);
const list = (items: Bytes[]): Bytes => whole(items.length).concat(...items);
const text = (name: string): Bytes => sized([...name].map((letter) => letter.charCodeAt(0)));
const section = (id: number, items: Bytes[]): Bytes => [id].concat(sized(list(items)));

export const I32 = 0x7f, F64 = 0x7c, V128 = 0x7b;
export const INT: number = byWidth(I32, 0x7e);

const NOTHING = 0x01, EXTEND = byWidth(NOTHING, 0xad);
const simd = (code: number): Bytes => code < 128 ? [0xfd, code] : [0xfd, code, 1];

/**
 * By their names in the specification, but `int` is i32 or i64. A test gives an `int`, and a condition
 * takes one. Memory holds integers of 32 bits. A load or store must be followed by its offset.
 */
const opcodes = {
  loop: [0x03, 0x40],
  if: [byWidth(NOTHING, 0x50), byWidth(NOTHING, 0x45), 0x04, 0x40],
  else: [0x05],
  end: [0x0b],
  br_if: [byWidth(NOTHING, 0x50), byWidth(NOTHING, 0x45), 0x0d],
  call: [0x10],
  select: [byWidth(NOTHING, 0x50), byWidth(NOTHING, 0x45), 0x1b],
  "local.get": [0x20],
  "local.set": [0x21],
  "i32.const": [0x41],
  "int.const": [byWidth(0x41, 0x42)],
  "int.extend_i32_u": [EXTEND],
  "int.load": [byWidth(0x28, 0x35), 2],
  "int.store": [byWidth(0x36, 0x3e), 2],
  "int.eqz": [byWidth(0x45, 0x50), EXTEND],
  "int.eq": [byWidth(0x46, 0x51), EXTEND],
  "int.ne": [byWidth(0x47, 0x52), EXTEND],
  "int.lt_u": [byWidth(0x49, 0x54), EXTEND],
  "int.ctz": [byWidth(0x68, 0x7a)],
  "int.add": [byWidth(0x6a, 0x7c)],
  "int.sub": [byWidth(0x6b, 0x7d)],
  "int.mul": [byWidth(0x6c, 0x7e)],
  "int.and": [byWidth(0x71, 0x83)],
  "int.shl": [byWidth(0x74, 0x86)],
  "int.shr_u": [byWidth(0x76, 0x88)],
  "f64.const": [0x44],
  "f64.load": [0x2b, 3],
  "f64.store": [0x39, 3],
  "f64.eq": [0x61, EXTEND],
  "f64.add": [0xa0],
  "f64.sub": [0xa1],
  "f64.mul": [0xa2],
  "v128.const": simd(0x0c),
  "v128.load": [...simd(0x00), 3],
  "v128.load64_splat": [...simd(0x0a), 3],
  "v128.load64_lane": [...simd(0x57), 3],
  "v128.load64_zero": [...simd(0x5d), 3],
  "v128.store": [...simd(0x0b), 3],
  "v128.and": simd(0x4e),
  "v128.andnot": simd(0x4f),
  "v128.or": simd(0x50),
  "v128.bitselect": simd(0x52),
  "v128.any_true": [...simd(0x53), EXTEND],
  "i8x16.shuffle": simd(0x0d),
  "f64x2.splat": simd(0x14),
  "f64x2.extract_lane": simd(0x21),
  "f64x2.replace_lane": simd(0x22),
  "f64x2.eq": simd(0x47),
  "f64x2.ne": simd(0x48),
  "f64x2.lt": simd(0x49),
  "f64x2.floor": simd(0x75),
  "f64x2.abs": simd(0xec),
  "f64x2.neg": simd(0xed),
  "f64x2.sqrt": simd(0xef),
  "f64x2.add": simd(0xf0),
  "f64x2.sub": simd(0xf1),
  "f64x2.mul": simd(0xf2),
  "f64x2.div": simd(0xf3),
  "f64x2.min": simd(0xf4),
  "f64x2.max": simd(0xf5),
};
export type Instruction = keyof typeof opcodes;
export const OPCODES: Record<Instruction, Bytes> = opcodes;

/** The constant that is one double, or a pair of them. */
export function doubles(...values: [number] | [number, number]): Bytes {
  const bytes = new Uint8Array(Float64Array.from(values).buffer);
  return [...OPCODES[values.length === 1 ? "f64.const" : "v128.const"], ...bytes];
}

/** Types are listed one for each value. */
export interface ExportedFunction {
  name: string;
  parameters: Bytes;
  results: Bytes;
  /** Those after the parameters. */
  locals: Bytes;
  code: Bytes;
}

/** A memory of one page or more; if shared, of at most 4 or 16 GiB. */
const UNSHARED = [byWidth(0, 4), 1], SHARED = [byWidth(3, 7), 1, 128, 128, byWidth(4, 16)];
const FUNCTION_TYPE = 0x60, FUNCTION = 0, MEMORY = 2;

/**
 * A module that imports `host.memory`, and from `math` some functions of doubles, given with their
 * counts of arguments. A `call` numbers those in their order.
 */
export function moduleTemplate(
  functions: ExportedFunction[],
  shared: boolean,
  math: Map<string, number> = new Map(),
): Uint16Array {
  const type = (parameters: Bytes, results: Bytes): Bytes =>
    [FUNCTION_TYPE].concat(sized(parameters), sized(results));
  // Each function has a type of its own, with the same number.
  const numbers = functions.map((_, k) => whole(math.size + k));
  const head = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
    section(1, [
      ...[...math.values()].map((count) => type(new Array(count).fill(F64), [F64])),
      ...functions.map(({ parameters, results }) => type(parameters, results)),
    ]),
    section(2, [
      [...text("host"), ...text("memory"), MEMORY, ...shared ? SHARED : UNSHARED],
      ...[...math.keys()].map((name, k) => [...text("math"), ...text(name), FUNCTION, k]),
    ]),
    section(3, numbers),
    section(7, functions.map(({ name }, k) => [...text(name), FUNCTION, ...numbers[k]])),
  );
  // The code is long, so it stays in pieces until the end.
  const bodies = functions.flatMap(({ locals, code }) => {
    const pieces = [list(locals.map((local) => [1, local])), code, OPCODES.end];
    return [whole(lengthOf(pieces)), ...pieces];
  });
  const contents = [whole(functions.length), ...bodies];
  const pieces = [head, [10], whole(lengthOf(contents)), ...contents];
  const template = new Uint16Array(lengthOf(pieces));
  pieces.reduce((at, piece) => (template.set(piece, at), at + piece.length), 0);
  return template;
}

/** The module for a memory whose addresses have 64 bits if `wide`, and otherwise 32. */
export function moduleBytes(template: Uint16Array, wide: boolean): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(template);
  for (let at = 0; at < bytes.length; at++) {
    if (template[at] > 255) bytes[at] = BY_WIDTH[template[at] - 256][Number(wide)];
  }
  return bytes;
}
