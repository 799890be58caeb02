import assert from "node:assert/strict";
import * as fc from "fast-check";
import { evaluate } from "mathjs";
import { InputError } from "../input_error.ts";
import { formulaFunction } from "./parse.ts";

const at = (text: string | number, x = 3) => formulaFunction(text, ["x"])(x);

Deno.test("formulas follow the conventions of mathematics", () => {
  const expected = {
    "-x^2": -9,
    "(-x)^2": 9,
    "2^x^2": 512,
    "2^-1": 0.5,
    "2^-x*4": 0.5,
    "-x**2": -9,
    "1+2*x^2": 19,
    "12/x/2": 2,
    "1-x-1": -3,
    "x<4?.5:1": 0.5,
    "4>x?.5:1": 0.5,
    "x<0 ? 1 : x<5 ? 2 : 3": 2,
    "x>0 && x<2": 0,
    "x && 5": 1,
    "x>5 || x<=3 && x>=3": 1,
    "!(x==3)": 0,
    "x!=3": 0,
    "(x>0) == (x>1)": 1,
    "cos(pi)": -1,
    "max(1, x, 2)": 3,
    "mod(-x, 2)": 1,
    "−2×x": -6,
  };
  for (const [text, value] of Object.entries(expected)) assert.equal(at(text), value, text);
  assert.equal(at(1.5), 1.5);
  assert.equal(at(Array(2000).fill("x").join("+")), 6000);
});

Deno.test("random formulas agree with mathjs", () => {
  const { formula } = fc.letrec<{ formula: string }>((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("x", "2", "0.7", "x^2", "2^-x", "x^0.5^2"),
      fc.tuple(tie("formula"), fc.constantFrom("+", "-", "*", "/"), tie("formula"))
        .map((parts) => parts.join(" ")),
      fc.tuple(fc.constantFrom("-", "sin", "tanh", "abs", ""), tie("formula"))
        .map(([name, inner]) => name === "-" ? `-${inner}` : `${name}(${inner})`),
    ),
  }));
  fc.assert(
    fc.property(formula, (text) => {
      const expected = evaluate(text, { x: 1.3 });
      fc.pre(Number.isFinite(expected));
      assert.ok(Math.abs(at(text, 1.3) - expected) <= 1e-12 * (1 + Math.abs(expected)));
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("a fault names its place and cause", () => {
  const faults: [string, RegExp][] = [
    ["1 + sinn(x)", /character 5: unknown function "sinn"; did you mean "sin"/],
    ["2*X", /character 3: unknown name "X"; did you mean "x"/],
    ["y", /known here: x, pi/],
    ["(x + 1", /character 7: expected "\)", found the end/],
    ["2 x", /character 3: expected an operator/],
    ["0,5", /character 2: expected an operator/],
    ["x^", /expected an exponent/],
    ["x % 2", /character 3: "%" is not an operator/],
    ["0 < x < 1", /comparisons do not chain/],
    ["x(1 - x)", /x is not a function/],
    ["sin(x, 2)", /sin takes 1 argument, found 2/],
    ["max(1 2)", /expected "," or "\)"/],
    ["", /found the end/],
    ["1/0", /not a finite number/],
    ["(".repeat(500) + "x" + ")".repeat(500), /nested too deeply/],
    ["-".repeat(3000) + "x", /nested too deeply/],
    ["x^".repeat(1500) + "x", /nested too deeply/],
    ["x?1:".repeat(900) + "x", /nested too deeply/],
    ["x+".repeat(3000) + "x", /at most 4000 characters/],
  ];
  for (const [text, message] of faults) {
    assert.throws(() => at(text), { name: "InputError", message }, text);
  }
});

Deno.test("a formula cannot reach JavaScript", () => {
  const texts = [
    "constructor",
    "__proto__",
    "toString(x)",
    "x.constructor",
    "x['a']",
    "'x'",
    "[x]",
    "this",
    "sin(x)(x)",
    "Math.PI",
    "globalThis",
    "x; x",
    "x = 1",
    "`x`",
    "true",
    "null",
    "x?.y",
    "~x",
  ];
  for (const text of texts) assert.throws(() => at(text), InputError, text);
});

Deno.test("any text gives a function or an InputError", () => {
  const token = fc.constantFrom(
    ..."x 1 .5 e pi sin max this ( ) ( ) , ? : + - * / ^ < = ! & | . ' [ ; ~".split(" "),
    " ",
  );
  const text = fc.oneof(fc.string({ unit: token, maxLength: 12 }), fc.string({ unit: "binary" }));
  fc.assert(
    fc.property(text, (formula) => {
      try {
        assert.equal(typeof at(formula), "number");
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { seed: 2, numRuns: 5000 },
  );
});
