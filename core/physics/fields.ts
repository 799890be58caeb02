/** The physical quantities that people read, from the conserved variables that the solver holds. */
import { formulaFunction } from "../formula/parse.ts";
import { coordinateNames, type LawSpec } from "../problem.ts";

export interface PrimitiveFields {
  /** `u`; or `density`, `velocity_x`…, `pressure` and `mach`. */
  names: string[];
  /** How many conserved variables the law has. */
  components: number;
  /** Their values, in the order of `names`. The nozzle's density is ρ, not Aρ. */
  evaluate(state: ArrayLike<number>, point: ArrayLike<number>): number[];
}

/** The fields of a law on a mesh of the given dimension, which counts time when unsteady. */
export function primitiveFields(
  law: LawSpec,
  dimension: number,
  unsteady: boolean,
): PrimitiveFields {
  if (law.type !== "euler" && law.type !== "nozzle") {
    return { names: ["u"], components: 1, evaluate: (state) => [state[0]] };
  }
  const coordinates = coordinateNames(dimension, unsteady);
  const space = coordinates.filter((name) => name !== "t");
  const areaAt = law.type === "nozzle" ? formulaFunction(String(law.area), coordinates) : undefined;
  return {
    names: ["density", ...space.map((name) => `velocity_${name}`), "pressure", "mach"],
    components: space.length + 2,
    evaluate(state, point): number[] {
      const area = areaAt ? areaAt(...Array.from(point)) : 1;
      const density = state[0] / area;
      const velocity = space.map((_, axis) => state[1 + axis] / state[0]);
      const speedSquared = velocity.reduce((sum, v) => sum + v * v, 0);
      const energy = state[space.length + 1] / area;
      const pressure = (law.gamma - 1) * (energy - density * speedSquared / 2);
      const mach = Math.sqrt(speedSquared * density / (law.gamma * pressure));
      return [density, ...velocity, pressure, mach];
    },
  };
}
