/** The shock-capturing baselines' errors and times, on ever finer meshes. */
import { formulaFunction } from "../../core/formula/parse.ts";
import type { Field } from "../../core/problem.ts";
import { captureNozzle } from "../capturing/artificial_viscosity.ts";
import { finiteVolumeBurgers, finiteVolumeShockTube } from "../capturing/finite_volume.ts";
import { type Plan, timeRepeats } from "../clock.ts";
import { courseInterval, initialField, type Interval, type LineCourse } from "../courses.ts";
import type { Ladder, Rung } from "../results.ts";

interface Captured {
  unknowns: number;
  converged: boolean;
  field(x: number, cell: number): number;
}

type Solver = (cells: number) => Captured;

function fromAverages(averages: Float64Array, components: number): Captured {
  const unknowns = components * averages.length;
  return { unknowns, converged: true, field: (_, cell) => averages[cell] };
}

function burgersSolver(interval: Interval): Solver {
  const jumpAt = interval.problem.mesh.pins[0].point[0], initial = initialField(interval, "u");
  return (cells) => fromAverages(finiteVolumeBurgers({ ...interval, jumpAt, cells }, initial), 1);
}

function shockTubeSolver(interval: Interval): Solver {
  const { mesh, law } = interval.problem, { gamma } = law as { gamma: number };
  const density = initialField(interval, "density"), pressure = initialField(interval, "pressure");
  return (cells) => {
    const grid = { ...interval, jumpAt: mesh.pins[0].point[0], cells };
    return fromAverages(finiteVolumeShockTube(grid, gamma, { density, pressure }), 3);
  };
}

function nozzleSolver({ problem: { law, boundaries }, to }: Interval): Solver {
  const { gamma, area } = law as { gamma: number; area: Field };
  const nozzle = {
    gamma,
    length: to,
    area: formulaFunction(area, ["x"]),
    inlet: boundaries.xmin as { density: number; pressure: number },
    exitPressure: (boundaries.xmax as { pressure: number }).pressure,
  };
  return (elements) => {
    const { unknowns, converged, density } = captureNozzle(nozzle, elements);
    return { unknowns, converged, field: density };
  };
}

const BASELINES = {
  "nozzle": { label: "DG with artificial viscosity, p = 2", solver: nozzleSolver },
  "iburg-acc": { label: "finite volumes", solver: burgersSolver },
  "sod": { label: "finite volumes", solver: shockTubeSolver },
};

/** The plan holds for each mesh. */
export async function capturingLadder(
  course: LineCourse,
  meshes: number[],
  plan: Plan,
): Promise<Ladder> {
  const { label, solver } = BASELINES[course];
  const interval = courseInterval(course), solve = solver(interval), rungs: Rung[] = [];
  for (const cells of meshes) {
    const { value, seconds } = await timeRepeats(() => solve(cells), plan);
    const { unknowns, converged, field } = value;
    rungs.push({ unknowns, errors: [interval.error(cells, field)], seconds, converged });
  }
  return { label, method: "capturing", rungs };
}
