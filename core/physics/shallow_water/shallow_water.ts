/** The shallow-water equations over a bed, with no friction. */
import { z } from "zod";
import { abs, add, dot, mul, sqrt, sub, type Term } from "../../formula/expression.ts";
import { formulaFunction } from "../../formula/parse.ts";
import { slopeAt } from "../../formula/slope.ts";
import { largest, norm } from "../../linalg/vector.ts";
import { type Domain, spaceAxes, splitNormal } from "../domain.ts";
import { type Fluid, fluidCompression, type Stream } from "../fluid/fluid.ts";
import { roeFlux } from "../fluid/roe_flux.ts";
import { smearedShock } from "../fluid/smeared_shock.ts";
import { type Field, fieldAt, fieldSchema, uniformValue } from "../formula_field.ts";
import type { Law } from "../law.ts";
import type { LawKind, PrimitiveFields } from "../law_kind.ts";
import { bedKinks, typicalSurface, waterFaults } from "./bed.ts";
import {
  columnBeyond,
  suggestedColumn,
  WATER_CONDITIONS,
  WATER_STATE_KEYS,
  type WaterBoundary,
  type WaterCondition,
  type WaterData,
} from "./conditions.ts";
import { DRY_LIMIT, dryGround, NEARLY_DRY_RATIO } from "./dry_ground.ts";
import { partingFaults } from "./parting.ts";
import {
  asFluid,
  bedSource,
  columnOf,
  type Ground,
  stateOf,
  streamOf,
  waterFlux,
} from "./water.ts";

interface WaterSpec {
  type: "shallow-water";
  gravity: number;
  bed: Field;
  level?: number;
}

export const SHALLOW_WATER: LawKind<WaterSpec, WaterData, WaterCondition> = {
  type: "shallow-water",
  keys: {
    gravity: z.number().default(9.81).describe("The acceleration of gravity."),
    bed: fieldSchema.default("0").describe("The bed's height: a continuous formula in x and y."),
    level: z.number().optional().describe(
      "The surface of the lake that stays at rest to round-off; by default the data's median.",
    ),
  },
  stateKeys: WATER_STATE_KEYS,
  conditions: WATER_CONDITIONS,
  positiveKeys: ["gravity"],
  spaceDimensions: [1, 2],
  formulaNames: spaceAxes,
  siteFaults: ({ gravity, bed }, site) =>
    [...waterFaults(bed, site), ...partingFaults(gravity, site)].slice(0, 1),
  fitted: (spec, site) => ({ ...spec, level: spec.level ?? typicalSurface(spec.bed, site) }),
  kinks: ({ bed }, site) => bedKinks(bed, site),
  create: waterLaw,
  fields: waterFields,
};

function bedFunction(bed: Field, domain: Domain): (point: ArrayLike<number>) => number {
  const formula = formulaFunction(bed, spaceAxes(domain));
  return (point) => formula(...Array.from(point));
}

function waterFields({ gravity, bed }: WaterSpec, domain: Domain): PrimitiveFields {
  const space = spaceAxes(domain), bedAt = bedFunction(bed, domain);
  return {
    names: ["depth", ...space.map((name) => `velocity_${name}`), "surface", "froude"],
    components: space.length + 1,
    evaluate(state, point): number[] {
      const depth = state[0] - bedAt(point);
      const velocity = space.map((_, axis) => state[1 + axis] / depth);
      return [depth, ...velocity, state[0], norm(velocity) / Math.sqrt(gravity * depth)];
    },
    stateOf: ([depth, ...velocity], point) =>
      stateOf({ depth, velocity }, bedAt(point)) as number[],
  };
}

function waterLaw({ gravity, bed, level = 0 }: WaterSpec, domain: Domain): Law<WaterCondition> {
  const axes = spaceAxes(domain).map((_, axis) => axis), heightAt = bedFunction(bed, domain);
  const bedAt = (point: Term[]): Term => fieldAt(bed, domain, point);
  const groundAt = (point: Term[]): Ground => ({ gravity, level, bed: bedAt(point) });
  const depthOf = (state: Term[], point: Term[]): Term => columnOf(state, bedAt(point)).depth;
  const boundaryAt = (point: Term[]): WaterBoundary => ({
    gravity,
    spaceDimension: axes.length,
    valueOf: (field) => fieldAt(field, domain, point),
  });
  const fluids = (states: Term[][], ground: Ground, speed: number): Fluid[] =>
    states.map((state) => asFluid(state, ground, speed));
  const isSteadyPlane = !domain.unsteady && axes.length === 2;
  const streamAt = (state: Term[], point: Term[]): Stream => streamOf(state, groundAt(point));

  return {
    components: axes.length + 1,
    flux: (state, point, normal) => waterFlux(state, groundAt(point), splitNormal(domain, normal)),
    source: uniformValue(bed) !== undefined ? undefined : (state, point) => {
      const slope = axes.map((axis) => slopeAt((x) => bedAt(point.with(axis, x)), point[axis]));
      return bedSource(state, groundAt(point), slope);
    },
    numericalFlux({ inner, outer, point, normal }, upwinding) {
      const ground = groundAt(point), split = splitNormal(domain, normal);
      const [a, b] = fluids([inner, outer], ground, upwinding.speed);
      return roeFlux(a, b, split, upwinding, {
        fluxes: [inner, outer].map((state) => waterFlux(state, ground, split)),
        averages: () => ({ soundSquared: mul(gravity / 2, add(a.density, b.density)) }),
      });
    },
    exteriorState(boundary, inner, point, normal) {
      if (boundary.type === "outflow") return inner;
      const column = columnOf(inner, bedAt(point)), split = splitNormal(domain, normal);
      return stateOf(columnBeyond(boundary, boundaryAt(point), column, split), bedAt(point));
    },
    suggestedState(boundary, point) {
      const column = suggestedColumn(boundary, boundaryAt(point));
      return column && stateOf(column, bedAt(point));
    },
    // The surface stays level, except that it keeps half its depth over higher ground.
    carried([surface, ...discharge], from, to) {
      const least = heightAt(to) + (surface - heightAt(from)) / 2;
      return [Math.max(surface, least), ...discharge];
    },
    positives: (state, _slack, point) => [depthOf(state, point)],
    compression({ inner, outer, point, normal }, speed) {
      const [a, b] = fluids([inner, outer], groundAt(point), speed);
      return fluidCompression(a, b, splitNormal(domain, normal));
    },
    sensors: [0],
    // The data's largest depth. The surface's own size would depend on where heights start.
    localSize: () => 1,
    sizes(state, point) {
      const { depth, velocity } = columnOf(state, bedAt(point));
      const speed = sqrt(add(dot(velocity, velocity), mul(gravity, abs(depth))));
      return [depth, ...velocity.map(() => mul(depth, speed))];
    },
    breakdown: {
      cause: `the water runs dry, and ${DRY_LIMIT}`,
      margin: (state, point, [deepest]) => sub(depthOf(state, point), deepest / NEARLY_DRY_RATIO),
    },
    diagnostics: [dryGround(depthOf), ...isSteadyPlane ? [smearedShock(streamAt)] : []],
    wallLoad: domain.unsteady ? undefined : (state, point, normal) => {
      const depth = depthOf(state, point);
      return normal.map((part) => mul(gravity / 2, depth, depth, part));
    },
    magnitudes(states, points) {
      const depths = states.map(([surface], k) => surface - heightAt(points[k]));
      const speed = largest(
        states.map(([, ...discharge], k) =>
          norm([norm(discharge) / depths[k], Math.sqrt(gravity * depths[k])])
        ),
      );
      const depth = largest(depths);
      return { state: [depth, ...axes.map(() => depth * speed)], speed };
    },
  };
}
