import assert from "node:assert/strict";
import { diagnosticsOf } from "../../../testing/diagnostics_of.ts";
import { conserved, interpolated } from "../../../testing/synthetic_solution.ts";
import { boxMesh } from "../../mesh/generators/box.ts";

/** Weak shocks along x = const, in streams that run almost along them. `scale` is a change of units. */
const FLOWS = {
  // The normal shock at Mach 1.2, from its textbook ratios.
  gas(scale) {
    const square = 1.2 ** 2, ratio = 2.4 * square / (0.4 * square + 2);
    const velocity = [1.2 * scale, 5 * scale], pressure = scale ** 2;
    const rise = 1 + (2.8 / 2.4) * (square - 1);
    return {
      law: { type: "euler", gamma: 1.4 },
      inflow: { type: "state", density: 1.4, velocity, pressure },
      ahead: conserved(1.4, velocity, pressure),
      behind: conserved(1.4 * ratio, [velocity[0] / ratio, velocity[1]], rise * pressure),
    };
  },
  // Bélanger's depth behind a jump at Froude number 1.2.
  water(scale) {
    const velocity = [1.2 * scale, 5 * scale], depth = (Math.sqrt(1 + 8 * 1.2 ** 2) - 1) / 2;
    return {
      law: { type: "shallow-water", gravity: scale ** 2, bed: "0", level: 1 },
      inflow: { type: "state", depth: 1, velocity },
      ahead: [1, ...velocity],
      behind: [depth, velocity[0], depth * velocity[1]],
    };
  },
};

/** The diagnostic of a flow whose shock is at x = `position`, on a mesh with faces at x = 0.5. */
function smearedShock({ law, inflow, ahead, behind }, position) {
  const mesh = boxMesh({ min: [0, 0], max: [1, 1], cells: [8, 8] }, ["x", "y"]);
  const start = interpolated(
    { law, mesh, degree: 1 },
    (_, [x]) => x < position ? ahead : behind,
  );
  const outflow = { type: "outflow" };
  const boundaries = { xmin: inflow, xmax: outflow, ymin: outflow, ymax: outflow };
  const problem = { law, unsteady: false, mesh, boundaries, degree: { solution: 1, geometry: 1 } };
  return diagnosticsOf(problem, start).find(({ name }) => name === "smeared shock");
}

for (const [name, flow] of Object.entries(FLOWS)) {
  Deno.test(`in ${name}, an exact shock on the faces leaves no pressure unexplained`, () => {
    assert.ok(smearedShock(flow(1), 0.5).value < 1e-25);
  });

  Deno.test(`in ${name}, one that zigzags through elements fails there, in any units`, () => {
    const [plain, fast] = [1, 340].map((scale) => smearedShock(flow(scale), 0.56));
    assert.ok(!plain.passed);
    assert.ok(plain.where[0] >= 0.5 && plain.where[0] <= 0.625);
    assert.ok(Math.abs(fast.value / plain.value - 1) < 1e-9);
  });
}
