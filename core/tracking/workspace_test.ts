import assert from "node:assert/strict";
import { Matrix, solve } from "ml-matrix";
import { assertVectorsNear } from "../../testing/assert_vectors_near.ts";
import { centralDifference } from "../../testing/finite_differences.ts";
import { LAW_CASES, modelOf, roughFlow } from "../../testing/flow_fixtures.ts";
import { curvedBox } from "../../testing/mesh_fixtures.ts";
import { randomVector } from "../../testing/random_vector.ts";
import { noWork } from "../dg/work.ts";
import { dot } from "../linalg/vector.ts";
import { nodePoint } from "../mesh/mesh.ts";
import { type Iterate, startIterate } from "./iterate.ts";
import { meshModel } from "./mesh_terms/mesh_terms.ts";
import { evaluate, type Objective } from "./objective.ts";
import { type SolverOptions, solverSchema } from "./options.ts";
import { Workspace } from "./workspace.ts";

const GAMMA = 0.05;

/** The dense Hessian of κ² f_msh plus γD, over all node coordinates. */
function meshHessian(objective: Objective, iterate: Iterate, options: SolverOptions): Matrix {
  const { coordinates: n, coordinateIndices, model } = objective.system.grid;
  const matrix = Matrix.zeros(iterate.mesh.nodes.length, iterate.mesh.nodes.length);
  const { stiffness } = meshModel(model.team, iterate, {
    ...options.distortion,
    ...objective.shape,
    weight: objective.distortionWeight ** 2,
    regularisation: GAMMA,
    frame: objective.frame!,
  });
  iterate.memory.forEach((_, element) => {
    const places = coordinateIndices.subarray(element * n, (element + 1) * n);
    places.forEach((row, i) =>
      places.forEach((column, j) => {
        const entry = stiffness[(element * n + i) * n + j];
        matrix.set(row, column, matrix.get(row, column) + entry);
      })
    );
  });
  return matrix;
}

/** Solves the full KKT system, with first derivatives by finite differences, on a unit box. */
function denseStep(objective: Objective, iterate: Iterate, options: SolverOptions, free: number[]) {
  const { values, mesh } = iterate, n = values.length, size = n + free.length;
  const z = Float64Array.from([...values, ...free.map((at) => mesh.nodes[at])]);
  const stacked = (at: Float64Array) => {
    const nodes = mesh.nodes.slice();
    free.forEach((place, k) => nodes[place] = at[n + k]);
    const found = evaluate(objective, {
      ...iterate,
      values: at.slice(0, n),
      mesh: { ...mesh, nodes },
    });
    const shape = objective.distortionWeight ** 2 * found.distortion;
    return Float64Array.from([shape, ...found.residual, ...found.weighted]);
  };
  const columns = Array.from(
    z,
    (_, k) => [...centralDifference(stacked, z, z.map((_, j) => +(j === k)))],
  );
  const constraint = new Matrix(columns.map((column) => column.slice(1, n + 1)));
  const enriched = new Matrix(columns.map((column) => column.slice(n + 1)));
  const { residual, weighted } = evaluate(objective, iterate);
  const gradient = columns.map((column) => column[0] + dot(weighted, column.slice(n + 1)));
  const hessian = Matrix.zeros(size, size)
    .setSubMatrix(meshHessian(objective, iterate, options).selection(free, free), n, n)
    .add(enriched.mmul(enriched.transpose()));
  const kkt = Matrix.zeros(size + n, size + n).setSubMatrix(hessian, 0, 0)
    .setSubMatrix(constraint, 0, size).setSubMatrix(constraint.transpose(), size, 0);
  const cancel = (slope, violation) =>
    solve(kkt, Matrix.columnVector([...slope, ...violation]).neg()).to1DArray().slice(0, size);
  const step = cancel(gradient, residual);
  const pull = columns.map((column) => dot(weighted, column.slice(n + 1)));
  const nodes = new Float64Array(mesh.nodes.length), row = Matrix.rowVector(step);
  free.forEach((place, k) => nodes[place] = step[n + k]);
  return {
    flow: step.slice(0, n),
    mesh: nodes,
    correction: cancel(pull, residual).slice(0, n),
    change: row.mmul(enriched).to1DArray(),
    slope: dot(gradient, step),
    curvature: dot(row.mmul(hessian).to1DArray(), step),
  };
}

const SETTINGS = [
  { name: "nozzle, 1D steady", cells: [3], p: 2, q: 1 },
  { name: "Euler, walls, 2D steady", cells: [2, 1], p: 1, q: 2 },
  { name: "Euler, walls, 2D space-time", cells: [2, 2], p: 0, q: 1 },
  { name: "Burgers, 3D space-time", cells: [1, 1, 1], p: 1, q: 2 },
];

for (const { name, cells, p, q } of SETTINGS) {
  Deno.test(`every step solver matches a dense solve of the KKT system: ${name}`, () => {
    const setting = LAW_CASES.find((each) => each.name === name)!, box = curvedBox(cells, q);
    const model = modelOf(setting, box), d = cells.length;
    const iterate = startIterate(roughFlow(model, setting.state, p, 0.05));
    const free = [...box.nodes.keys()]
      .filter((at) => Math.abs(nodePoint(box, Math.floor(at / d))[at % d] - 0.5) < 0.5 - 1e-9);
    const varied = (seed: number) =>
      randomVector(iterate.memory.length, seed).map((x) => 1 + x / 2);
    for (const flux of ["upwind", "central", "entropic"] as const) {
      for (const damping of p > 0 ? [undefined, varied(1)] : [undefined]) {
        let expected;
        for (const method of ["coupled", "reduced", "regions"] as const) {
          const limits = method === "regions"
            ? { method: "coupled", regionElements: 2, tolerance: 1e-11, maxGmresIterations: 200 }
            : { method, tolerance: 1e-16, maxSweeps: 30, maxIterations: 200 };
          const options = solverSchema.parse({ step: limits });
          const workspace = new Workspace(model, options, noWork());
          const objective: Objective = {
            system: workspace.system(iterate),
            flux,
            damping,
            weights: varied(2),
            distortionWeight: 0.02,
            frame: flux === "upwind" ? "current" : "reference",
            shape: { ...options.distortion, strictness: 0.5 },
          };
          expected ??= denseStep(objective, iterate, options, free);
          const at = evaluate(objective, iterate);
          // Where GMRES starts must not change where it ends.
          const lastMultipliers = damping && randomVector(at.residual.length, 3);
          const found = workspace.searchDirection(objective, at, GAMMA, { lastMultipliers });
          assert.ok(found);
          if (method === "coupled") {
            // One sweep, without multipliers, leaves an error of the order of 1/ω².
            const { flow } = found.step.correction(at.residual, () => at.weighted.slice());
            assertVectorsNear(flow, expected.correction, 1e-2, `${flux}: correction`);
          }
          for (const part of ["flow", "mesh", "change", "slope", "curvature"] as const) {
            const [ours, dense] = [found.step[part], expected[part]]
              .map((value) => typeof value === "number" ? [value] : value);
            assertVectorsNear(
              ours,
              dense,
              1e-5,
              `${method}, ${flux}, ${damping && "damped"}: ${part}`,
            );
          }
          workspace.release();
        }
      }
    }
  });
}
