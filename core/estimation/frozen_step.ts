/** Newton's step on a mesh that is held still, with its adjoint. Only a flow without shocks allows it. */
import type { FlowSystem } from "../dg/flow_system.ts";
import type { Flow } from "../dg/model.ts";
import { dot, scaled } from "../linalg/vector.ts";
import type { Step } from "../tracking/direction/step.ts";

/** Undefined if ∂r/∂u is singular. `enriched` is the flow's R. */
export function frozenStep(
  system: FlowSystem,
  flow: Flow,
  enriched: Float64Array,
): Pick<Step, "flow" | "mesh" | "influence"> | undefined {
  if (!system.factor(flow, system.linearise(flow))) return undefined;
  const { elements, unknowns, coordinateCount } = system.grid;
  const rightSide = scaled(-1, system.residual(flow, enriched)), change = rightSide.slice();
  system.factors.solve(change);
  return {
    flow: change,
    mesh: new Float64Array(coordinateCount),
    influence(gradient) {
      const adjoint = gradient.flow.slice();
      system.factors.solveTransposed(adjoint);
      return Float64Array.from(
        { length: elements },
        (_, k) =>
          dot(adjoint.subarray(k * unknowns, (k + 1) * unknowns), rightSide.subarray(k * unknowns)),
      );
    },
  };
}
