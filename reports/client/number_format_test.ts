import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  formatNumber,
  formatTick,
  linearTicks,
  logTicks,
  typesetExponents,
} from "./number_format.ts";

Deno.test("numbers are written as in print", () => {
  const values = [0, 1442, -3.14159, 0.25, 1.23456e-7, 1e-10, 9.99996e-5, 101325.4, -Infinity, NaN];
  assert.deepEqual(
    values.map((value) => formatNumber(value)),
    ["0", "1,442", "−3.142", "0.25", "1.235×10⁻⁷", "10⁻¹⁰", "10⁻⁴", "101,300", "−∞", "NaN"],
  );
  assert.equal(typesetExponents("≤ 5e-4 in run1e3, a3e5f"), "≤ 5×10⁻⁴ in run1e3, a3e5f");
});

Deno.test("an axis of any range gets a few distinct ticks inside it", () => {
  const power = fc.double({ min: -12, max: 8, noNaN: true });
  const width = fc.double({ min: -6, max: 12, noNaN: true });
  fc.assert(
    fc.property(power, width, (power, width) => {
      const low = 10 ** power, high = low * (1 + 10 ** width);
      const linear = linearTicks(low, high, 6).map((value) => ({
        value,
        label: formatTick(value),
      }));
      for (const ticks of [linear, logTicks(low, high)]) {
        assert.ok(ticks.length >= 2 && ticks.length <= 10, `${ticks.length} ticks`);
        assert.equal(new Set(ticks.map(({ label }) => label)).size, ticks.length);
        const slack = 1e-5 * (high - low);
        assert.ok(ticks.every(({ value }) => value >= low - slack && value <= high + slack));
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
