import assert from "node:assert/strict";
import { compile, kernelSource } from "./compile.ts";
import { derivative } from "./derivative.ts";
import { add, div, exp, mul, neg, sin, sub, type Term, variable } from "./expression.ts";

const [x, y] = [variable("x"), variable("y")];

function evaluate(outputs: Term[], ...input: number[]) {
  const output = new Float64Array(outputs.length).fill(NaN);
  compile([x, y], outputs)(Float64Array.from(input), output);
  return [...output];
}

Deno.test("constants, inputs and repeats are all written", () => {
  const sum = add(x, y);
  const outputs = [0, -2.5, y, sum, sum, sub(x, -1), neg(x), div(x, -4), -Infinity];
  assert.deepEqual(evaluate(outputs, 1, 2), [0, -2.5, 2, 3, 3, 2, -1, -0.25, -Infinity]);
  assert.deepEqual(evaluate([], 1, 2), []);
});

Deno.test("equal subexpressions are computed once, and names stay out of the code", () => {
  const secret = variable("alert(1)");
  const source = kernelSource([secret, y], [exp(mul(secret, y)), add(1, exp(mul(y, secret)))]);
  assert.equal(source.match(/Math\.exp/g)?.length, 1);
  assert.ok(!source.includes("alert"));
  assert.throws(() => compile([x], [add(x, y)]), /y is not among the inputs/);
});

Deno.test("graphs of one structure share one function", () => {
  const u = variable("u");
  assert.equal(compile([x], [sin(x)]), compile([u], [sin(u)]));
  assert.notEqual(compile([x, y], [sin(x)]), compile([y, x], [sin(x)]));
});

Deno.test("a kernel cut into many functions gives the bits of a plain loop", () => {
  const [terms, values]: [Term[], number[]] = [[x, y], [0.3, 0.8]];
  for (let i = 2; i < 3000; i++) {
    terms.push(sin(add(mul(terms[i - 1], terms[i >> 1]), y)));
    values.push(Math.sin(values[i - 1] * values[i >> 1] + 0.8));
  }
  assert.ok(kernelSource([x, y], terms).includes("function part5"));
  assert.deepEqual(evaluate(terms, 0.3, 0.8), values);
});

Deno.test("a graph far deeper than the stack is differentiated and compiled", () => {
  let term: Term = x;
  for (let i = 0; i < 30_000; i++) term = add(term, y);
  assert.deepEqual(evaluate([term, derivative(term, y)], 1, 2), [60_001, 30_000]);
});
