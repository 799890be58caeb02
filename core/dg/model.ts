/** A problem's physics in scaled variables, compiled once and shared by every mesh and degree. */
import type { KernelChoice } from "../linalg/kernels/arena.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Law } from "../physics/law.ts";
import { createLaw } from "../physics/laws.ts";
import type { Problem, Solution } from "../problem.ts";
import { type FluxSettings, type Integrand, Integrands, type OtherFlux } from "./integrands.ts";
import { Integrator } from "./integrator.ts";
import { naturalScales, scaleMesh, type Scales, unitScales, unscaleMesh } from "./scales.ts";

export interface ModelOptions {
  /** "natural" scales the problem to order one; "none" keeps the user's units. */
  scaling: "natural" | "none";
  fluxSharpness: number;
  kernels: KernelChoice;
}

/** A field on a mesh, both scaled. */
export interface Flow extends FluxSettings {
  mesh: Mesh;
  degree: number;
  values: Float64Array;
}

export interface Integrators {
  volume: Integrator;
  interior: Integrator;
  /** What another flux adds to the upwind one. */
  fluxChange(flux: OtherFlux): Integrator;
  /** By patch. */
  boundary: Integrator[];
}

export class Model {
  readonly law: Law;
  readonly components: number;
  readonly scales: Scales;
  readonly kernels: KernelChoice;
  readonly integrands: Integrands;
  private readonly compiled = new Map<string, Integrand>();
  private readonly integratorSets = new Map<string, Integrators>();

  constructor(readonly problem: Problem, options: ModelOptions) {
    const { dimension } = problem.mesh;
    this.law = createLaw(problem.law, { dimension, unsteady: problem.unsteady });
    this.kernels = options.kernels;
    this.components = this.law.components;
    this.scales = options.scaling === "natural"
      ? naturalScales(problem, this.law)
      : unitScales(dimension, this.components);
    this.integrands = new Integrands(this.law, this.scales, options.fluxSharpness);
  }

  /** Integrators against the enriched test functions, of degree p + 1. */
  integrators(p: number, q: number): Integrators {
    return remembered(this.integratorSets, `${p} ${q}`, () => {
      const { problem: { mesh, boundaries }, integrands } = this;
      const volume = remembered(this.compiled, "volume", () => integrands.volume());
      const made = new Map<string, Integrator>();
      const integrator = (key: string, compile: () => Integrand): Integrator =>
        remembered(made, key, () => {
          const integrand = remembered(this.compiled, key, compile);
          return new Integrator(integrand, {
            components: this.components,
            dimension: mesh.dimension,
            trial: p,
            geometry: q,
            test: p + 1,
            pointsPerDirection: pointsPerDirection(mesh.dimension, p, q, volume.usesPosition),
          }, this.kernels);
        });
      return {
        volume: integrator("volume", () => volume),
        interior: integrator("interior", () => integrands.interior()),
        fluxChange: (flux) => integrator(flux, () => integrands.fluxChange(flux)),
        boundary: mesh.patches.map(({ name }) =>
          integrator(`boundary ${name}`, () => integrands.boundary(boundaries[name]))
        ),
      };
    });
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

function remembered<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key)!;
}
