/** Reads the words and numbers of a Gmsh file, in which text and binary data alternate. */
import { InputError } from "../../input_error.ts";
import { decimalValue, excerpt } from "./raw_mesh.ts";

const NEWLINE = 10, SPACE = 32;
const LONGEST_WORD = 400;
const utf8 = new TextDecoder();

export class GmshScanner {
  /** Set once the header has declared the numbers to be binary. */
  binary?: { littleEndian: boolean; sizeBytes: number };
  /** The section being read, for messages. */
  section = "the header";
  private at = 0;
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array, private readonly fileName: string) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  fault(cause: string): InputError {
    if (this.binary) return new InputError(`${this.fileName}, byte ${this.at}: ${cause}`);
    let line = 1;
    for (let k = 0; k < this.at; k++) if (this.bytes[k] === NEWLINE) line++;
    return new InputError(`${this.fileName}:${line}: ${cause}`);
  }

  private cutShort(): InputError {
    return this.fault(`the file ends inside ${this.section}; it seems to be truncated`);
  }

  /** Skips white space, and says whether anything is left. */
  hasMore(): boolean {
    while (this.bytes[this.at] <= SPACE) this.at++;
    return this.at < this.bytes.length;
  }

  word(): string {
    if (!this.hasMore()) throw this.cutShort();
    let word = "";
    while (this.bytes[this.at] > SPACE && word.length < LONGEST_WORD) {
      word += String.fromCharCode(this.bytes[this.at++]);
    }
    return word;
  }

  /** The rest of the line, trimmed. The scanner is left at the start of the next. */
  restOfLine(): string {
    const start = this.at, end = this.bytes.indexOf(NEWLINE, start);
    this.at = end < 0 ? this.bytes.length : end + 1;
    return utf8.decode(this.bytes.subarray(start, this.at)).trim();
  }

  expect(wanted: string): void {
    const found = this.word();
    if (found.toLowerCase() === wanted.toLowerCase()) return;
    if (!this.hasMore() && wanted.startsWith(found)) throw this.cutShort();
    throw this.fault(`expected ${wanted}, found ${excerpt(found)}; a count above it may be wrong`);
  }

  /** Moves past the next occurrence of an ASCII marker. */
  skipPast(marker: string): void {
    const codes = Array.from(marker, (letter) => letter.charCodeAt(0));
    for (let at = this.at; (at = this.bytes.indexOf(codes[0], at)) >= 0; at++) {
      if (!codes.every((code, k) => this.bytes[at + k] === code)) continue;
      this.at = at + codes.length;
      return;
    }
    this.at = this.bytes.length;
    throw this.cutShort();
  }

  private textNumber(what: string, accepts: (value: number) => boolean): number {
    const word = this.word(), value = decimalValue(word);
    if (accepts(value)) return value;
    if (this.at === this.bytes.length) throw this.cutShort();
    throw this.fault(`expected ${what} in ${this.section}, found ${excerpt(word)}`);
  }

  /** The offset of the next `length` bytes, which are then passed. */
  private take(length: number): number {
    if (this.at + length > this.bytes.length) throw this.cutShort();
    return (this.at += length) - length;
  }

  /** A whole number that is text even in a binary file. */
  textInteger(): number {
    return this.textNumber("a whole number", Number.isSafeInteger);
  }

  integer(): number {
    if (!this.binary) return this.textInteger();
    return this.view.getInt32(this.take(4), this.binary.littleEndian);
  }

  /** What version 4.1 stores as a `size_t`. */
  size(): number {
    if (!this.binary) return this.textInteger();
    const { littleEndian, sizeBytes } = this.binary;
    if (sizeBytes === 4) return this.view.getUint32(this.take(4), littleEndian);
    return Number(this.view.getBigUint64(this.take(8), littleEndian));
  }

  real(): number {
    if (!this.binary) return this.textNumber("a number", (value) => !Number.isNaN(value));
    return this.view.getFloat64(this.take(8), this.binary.littleEndian);
  }

  /** Checks a count that has just been read, before anything is allocated for it. */
  checked(count: number, what: string, limit: number): number {
    if (count >= 0 && count <= limit) return count;
    const range = `0 to ${limit.toLocaleString("en")}`;
    throw this.fault(`${this.section} declares ${count} ${what}, but there may only be ${range}`);
  }
}
