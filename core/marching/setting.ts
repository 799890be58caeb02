/** All that stays the same throughout a march. */
import { stateFunction } from "../dg/boundary_data.ts";
import { lagrangeBasis, pointOnFace } from "../element/basis.ts";
import type { KernelChoice } from "../linalg/kernels/arena.ts";
import { largest, smallest } from "../linalg/vector.ts";
import { boundingBox, mapPoint, meshMeasure } from "../mesh/geometry.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import { boundarySides } from "../mesh/topology.ts";
import type { Law } from "../physics/law.ts";
import { createLaw } from "../physics/laws.ts";
import { power } from "../portable_math.ts";
import type { Marching, Problem } from "../problem.ts";
import { Physics } from "./physics.ts";

/** The relative error aimed at on a mesh of this many cells along the domain, on a line and in the plane. */
const AIMS = [{ error: 2e-5, cells: 20 }, { error: 1e-3, cells: 10 }];
/** However coarse the mesh, the aim is no looser than this. */
const LOOSEST = 3e-3;
/** The weakest wave that is tracked, in tolerances, and its bounds. */
const WEAKEST = { tolerances: 6, least: 2e-4, most: 4e-3 };
/** The data are sampled at about this many points, on a line and in the plane, and at this many times. */
const SPACE_SAMPLES = [2000, 10_000], TIME_SAMPLES = 32;
/** Data that vary by less than the first of these count as uniform; the second then stands in. */
const UNIFORM = 1e-7, ASSUMED_CONTRAST = 0.1;

export interface Setting extends Marching {
  physics: Physics;
  degree: number;
  /** By patch of the mesh in space. */
  boundaries: ReturnType<Physics["boundary"]>[];
  kernels: KernelChoice;
  /** The scaled initial state at a place. */
  initialAt(place: number[]): number[];
  /** The domain's longest side, and its length or area. */
  extent: number;
  measure: number;
  /** How much the data vary, relative to their size and up to 1. Errors and jumps are judged by it. */
  contrast: number;
  /** The relative error aimed at. It falls with the size of the user's cells, at order p + 1. */
  aim: number;
  /** The part of degree p that a cell may have, whose error is then about `aim`. */
  tolerance: number;
  /** A wave is tracked if it begins with this relative strength, until it falls below half of it. */
  weakest: number;
}

interface Sample {
  point: number[];
  state: number[];
}

/** `wanted` replaces the aim that follows from the mesh. */
export function createSetting(problem: Problem, kernels: KernelChoice, wanted?: number): Setting {
  const marching = problem.marching!, { space, start, end } = marching, d = space.dimension;
  const law = createLaw(problem.law, { dimension: d + 1, unsteady: true });
  const given = stateFunction(law, problem.boundaries.tmin, d + 1)!;
  const samples = [
    ...interiorPlaces(space).map((place) => [...place, start])
      .map((point) => ({ point, state: given(point) })),
    ...boundaryData(problem, law),
  ];
  const { min, max } = boundingBox(space), extent = largest(max.map((x, axis) => x - min[axis]));
  const found = law.magnitudes(
    samples.map(({ state }) => state),
    samples.map(({ point }) => point),
  );
  const physics = new Physics(law, d, { ...found, speed: found.speed || extent / (end - start) });
  const scaled = (state: number[]): number[] => state.map((value, k) => value / physics.units[k]);
  const boundaries = space.patches.map(({ name }) => physics.boundary(problem.boundaries[name]));
  const degree = problem.degree.solution, measure = meshMeasure(space);
  const cell = power(d * measure / elementCount(space), 1 / d), { error, cells } = AIMS[d - 1];
  const aim = wanted ?? Math.min(LOOSEST, error * power(cells * cell / extent, degree + 1));
  const tolerance = power(aim, degree / (degree + 1));
  const contrast = contrastOf(physics, samples.map((at) => ({ ...at, state: scaled(at.state) })));
  return {
    ...marching,
    physics,
    degree,
    boundaries,
    kernels,
    initialAt: (place) => scaled(given([...place, start])),
    extent,
    measure,
    contrast,
    aim,
    tolerance,
    weakest: contrast *
      Math.max(WEAKEST.least, Math.min(WEAKEST.most, WEAKEST.tolerances * tolerance)),
  };
}

/** At least so many reference points of a cell, drawn in from its faces, where data may jump. */
export function innerLattice(d: number, count: number): number[][] {
  const steps = Math.ceil(power(d * count, 1 / d));
  return lagrangeBasis(d, steps).indices
    .map((index) => index.slice(1).map((n) => (n + 0.5) / (steps + (d + 1) / 2)));
}

function interiorPlaces(mesh: Mesh): number[][] {
  const d = mesh.dimension, cells = elementCount(mesh);
  const lattice = innerLattice(d, SPACE_SAMPLES[d - 1] / cells);
  return Array.from({ length: cells }, (_, cell) => lattice.map((at) => mapPoint(mesh, cell, at)))
    .flat();
}

function boundaryData({ boundaries, marching }: Problem, law: Law): Sample[] {
  const { space, start, end } = marching!, d = space.dimension;
  const functions = space.patches.map(({ name }) => stateFunction(law, boundaries[name], d + 1));
  return boundarySides(space).flatMap(({ element, face, patch }) => {
    const stateAt = functions[patch];
    if (!stateAt) return [];
    const place = mapPoint(space, element, pointOnFace(d, face, new Array(d).fill(1 / d)));
    return Array.from({ length: TIME_SAMPLES }, (_, k) => {
      const point = [...place, start + (end - start) * (k + 0.5) / TIME_SAMPLES];
      return { point, state: stateAt(point) };
    });
  });
}

function contrastOf(physics: Physics, samples: Sample[]): number {
  const sizes = samples.map(({ state, point }) => physics.sizes(state, point));
  const contrast = largest(physics.units.map((_, k) => {
    const values = samples.map(({ state }) => state[k]);
    return (largest(values) - smallest(values)) / largest(sizes.map((size) => size[k]));
  }));
  return contrast > UNIFORM ? Math.min(1, contrast) : ASSUMED_CONTRAST;
}
