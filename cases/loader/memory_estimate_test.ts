import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { factorBytes } from "../../core/tracking/direction/step_size.ts";
import { estimateMemory, memoryFaults } from "./memory_estimate.ts";

const gas = {
  law: { type: "euler", gamma: 1.4 },
  unsteady: false,
  degree: { solution: 2, geometry: 2 },
} as const;
const scalar = { ...gas, law: { type: "burgers" }, degree: { solution: 0, geometry: 2 } } as const;

Deno.test("the estimate keeps to the measured factors that it is fitted to (regression values)", () => {
  const measured = [
    [gas, 4, 2, 1443, 82e6],
    [gas, 4, 2, 3536, 303e6],
    [gas, 5, 3, 504, 323e6],
    [scalar, 1, 3, 4032, 124e6],
  ] as const;
  for (const [{ degree }, components, dimension, elements, bytes] of measured) {
    assertNear(factorBytes({ dimension, components, degree }, elements) / bytes, 1, 0.05);
  }
});

Deno.test("a large mesh needs memory in proportion, and is refused only where that is lacking", () => {
  const [small, large] = [4000, 16000].map((elements) => estimateMemory(gas, 3, elements).total);
  assertNear(large / small, 4, 0.1);
  assert.deepEqual(memoryFaults(gas, 3, 16000, 64e9), []);
  assert.match(memoryFaults(gas, 3, 16000, 8e9)[0].message, /of memory, and 8 GB is the most/);
  assert.deepEqual(memoryFaults(gas, 3, 504, 2e9), []);
});

Deno.test("a matrix that cannot be cut into regions must fit in 16 GiB, on any machine", () => {
  const frozen = { ...gas, solver: { frozenMesh: true } };
  for (const faults of [memoryFaults(frozen, 3, 10000, 1e12), memoryFaults(gas, 3, 100000, 1e12)]) {
    assert.match(faults[0].message, /for one matrix, and 17 GB/);
  }
  assert.deepEqual(memoryFaults(gas, 3, 30000, 1e12), []);
  assert.match(memoryFaults(frozen, 3, 4000, 6e9)[0].message, /of memory/);
});
