import assert from "node:assert/strict";
import { assertNear } from "../../testing/assert_near.ts";
import { LAW_CASES, modelOf } from "../../testing/flow_fixtures.ts";
import { unitBox } from "../../testing/mesh_fixtures.ts";
import { conserved, interpolated } from "../../testing/synthetic_solution.ts";
import { FlowSystem } from "../dg/flow_system.ts";
import { noWork } from "../dg/work.ts";
import { makeAdmissible } from "./admissibility.ts";
import { elementValues, startIterate } from "./iterate.ts";

/** Gas at rest on four intervals, with these densities at the ends of the second. */
function repair(ends: number[]) {
  const setting = LAW_CASES.find(({ name }) => name === "Euler, walls, 1D steady")!;
  const mesh = unitBox(1, 1, 4), model = modelOf(setting, mesh, "none");
  const given = startIterate(interpolated(
    { law: setting.law, mesh, degree: 1 },
    ([x], [centre]) =>
      conserved(centre === 0.375 ? ends[+(x > centre)] : x > 0.8 ? 1.2 : 1, [0], 1),
  ));
  return { given, ...makeAdmissible(new FlowSystem(model, given, noWork()), given) };
}

Deno.test("a physical state is left as it is", () => {
  const { given, iterate } = repair([0.1, 1.9]);
  assert.equal(iterate, given);
});

Deno.test("a negative density is shrunk towards its mean, which is kept", () => {
  const { given, iterate, enriched } = repair([-0.5, 2.5]);
  assert.ok(enriched.every(Number.isFinite));
  const [low, high] = elementValues(iterate, 1).filter((_, at) => at % 3 === 0);
  assert.ok(low > 0 && low < 0.5, "no more is taken than is needed");
  assertNear(low + high, 2);
  assert.deepEqual(elementValues(iterate, 3), elementValues(given, 3));
  assert.equal(elementValues(given, 1)[0], -0.5);
});

Deno.test("a negative mean cannot be repaired, and the residual says so", () => {
  assert.ok(repair([-2, 1]).enriched.some(Number.isNaN));
});
