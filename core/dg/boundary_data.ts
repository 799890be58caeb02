/** The states that a problem's boundary conditions prescribe. */
import { lagrangeBasis, pointOnFace } from "../element/basis.ts";
import { compile } from "../formula/compile.ts";
import { variable } from "../formula/expression.ts";
import { InputError } from "../input_error.ts";
import { mapPoint } from "../mesh/geometry.ts";
import { boundarySides } from "../mesh/topology.ts";
import type { Law } from "../physics/law.ts";
import type { BoundarySpec, Problem } from "../problem.ts";

export type StateFunction = (point: readonly number[]) => number[];

/** The state that a boundary suggests at each point, if it suggests any. */
export function stateFunction(
  law: Law,
  boundary: BoundarySpec,
  dimension: number,
): StateFunction | undefined {
  const point = Array.from({ length: dimension }, () => variable("x"));
  const state = law.suggestedState(boundary, point);
  if (!state) return undefined;
  const kernel = compile(point, state), output = new Float64Array(state.length);
  return (at) => {
    kernel(Float64Array.from(at), output);
    return [...output];
  };
}

/** The suggested state at a few points of every boundary face that has one. */
export function boundarySamples(
  { mesh, boundaries }: Problem,
  law: Law,
): { point: number[]; state: number[] }[] {
  const d = mesh.dimension;
  const functions = mesh.patches.map(({ name }) => stateFunction(law, boundaries[name], d));
  // A lattice drawn in from the corners, where data may jump.
  const weights = lagrangeBasis(d - 1, 2).indices
    .map((index) => index.map((n) => (n + 0.5) / (2 + d / 2)));
  const samples = boundarySides(mesh).flatMap(({ element, face, patch }) => {
    const stateAt = functions[patch];
    if (!stateAt) return [];
    return weights.map((at) => {
      const point = mapPoint(mesh, element, pointOnFace(d, face, at));
      return { point, state: stateAt(point) };
    });
  });
  if (samples.length === 0) {
    throw new InputError(
      'boundaries: none gives a state, so there is no flow to find; make one of type "state"',
    );
  }
  return samples;
}
