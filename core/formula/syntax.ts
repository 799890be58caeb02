/** The grammar of formulas: jsep's, with a mathematician's powers and without JavaScript's objects. */
import jsep from "jsep";
import { InputError } from "../input_error.ts";

/** A node of jsep's tree. Those read as one token know their offset in the text. */
export type Syntax =
  & { start?: number; bracketed?: boolean }
  & (
    | { type: "Literal"; value: unknown }
    | { type: "Identifier"; name: string }
    | { type: "UnaryExpression"; operator: string; argument: Syntax }
    | { type: "BinaryExpression"; operator: string; left: Syntax; right: Syntax }
    | { type: "ConditionalExpression"; test: Syntax; consequent: Syntax; alternate: Syntax }
    | { type: "CallExpression"; name: string; operands: Syntax[] }
    | { type: "ThisExpression" }
  );

const MAX_LENGTH = 4000;
const MAX_NESTING = 100;
const INFIX_OPERATORS = new Set("+ - * / < <= > >= == != && ||".split(" "));

/** The part of jsep's parser class that is used here; its typings leave the class out. */
declare class Jsep {
  constructor(text: string);
  expr: string;
  index: number;
  get char(): string;
  throwError(message: string): never;
  gobbleSpaces(): void;
  gobbleExpression(): Syntax | false;
  gobbleBinaryOp(): string | false;
  gobbleToken(): Syntax | false;
}

/** A subclass, because jsep's operator tables and hooks are shared by all its users in a process. */
class FormulaParser extends (jsep as unknown as { Jsep: typeof Jsep }).Jsep {
  #depth = 0;

  parseAll(): Syntax {
    const tree = this.#expression();
    if (this.char !== "") this.#expected("an operator");
    return tree;
  }

  override throwError(message: string): never {
    throw formulaError(this.expr, this.index, message[0].toLowerCase() + message.slice(1));
  }

  override gobbleExpression(): Syntax | false {
    return this.#nested(() => super.gobbleExpression());
  }

  override gobbleBinaryOp(): string | false {
    const operator = super.gobbleBinaryOp();
    if (!operator || INFIX_OPERATORS.has(operator)) return operator;
    this.index -= operator.length;
    this.throwError(`"${operator}" is not an operator`);
  }

  /** A power is part of its base's token, so it binds tighter than a sign, and to the right. */
  override gobbleToken(): Syntax | false {
    this.gobbleSpaces();
    const start = this.index;
    if (/["'[~]/.test(this.char)) this.#expected("a number, a name or a bracket");
    const left = this.#nested(() => super.gobbleToken());
    if (!left) return false;
    left.start ??= start;
    if (!this.#accept("^") && !this.#accept("**")) return left;
    const right = this.#nested(() => this.gobbleToken()) || this.#expected("an exponent");
    return { type: "BinaryExpression", operator: "^", left, right, start };
  }

  gobbleGroup(): Syntax {
    this.#accept("(");
    const inner = this.#expression();
    if (!this.#accept(")")) this.#expected('")"');
    return { ...inner, bracketed: true };
  }

  /** Only a call may follow a name. jsep would also take members, and misread `x?.5:1` as one. */
  gobbleTokenProperty(node: Syntax): Syntax {
    if (node.type !== "Identifier" || node.bracketed || !this.#accept("(")) return node;
    const operands = [this.#expression()];
    while (this.#accept(",")) operands.push(this.#expression());
    if (!this.#accept(")")) this.#expected('"," or ")"');
    return { type: "CallExpression", name: node.name, operands };
  }

  #expression(): Syntax {
    return this.gobbleExpression() || this.#expected("a number, a name or a bracket");
  }

  #accept(symbol: string): boolean {
    this.gobbleSpaces();
    const found = this.expr.startsWith(symbol, this.index);
    if (found) this.index += symbol.length;
    return found;
  }

  #expected(what: string): never {
    const found = this.char === "" ? "the end" : JSON.stringify(this.char);
    this.throwError(`expected ${what}, found ${found}`);
  }

  #nested<Result>(read: () => Result): Result {
    // A bracket costs two levels: its token, and the expression inside.
    if (++this.#depth > 2 * MAX_NESTING) this.throwError("the formula is nested too deeply");
    const result = read();
    this.#depth--;
    return result;
  }
}

export function parseSyntax(text: string): Syntax {
  if (text.length > MAX_LENGTH) {
    throw formulaError(text, MAX_LENGTH, `a formula may have at most ${MAX_LENGTH} characters`);
  }
  // Text pasted from a paper has typographic signs and spaces. Offsets are kept.
  const plain = text.replace(/[−–]/g, "-").replace(/[×·]/g, "*").replace(/\s/g, " ");
  return new FormulaParser(plain).parseAll();
}

/** An error at an offset from 0, which the message counts from 1. */
export function formulaError(text: string, offset: number, cause: string): InputError {
  const [from, to] = text.length <= 80 ? [0, 80] : [Math.max(0, offset - 30), offset + 30];
  const excerpt = (from > 0 ? "…" : "") + text.slice(from, to) + (to < text.length ? "…" : "");
  return new InputError(`formula ${JSON.stringify(excerpt)}, character ${offset + 1}: ${cause}`);
}
