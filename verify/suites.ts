/** Which jobs make up the quick, paper and classics suites. */
import { classicCases, paperCases } from "../cases/loader/built_in_cases.ts";
import { faultError } from "../cases/loader/faults.ts";
import {
  builtInCases,
  loadCase,
  type LoadedCase,
  toProblem,
  withOverrides,
} from "../cases/loader/load_case.ts";
import type { LadderSpec } from "../cases/loader/verification_spec.ts";
import { lagrangeBasis } from "../core/element/basis.ts";
import { InputError } from "../core/input_error.ts";
import { elementCount } from "../core/mesh/mesh.ts";
import { primitiveFields } from "../core/physics/laws.ts";
import { asSettings, type Job, type LadderJob } from "./jobs/job.ts";
import { onUniformBox } from "./jobs/ladder.ts";
import { validateChecks } from "./solve_checks.ts";

export const QUICK_CASES: readonly string[] = [
  "nozzle",
  "iburg-acc",
  "sod",
  "wedge",
  "moving-jump",
  "cylinder",
  "advec-planar",
  "laval",
  "periodic-burgers",
  "noh-cylindrical",
  "hydraulic-jump",
  "isothermal",
];

const SUITE_CASES = {
  quick: QUICK_CASES,
  paper: Object.keys(paperCases),
  classics: Object.keys(classicCases),
};

/** Short ladders; every gate; or the experiments too. */
type Depth = "quick" | "gates" | "experiments";

/**
 * The jobs for some cases (built-in names or manifests' paths), or by default for the suite's own.
 * A case from outside the quick suite has no short form, and runs all its gates.
 */
export function planCases(
  suite: keyof typeof SUITE_CASES,
  names: string[],
  settings: string[],
): Job[] {
  const defaults = SUITE_CASES[suite];
  const cases = [...new Set(names.length > 0 ? names : defaults)].map((n) => loadCase(n, settings));
  const titles = cases.map(({ manifest }) => manifest.name);
  const repeated = titles.find((title, k) => titles.indexOf(title) !== k);
  if (repeated) throw new InputError(`two of the cases are both named "${repeated}"`);
  return cases.flatMap((loaded) => {
    const { name } = loaded.source;
    if (settings.length > 0 || !Object.hasOwn(builtInCases, name)) validateChecks(loaded);
    if (suite === "quick") return jobsOf(loaded, QUICK_CASES.includes(name) ? "quick" : "gates");
    return jobsOf(loaded, "experiments");
  });
}

/** Grows as the work of factorising the flow Jacobian does. It also checks the case on its mesh. */
function costOf(loaded: LoadedCase, refinements = 0): number {
  const { law, unsteady, mesh, degree } = toProblem(loaded).problem, d = mesh.dimension;
  const block = lagrangeBasis(d, degree.solution).size *
    primitiveFields(law, d, unsteady).components;
  const geometry = d * lagrangeBasis(d, degree.geometry).size;
  return d * elementCount(mesh) * 2 ** (d * refinements) * (block + geometry) ** 2;
}

function jobsOf(base: LoadedCase, depth: Depth): Job[] {
  const { name, study: { ladders = [], variants = [], experiments = [] } = {} } = base.manifest;
  const changed = (id: string, set: Record<string, unknown>) => {
    const loaded = withOverrides(base, asSettings(set));
    return { id: `${name}/${id}`, loaded, cost: costOf(loaded) };
  };
  const climbs = ladders.flatMap((ladder, k) => ladderJob(base, ladder, k, depth) ?? []);
  const own = climbs.find((job) => job.standsForCase);
  return [
    own ?? { type: "gated", id: name, loaded: base, cost: costOf(base) },
    ...variants.flatMap(({ name: label, set, quick, twin }, k): Job[] => {
      if (depth === "quick" && !quick) return [];
      const job = { label, ...changed(`variant${k + 1}`, set) };
      if (!twin) return [{ type: "gated", ...job }];
      const loaded = withOverrides(job.loaded, asSettings(twin.set));
      return [{ type: "twins", ...job, cost: 3 * job.cost, twin: { ...twin, loaded } }];
    }),
    ...climbs.filter((job) => job !== own).map((job) => ({ ...job, standsForCase: false })),
    ...experiments.flatMap(({ table, name: label, set }, k): Job[] =>
      depth === "experiments"
        ? [{ type: "experiment", table, label, ...changed(`experiment${k + 1}`, set) }]
        : []
    ),
  ];
}

function ladderJob(
  base: LoadedCase,
  { set, cells, refinements, quick = 0, paperWay = false }: LadderSpec,
  index: number,
  depth: Depth,
): LadderJob | undefined {
  if (!cells === !refinements || (cells && base.manifest.mesh.type !== "box")) {
    const message = 'a ladder needs either "refinements", or "cells" and a mesh of type "box"';
    throw faultError([{ path: ["study", "ladders", index], message }], base.source);
  }
  const all = cells ?? Array.from({ length: refinements! + 1 }, () => undefined);
  const levels = depth === "quick" ? all.slice(0, quick) : all;
  if (levels.length === 0 || paperWay && depth !== "experiments") return undefined;
  const loaded = withOverrides(base, asSettings(set));
  const cost = levels.reduce(
    (sum: number, n, k) => sum + (n ? costOf(onUniformBox(loaded, n)) : costOf(loaded, k)),
    0,
  );
  const id = `${base.manifest.name}/ladder${index + 1}`;
  const standsForCase = !set && !cells && !paperWay;
  return { type: "ladder", id, loaded, cost, levels, standsForCase, paperWay };
}
