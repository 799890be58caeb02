/** f_msh, its quadratic model with the regularisation, and strains, for a whole mesh. */
import { compileLanes } from "../../formula/lanes/compile_lanes.ts";
import type { Arena } from "../../linalg/kernels/arena.ts";
import { ArenaMap, tabulate } from "../../linalg/kernels/arena_map.ts";
import type { Assignment, Team } from "../../linalg/threads/team.ts";
import { memoize } from "../../memoize.ts";
import { shapeSamples } from "../../mesh/quality.ts";
import type { Iterate } from "../iterate.ts";
import type { ShapeOptions } from "./distortion.ts";
import type { StrainFrame } from "./elasticity.ts";
import { MESH_TERM_JOB, type MeshTermOrder, type MeshTermPlan } from "./mesh_term_job.ts";
import { sampleFormula, type Variant, WEIGHTS } from "./sample_formulas.ts";

export interface ModelOptions extends ShapeOptions {
  /** κ² and γ */
  weight: number;
  regularisation: number;
  frame: StrainFrame;
  /** Whether to add a positive part of the Hessian that Gauss and Newton leave out. */
  curvature: boolean;
}

export interface MeshModel {
  /** Of κ² f_msh, over all node coordinates. */
  gradient: Float64Array;
  /** Each element's part of its Hessian and of γD, row-major. Valid until the next model is made. */
  stiffness: Float64Array;
}

/** A displacement to find the strains of, or a factor on each element's terms. */
type Extras = { displacement?: Float64Array; factors?: Float64Array };

/** The tables of `MeshTermPlan`. A straight element's one sample is taken twice, for a kernel's sake. */
const tables = memoize((d: number, q: number) => {
  const given = shapeSamples(d, q), points = q > 1 ? given : [given[0], given[0]];
  const samples = points.length, nodes = given[0].length / d, columns = q > 1 ? 2 * d : d;
  const slope = (n: number, k: number, s: number): number => points[k < d ? s : 0][n * d + k % d];
  const at = (n: number, row: number): number => slope(n, Math.floor(row / samples), row % samples);
  const pairs = [...Array(nodes).keys()].flatMap((n) =>
    Array.from({ length: n + 1 }, (_, other) => [n, other])
  );
  return {
    samples,
    tangents: tabulate(nodes, columns * samples, at),
    slopes: tabulate(columns * samples, nodes, (row, n) => at(n, row)),
    curvatures: tabulate(columns * columns * samples, pairs.length, (row, pair) => {
      const k = Math.floor(row / samples / columns);
      return slope(pairs[pair][0], k, row % samples) *
        at(pairs[pair][1], row % (columns * samples));
    }),
  };
});

const compiled = new Map<string, MeshTermPlan["kernels"]>();

function kernelsOf(variant: Variant, { kind }: Team): MeshTermPlan["kernels"] {
  const key = JSON.stringify([variant, kind]);
  if (!compiled.has(key)) {
    const [energy, model, strain] = (["energy", "model", "strain"] as const)
      .map((purpose) => compileLanes(sampleFormula(variant, purpose), kind));
    compiled.set(key, { energy, model, strain });
  }
  return compiled.get(key)!;
}

/** Room for the terms of any mesh of one dimension and degree, up to a count of elements. */
class Bench {
  readonly plan: MeshTermPlan;
  readonly arena: Arena;
  readonly run: Assignment<MeshTermOrder>;
  /** What `plan.references` now holds. The trials of a step share it. */
  private loaded?: Pick<Iterate, "memory"> & Pick<Extras, "factors">;

  constructor(
    team: Team,
    readonly variant: Variant,
    readonly degree: number,
    readonly capacity: number,
  ) {
    const d = variant.dimension, map = new ArenaMap(team.size);
    const { samples, tangents, slopes, curvatures } = tables(d, degree), size = d * tangents.rows;
    this.plan = {
      dimension: d,
      samples,
      kernels: kernelsOf(variant, team),
      tangents: map.table(tangents),
      slopes: map.table(slopes),
      curvatures: map.table(curvatures),
      references: map.reserve(capacity * (d * d + 2)),
      elementNodes: 2 * map.reserve(capacity * tangents.rows / 2),
      places: map.reserve(capacity * size),
      displacement: map.reserve(capacity * size),
      values: map.reserve(capacity),
      gradients: map.reserve(capacity * size),
      hessians: map.reserve(capacity * size * size),
      coordinates: map.scratch(2 * size),
      uniforms: map.scratch(WEIGHTS.length + d * d),
      input: map.scratch(2 * d * tangents.columns),
      output: map.scratch(2 * d * slopes.rows + d * d * curvatures.rows),
      sums: map.scratch(2 * size + d * d * curvatures.columns),
    };
    this.arena = team.acquire("mesh terms", map);
    this.run = team.assign(MESH_TERM_JOB, this.plan, [this.arena]);
  }

  /** Copies in the elements' references and coordinates, and any displacement. */
  load({ mesh, memory }: Iterate, { displacement, factors }: Extras): void {
    const { plan, loaded, arena: { reals, integers } } = this, d = plan.dimension;
    integers.set(mesh.elements, plan.elementNodes);
    reals.set(mesh.nodes, plan.places);
    if (displacement) reals.set(displacement, plan.displacement);
    if (loaded?.memory === memory && loaded.factors === factors) return;
    for (let element = 0, at = plan.references; element < memory.length; element++) {
      const { reference, stiffness } = memory[element];
      for (let axis = 0; axis < d; axis++) {
        for (let k = 1; k <= d; k++) reals[at++] = reference[k * d + axis] - reference[axis];
      }
      reals[at++] = factors?.[element] ?? 1;
      reals[at++] = stiffness;
    }
    this.loaded = { memory, factors };
  }
}

/** So that a mesh that gains a few elements needs no new bench. */
const SPARE = 1.3;
const benches = new WeakMap<Team, Bench>();

function run(
  team: Team,
  iterate: Iterate,
  order: Pick<MeshTermOrder, "purpose"> & Partial<MeshTermOrder & Pick<Variant, "ideal" | "frame">>,
  extras: Extras,
): Bench {
  const { dimension, degree } = iterate.mesh,
    count = iterate.memory.length,
    last = benches.get(team);
  const { ideal = last?.variant.ideal ?? "regular", frame = last?.variant.frame ?? "current" } =
    order;
  const variant = { dimension, curved: degree > 1, ideal, frame };
  let bench = last;
  if (
    !bench || bench.degree !== degree || bench.capacity < count || !isSame(bench.variant, variant)
  ) {
    if (bench) team.release("mesh terms", bench.arena);
    benches.set(team, bench = new Bench(team, variant, degree, Math.ceil(SPARE * count)));
  }
  bench.load(iterate, extras);
  // Orders of one shape keep the job's loop fast.
  const { purpose, exponent = 1, strictness = 0, bending = 0, swelling = 0 } = order;
  const { weight = 1, curvature = 0, regularisation = 0 } = order;
  bench.run(
    { purpose, exponent, strictness, bending, swelling, weight, curvature, regularisation },
    count,
  );
  return bench;
}

const isSame = (a: Variant, b: Variant): boolean =>
  a.dimension === b.dimension && a.ideal === b.ideal && a.frame === b.frame;

/** f_msh, with any `factors` on the elements' shares; not finite if an element is inverted. */
export function meshObjective(
  team: Team,
  iterate: Iterate,
  options: ShapeOptions,
  factors?: Float64Array,
): number {
  const { ideal, exponent, strictness, bending, swelling } = options;
  const order = { purpose: "energy", ideal, exponent, strictness, bending, swelling } as const;
  const { plan, arena: { reals } } = run(team, iterate, order, { factors });
  let sum = 0;
  for (let element = 0; element < iterate.memory.length; element++) {
    sum += reals[plan.values + element];
  }
  return sum;
}

export function meshModel(
  team: Team,
  iterate: Iterate,
  options: ModelOptions,
  factors?: Float64Array,
): MeshModel {
  const order = { ...options, purpose: "model", curvature: Number(options.curvature) } as const;
  const { plan, arena: { reals } } = run(team, iterate, order, { factors });
  const { dimension: d, elements, nodes } = iterate.mesh, gradient = new Float64Array(nodes.length);
  for (let k = 0, at = plan.gradients; k < elements.length; k++) {
    for (let axis = 0; axis < d; axis++) gradient[elements[k] * d + axis] += reals[at++];
  }
  const length = elements.length * d * plan.tangents.rows * d;
  return { gradient, stiffness: reals.subarray(plan.hessians, plan.hessians + length) };
}

/** The largest strain that a displacement puts into each element, as it now stands. */
export function elementStrains(
  team: Team,
  iterate: Iterate,
  displacement: Float64Array,
): Float64Array {
  const { plan, arena: { reals } } = run(team, iterate, { purpose: "strain" }, { displacement });
  return reals.slice(plan.values, plan.values + iterate.memory.length);
}
