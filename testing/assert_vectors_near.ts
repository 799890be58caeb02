import assert from "node:assert/strict";

/** Every entry is within `tolerance` times `size`, which by default is the largest expected. */
export function assertVectorsNear(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance: number,
  label = "vectors",
  size: number = Array.from(expected).reduce((most, x) => Math.max(most, Math.abs(x)), 0),
): void {
  assert.equal(actual.length, expected.length, `${label}: lengths differ`);
  for (let k = 0; k < actual.length; k++) {
    if (Math.abs(actual[k] - expected[k]) <= tolerance * size) continue;
    assert.fail(`${label}[${k}] is ${actual[k]}, not ${expected[k]} ± ${tolerance * size}`);
  }
}
