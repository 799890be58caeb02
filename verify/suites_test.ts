import assert from "node:assert/strict";
import { classicCases, paperCases } from "../cases/loader/built_in_cases.ts";

Deno.test("every case of a suite, and every variant with checks of its own, bounds its final elements", () => {
  const lists = Object.entries({ ...paperCases, ...classicCases }).flatMap(([name, manifest]) => {
    const { checks = [], study } = Object(manifest);
    const variants = (study?.variants ?? []).filter(({ set }) => set.checks);
    return [[name, checks], ...variants.map((own) => [`${name}, ${own.name}`, own.set.checks])];
  });
  const unbounded = lists.filter(([, checks]) => !checks.some(({ finalMax }) => finalMax));
  assert.deepEqual(unbounded.map(([name]) => name), []);
});
