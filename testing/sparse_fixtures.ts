// Patterns and matrices like the solver's, for tests.

import Delaunator from "delaunator";
import {
  type BlockPattern,
  BlockSparseMatrix,
  patternFromCliques,
} from "../core/linalg/block_sparse.ts";
import { seededRandom } from "../core/random.ts";
import { randomVector } from "./random_vector.ts";

/** About `count` triangles on a jittered square grid, as lists of vertices. */
export function triangles(count: number): number[][] {
  const side = Math.round(Math.sqrt(count / 2)) + 1, random = seededRandom(count);
  const coordinate = (i: number): number => i + (i % (side - 1) ? 0.8 * (random() - 0.5) : 0);
  const points = Array.from({ length: side * side }, (_, i) => [i % side, Math.floor(i / side)]);
  const corners = new Delaunator(points.flat().map(coordinate)).triangles;
  return Array.from({ length: corners.length / 3 }, (_, t) => [...corners.slice(3 * t, 3 * t + 3)]);
}

/** A cube of side³ cells, each cut into six tetrahedra, as lists of vertices. */
export function tetrahedra(side: number): number[][] {
  const x = 1, y = side + 1, z = y * y;
  return Array.from({ length: side ** 3 }, (_, cell) => {
    const at = cell % side + y * (Math.floor(cell / side) % side) +
      z * Math.floor(cell / side ** 2);
    return [[x, y], [x, z], [y, x], [y, z], [z, x], [z, y]]
      .map(([first, second]) => [at, at + first, at + first + second, at + x + y + z]);
  }).flat();
}

/** Couples the simplices that share a face. */
export function facePattern(cells: number[][]): BlockPattern {
  const faces = new Map<string, number[]>();
  cells.forEach((vertices, cell) => {
    for (const opposite of vertices) {
      const key = vertices.filter((vertex) => vertex !== opposite).sort().join();
      faces.set(key, [...faces.get(key) ?? [], cell]);
    }
  });
  return patternFromCliques(cells.length, faces.values());
}

/** A well-conditioned unsymmetric matrix that needs pivoting: blocks have zero diagonals. */
export function randomMatrix(pattern: BlockPattern, size: number, seed = 1): BlockSparseMatrix {
  const matrix = new BlockSparseMatrix(pattern, size), { rowStart } = pattern;
  matrix.values.set(randomVector(matrix.values.length, seed));
  for (let row = 0; row + 1 < rowStart.length; row++) {
    const at = matrix.offset(row, row),
      large = 2 * (rowStart[row + 1] - rowStart[row]) * size ** .5;
    for (let i = 0; i < size; i++) {
      matrix.values[at + i * size + i] = 0;
      matrix.values[at + i * size + (i + 1) % size] = large;
    }
  }
  return matrix;
}

/** The matrix as an array of rows. */
export function toRows({ pattern, blockSize: size, values }: BlockSparseMatrix): number[][] {
  const length = (pattern.rowStart.length - 1) * size;
  return Array.from({ length }, (_, i) => {
    const entries = new Array<number>(length).fill(0), row = Math.floor(i / size);
    for (let at = pattern.rowStart[row]; at < pattern.rowStart[row + 1]; at++) {
      for (let j = 0; j < size; j++) {
        entries[pattern.columns[at] * size + j] = values[(at * size + i % size) * size + j];
      }
    }
    return entries;
  });
}
