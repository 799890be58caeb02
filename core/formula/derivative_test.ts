import assert from "node:assert/strict";
import { derivative as mathjsDerivative } from "mathjs";
import { compile, kernelSource } from "./compile.ts";
import { jacobian } from "./derivative.ts";
import { mul, sin, type Term, variable } from "./expression.ts";
import { formulaFunction, parseFormula } from "./parse.ts";
import { FUNCTIONS } from "./vocabulary.ts";

const [x, y] = [variable("x"), variable("y")];

function gradients(texts: string[], point: number[]) {
  const entries = jacobian(texts.map((text) => parseFormula(text, { x, y })), [x, y]);
  const output = new Float64Array(entries.length);
  compile([x, y], entries)(Float64Array.from(point), output);
  return [...output].map((value) => value + 0);
}

Deno.test("a Jacobian is row-major, and agrees with mathjs", () => {
  const texts = ["x^y / (1 + x*y)", "exp(-x^2) * tanh(3*y) - x^-3", "sqrt(x/y) * log(x + y)^1.5"];
  const actual = gradients(texts, [0.7, 1.3]);
  texts.flatMap((text) => ["x", "y"].map((name) => mathjsDerivative(text, name)))
    .forEach((entry, i) => {
      assert.ok(Math.abs(entry.evaluate({ x: 0.7, y: 1.3 }) - actual[i]) < 1e-13, `entry ${i}`);
    });
});

Deno.test("every function's derivative agrees with finite differences", () => {
  for (const [name, { arity }] of FUNCTIONS) {
    const text = `y * ${name}(${arity[0] === 1 ? "x*y" : "x*y, x - y"})`;
    const f = formulaFunction(text, ["x", "y"]);
    for (const [a, b] of [[0.9, 0.35], [0.4, 0.7]]) {
      const h = 1e-6;
      const expected = [f(a + h, b) - f(a - h, b), f(a, b + h) - f(a, b - h)];
      gradients([text], [a, b]).forEach((actual, i) => {
        assert.ok(Math.abs(actual - expected[i] / (2 * h)) < 1e-8, text);
      });
    }
  }
});

Deno.test("a branch not taken, and a power of zero or less, give no NaN", () => {
  const cases: [string, number[], number[]][] = [
    ["x > 0 ? y*sqrt(x) : y*x", [-4, 3], [3, -4]],
    ["x > 0 ? y*sqrt(x) : y*x", [4, 3], [0.75, 2]],
    ["(x > 0 ? 1/x : 2) * y + x", [0, 3], [1, 2]],
    ["x > 0 ? (y > 0 ? log(x*y) : sqrt(-y)) : x*y", [1, -4], [0, -0.25]],
    ["max(1, sqrt(x)) * y", [0, 2], [0, 1]],
    ["x^2 + x^1.5 + y^3 + y^21", [0, -1], [0, 24]],
    ["x^y", [0, 2], [0, 0]],
  ];
  for (const [text, point, expected] of cases) {
    assert.deepEqual(gradients([text], point), expected, text);
  }
});

Deno.test("a value shared by two guarded branches is guarded by both", () => {
  const root = parseFormula("sqrt(x)", { x });
  const term = parseFormula("(x > 1 ? r : 0) + (y > 1 ? 2*r : 0)", { x, y, r: root });
  const kernel = compile([x, y], jacobian([term], [x]));
  for (const [a, b, slope] of [[-1, 0, 0], [4, 0, 0.25], [0.25, 2, 2], [4, 2, 0.75]]) {
    const output = new Float64Array(1);
    kernel(Float64Array.of(a, b), output);
    assert.equal(output[0], slope);
  }
});

Deno.test("zero entries are plain zeros, and a gradient costs a few evaluations", () => {
  assert.deepEqual(jacobian([mul(3, x), 2, y], [x, y]), [3, 0, 0, 0, 0, 1]);
  const many = Array.from({ length: 200 }, (_, i) => variable(`u${i}`));
  const chain = many.reduce<Term>((term, u) => sin(mul(term, u)), 1);
  const size = (terms: Term[]) => kernelSource(many, terms).match(/\*|Math/g)!.length;
  assert.ok(size(jacobian([chain], many)) < 4 * size([chain]));
});
