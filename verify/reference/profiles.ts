/** Reference values of the first field along a line, for problems that have no closed form. */
import type { ReferenceName } from "../../cases/loader/verification_spec.ts";
import { formulaFunction } from "../../core/formula/parse.ts";
import { InputError } from "../../core/input_error.ts";
import { boundingBox } from "../../core/mesh/geometry.ts";
import type { Field, Problem } from "../../core/problem.ts";
import { finiteVolumeGas, type GasFields, type Grid } from "./finite_volume.ts";
import { evenProfile, type LagrangianCells, lagrangianGas } from "./lagrangian_gas.ts";
import blastWaves from "./tables/blast-waves.json" with { type: "json" };
import explosion from "./tables/explosion.json" with { type: "json" };
import shuOsher from "./tables/shu-osher.json" with { type: "json" };

export const TABLES = { "blast-waves": blastWaves, "explosion": explosion, "shu-osher": shuOsher };

/** Cells of the two schemes. */
const CELLS = { "finite-volumes": 10_000, "lagrangian": 4000 };

/** A problem of a gas on a line, as the capturing schemes take it. `walls` lists the ends that are walls. */
export function gasLine(
  problem: Problem,
): { grid: Omit<Grid, "cells">; gamma: number; initial: GasFields; walls: number[] } {
  const { law, mesh, boundaries, marching } = problem, { min, max } = boundingBox(mesh);
  if (
    law.type !== "euler" || "symmetry" in law && law.symmetry || marching?.space.dimension !== 1 ||
    marching.periodic
  ) {
    throw new InputError(
      "it needs a plane flow of a gas that marches on a line, and is not periodic",
    );
  }
  const data = boundaries.tmin as { density: Field; velocity: Field[]; pressure: Field };
  const [density, velocity, pressure] = [data.density, data.velocity[0], data.pressure]
    .map((field) => formulaFunction(field, ["x", "t"])).map((formula) => (x: number) =>
      formula(x, min[1])
    );
  return {
    grid: { from: min[0], to: max[0], endTime: max[1] - min[1] },
    gamma: law.gamma,
    initial: { density, velocity, pressure },
    walls: [0, 1].filter((end) => boundaries[end ? "xmax" : "xmin"]?.type === "wall"),
  };
}

export function lagrangianReference(problem: Problem): LagrangianCells {
  const { grid, gamma, initial, walls } = gasLine(problem);
  if (walls.length < 2) throw new InputError("it needs a wall at each end");
  return lagrangianGas({ ...grid, cells: CELLS.lagrangian }, gamma, initial);
}

/** At the midpoints of equal intervals. The two schemes give the whole line at the last time. */
export function referenceProfile(name: ReferenceName, problem: Problem): ArrayLike<number> {
  if (name === "lagrangian") return evenProfile(lagrangianReference(problem));
  if (name !== "finite-volumes") return TABLES[name].values;
  const { grid, gamma, initial, walls } = gasLine(problem);
  return finiteVolumeGas({ ...grid, cells: CELLS[name] }, gamma, initial, walls);
}
