/** A problem's physics in scaled variables, compiled once and shared by every mesh and degree. */
import { compile } from "../formula/compile.ts";
import { derivative } from "../formula/derivative.ts";
import { mul, variable } from "../formula/expression.ts";
import type { KernelChoice } from "../linalg/kernels/arena.ts";
import { Team } from "../linalg/threads/team.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Law } from "../physics/law.ts";
import { createLaw } from "../physics/laws.ts";
import type { Problem, Solution } from "../problem.ts";
import {
  type CompiledIntegrand,
  compileIntegrand,
  type Integral,
  integralOf,
} from "./assembly/integral.ts";
import { type FluxSettings, type Integrand, Integrands, type InteriorFlux } from "./integrands.ts";
import { naturalScales, scaleMesh, type Scales, unitScales, unscaleMesh } from "./scales.ts";

export interface ModelOptions {
  /** "natural" scales the problem to order one; "none" keeps the user's units. */
  scaling: "natural" | "none";
  fluxSharpness: number;
  entropyFix?: number;
  kernels: KernelChoice;
}

/** A field on a mesh, both scaled. */
export interface Flow extends FluxSettings {
  mesh: Mesh;
  degree: number;
  values: Float64Array;
}

/** The terms of R; or, with only an interior one, what another flux adds to them. */
export interface Integrals {
  volume?: Integral;
  interior: Integral;
  /** By patch. */
  boundaries: Integral[];
}

export class Model {
  readonly law: Law;
  readonly components: number;
  readonly scales: Scales;
  readonly kernels: KernelChoice;
  readonly integrands: Integrands;
  readonly team: Team;
  /** `Law.stream` at a scaled state: the squared Mach number, the head, and the head's gradient. */
  readonly streamAt?: (state: ArrayLike<number>) => Float64Array;
  private readonly built = new Map<string, Integrand>();
  private readonly compiled = new Map<string, CompiledIntegrand>();

  constructor(readonly problem: Problem, options: ModelOptions) {
    const { dimension } = problem.mesh;
    this.law = createLaw(problem.law, { dimension, unsteady: problem.unsteady });
    this.kernels = options.kernels;
    this.team = Team.current(options.kernels);
    this.components = this.law.components;
    this.scales = options.scaling === "natural"
      ? naturalScales(problem, this.law)
      : unitScales(dimension, this.components);
    const { fluxSharpness: sharpness, entropyFix } = options;
    this.integrands = new Integrands(this.law, this.scales, { sharpness, entropyFix });
    this.streamAt = compileStream(this.law, this.scales);
  }

  /** The integrals against the enriched test functions, of degree p + 1. */
  integrals(p: number, q: number, flux: InteriorFlux, withJacobian = false): Integrals {
    const { problem: { mesh, boundaries }, integrands } = this;
    const volume = remembered(this.built, "volume", () => integrands.volume());
    const points = pointsPerDirection(mesh.dimension, p, q, volume.usesPosition);
    const degrees = { trial: p, geometry: q, test: p + 1, pointsPerDirection: points };
    const integral = (key: string, build: () => Integrand): Integral => {
      const integrand = remembered(this.built, key, build);
      const compile = (): CompiledIntegrand =>
        compileIntegrand(integrand, withJacobian, this.team.kind);
      const compiled = remembered(this.compiled, `${withJacobian} ${key}`, compile);
      return integralOf(integrand, compiled, degrees, withJacobian);
    };
    if (flux !== "upwind") {
      return { interior: integral(flux, () => integrands.fluxChange(flux)), boundaries: [] };
    }
    return {
      volume: integral("volume", () => volume),
      interior: integral("interior", () => integrands.interior()),
      boundaries: mesh.patches.map(({ name }) => {
        // Conditions that have no data, such as walls, share their kernels.
        const condition = boundaries[name], isBare = Object.keys(condition).length === 1;
        const key = isBare ? `type ${condition.type}` : `boundary ${name}`;
        return integral(key, () => integrands.boundary(condition));
      }),
    };
  }

  scale({ mesh, degree, values }: Flow): Flow {
    const { state } = this.scales;
    const scaled = values.map((value, at) => value / state[at % state.length]);
    return { mesh: scaleMesh(this.scales, mesh), degree, values: scaled };
  }

  unscale({ mesh, degree, values }: Flow): Solution {
    const { scales, problem: { law, unsteady, mesh: original } } = this;
    return {
      law,
      unsteady,
      mesh: unscaleMesh(scales, mesh, original),
      degree,
      values: values.map((value, at) => value * scales.state[at % scales.state.length]),
    };
  }
}

/**
 * p + q + 1 Gauss points a direction. Tetrahedra take one fewer from p = 2 on, which still
 * integrates the metric terms exactly at half the cost; coefficients that vary take at least four.
 */
function pointsPerDirection(d: number, p: number, q: number, varying: boolean): number {
  return Math.max(p + q + (d === 3 && p >= 2 ? 0 : 1), varying ? 4 : 0);
}

function compileStream(law: Law, scales: Scales): Model["streamAt"] {
  if (!law.stream) return undefined;
  const state = scales.state.map(() => variable("u"));
  const { machSquared, head } = law.stream(state.map((u, k) => mul(scales.state[k], u)));
  const kernel = compile(state, [machSquared, head, ...state.map((u) => derivative(head, u))]);
  const input = new Float64Array(state.length);
  return (given) => {
    const found = new Float64Array(2 + state.length);
    input.set(given);
    kernel(input, found);
    return found;
  };
}

function remembered<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key)!;
}
