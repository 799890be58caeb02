/** Faults that show only once the mesh is built: unmatched names, and formulas' values. */
import { formulaFunction } from "../core/formula/parse.ts";
import { mapPoint } from "../core/mesh/geometry.ts";
import { INTERIOR, type Mesh, nodeCount, nodePoint } from "../core/mesh/mesh.ts";
import { coordinateNames, type Problem } from "../core/problem.ts";
import { fieldEntries, type FieldEntry } from "./check_physics.ts";
import { didYouMean } from "./did_you_mean.ts";
import type { Fault } from "./faults.ts";

/** Weights of a face's vertices at its sample points, which avoid corners and midpoints. */
const FACE_SAMPLES = [
  [[1]],
  [0.01, 0.2, 0.4, 0.6, 0.8, 0.99].map((s) => [s, 1 - s]),
  [[0.98, 0.01, 0.01], [0.01, 0.98, 0.01], [0.01, 0.01, 0.98], [0.3, 0.33, 0.37]],
];

export function boundaryNameFaults({ mesh, boundaries }: Problem): Fault[] {
  const used = new Set(mesh.facePatches);
  const names = [...new Set(mesh.patches.filter((_, i) => used.has(i)).map(({ name }) => name))];
  const bare = names.filter((name) => !Object.hasOwn(boundaries, name));
  const stray = Object.keys(boundaries).filter((name) => !names.includes(name));
  return [
    ...stray.map((name) => ({
      path: ["boundaries", name],
      message: "the mesh has no such boundary." +
        (didYouMean(name, bare) || ` It has ${names.join(", ")}.`),
    })),
    ...bare.map((name) => ({
      path: ["boundaries"],
      message: `the mesh's boundary "${name}" has no condition`,
    })),
  ];
}

/** Formulas must be finite, and some positive, where they will be used. */
export function formulaValueFaults({ mesh, law, boundaries, unsteady }: Problem): Fault[] {
  const names = coordinateNames(mesh.dimension, unsteady);
  const lawEntries = law.type === "scalar" ? [] : fieldEntries(law, ["law"]);
  return [
    ...lawEntries.flatMap((entry) => valueFaults(entry, names, nodePoints(mesh))),
    ...Object.entries(boundaries).flatMap(([name, condition]) =>
      fieldEntries(condition, ["boundaries", name])
        .flatMap((entry) => valueFaults(entry, names, boundaryPoints(mesh, name)))
    ),
  ];
}

function valueFaults(
  { path, field, positive }: FieldEntry,
  names: string[],
  points: Iterable<number[]>,
): Fault[] {
  if (typeof field === "number") return [];
  const evaluate = formulaFunction(field, names);
  for (const point of points) {
    const value = evaluate(...point);
    if (Number.isFinite(value) && (value > 0 || !positive)) continue;
    const place = names.map((name, axis) => `${name} = ${short(point[axis])}`).join(", ");
    const required = positive ? "positive" : "finite";
    return [{ path, message: `must be ${required}, but is ${short(value)} at ${place}` }];
  }
  return [];
}

function* nodePoints(mesh: Mesh): Iterable<number[]> {
  for (let node = 0; node < nodeCount(mesh); node++) yield nodePoint(mesh, node);
}

function* boundaryPoints(mesh: Mesh, name: string): Iterable<number[]> {
  const faces = mesh.dimension + 1;
  for (const [index, patch] of mesh.facePatches.entries()) {
    if (patch === INTERIOR || mesh.patches[patch].name !== name) continue;
    for (const weights of FACE_SAMPLES[mesh.dimension - 1]) {
      const barycentric = weights.toSpliced(index % faces, 0, 0);
      yield mapPoint(mesh, Math.floor(index / faces), barycentric.slice(1));
    }
  }
}

function short(value: number): number {
  return Number(value.toPrecision(4));
}
