import assert from "node:assert/strict";
import { PORTABLE, power, tanh } from "./portable_math.ts";
import { seededRandom } from "./random.ts";

const ulps = (found: number, wanted: number) => Math.abs(found / wanted - 1) / Number.EPSILON;

Deno.test("tanh and atan are within three units of round-off of the system's", () => {
  const random = seededRandom(1);
  for (let k = 0; k < 20_000; k++) {
    const x = (k % 2 ? 1 : -1) * Math.exp(50 * random() - 45);
    assert.ok(ulps(tanh(x), Math.tanh(x)) <= 3, `tanh(${x})`);
    assert.ok(ulps(PORTABLE.atan(x), Math.atan(x)) <= 3, `atan(${x})`);
  }
  const edges = [0, -0, Infinity, -Infinity, NaN];
  assert.deepEqual(edges.map(tanh), edges.map(Math.tanh));
});

Deno.test("a power is within its stated error of the system's", () => {
  const random = seededRandom(2);
  for (let k = 0; k < 20_000; k++) {
    const base = Math.exp(20 * random() - 10), real = 20 * random() - 10, whole = Math.round(real);
    const limit = 2 + 2 * Math.abs(real * Math.log(base));
    assert.ok(ulps(power(base, real), base ** real) <= limit, `${base}^${real}`);
    assert.ok(ulps(power(-base, whole), (-base) ** whole) <= 10, `${-base}^${whole}`);
  }
});

Deno.test("a power of zero, of infinity or of a negative number is the system's", () => {
  for (const base of [0, 1, -2, Infinity, NaN]) {
    for (const exponent of [0, 1, 3, -2, 0.5, 1.5, -1.5, NaN]) {
      assert.equal(power(base, exponent), base ** exponent, `${base}^${exponent}`);
    }
  }
});

Deno.test("the engine's square is a product, so it needs no stand-in", () => {
  const random = seededRandom(3);
  for (let k = 0; k < 100_000; k++) {
    const x = Math.PI * random();
    assert.equal(x ** 2, x * x);
  }
});
