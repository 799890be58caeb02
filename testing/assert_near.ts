import assert from "node:assert/strict";

/** The error may be `tolerance` times the expected value's size, or times 1 if that is smaller. */
export function assertNear(actual: number | undefined, expected: number, tolerance = 1e-11): void {
  assert.ok(
    Math.abs(actual! - expected) <= tolerance * Math.max(1, Math.abs(expected)),
    `expected ${expected} within ${tolerance}, found ${actual}`,
  );
}

/** The error may be `tolerance`, whatever the size of the values. */
export function assertClose(found: number, wanted: number, tolerance: number): void {
  assert.ok(
    Math.abs(found - wanted) <= tolerance,
    `${found} is not within ${tolerance} of ${wanted}`,
  );
}
