import type { BlockSparseMatrix } from "../linalg/block_sparse.ts";
import type { Problem, Solution } from "../problem.ts";
import { FlowSystem } from "./flow_system.ts";
import { Model } from "./model.ts";
import { noWork } from "./work.ts";

/** ∂r/∂u of the scaled problem at a solution, with the default flux: a matrix to benchmark. */
export function flowJacobian(problem: Problem, solution: Solution): BlockSparseMatrix {
  const model = new Model(problem, { scaling: "natural", fluxSharpness: 10, kernels: "simd" });
  const flow = model.scale(solution), system = new FlowSystem(model, flow, noWork());
  system.linearise(flow).writeFlowJacobian(system.matrix);
  system.release();
  return system.matrix;
}
