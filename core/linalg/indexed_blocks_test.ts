import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { assertVectorsNear } from "../../testing/assert_vectors_near.ts";
import { randomVector } from "../../testing/random_vector.ts";
import { type BlockFamily, IndexedBlocks, planBlocks, type Turn } from "./indexed_blocks.ts";
import { ArenaMap } from "./kernels/arena_map.ts";
import { Team } from "./threads/team.ts";
import { addScaled } from "./vector.ts";

const BANDS = 2, BAND_ROWS = 7, HEIGHT = BANDS * BAND_ROWS, WIDTH = 9, BLOCKS = 4;

/** The second family's blocks are said to have these norms, whatever they hold. */
const NORMS = [1, 0, 2, 3];

/** Two families side by side in the same rows, with indices that repeat. The norms follow them. */
function families(rows: number, columns: number): BlockFamily[] {
  const indices = (count: number, limit: number, seed: number) =>
    Int32Array.from(randomVector(BLOCKS * count, seed), (x) => Math.abs(x) * limit);
  return [[0, 3], [3, columns]].map(([at, width]) => ({
    rows,
    columns: width,
    at,
    stride: columns + 3,
    rowIndices: indices(rows, BAND_ROWS, at)
      .map((row, i) => row + BAND_ROWS * Math.floor(i * BANDS / (BLOCKS * rows))),
    columnIndices: indices(width, WIDTH, at + 1),
    part: 0,
    norms: at > 0 ? BLOCKS * rows * (columns + 3) : undefined,
  }));
}

function dense(parts: BlockFamily[], values: Float64Array): Matrix {
  const matrix = Matrix.zeros(HEIGHT, WIDTH);
  for (const { rows, columns, at, stride, rowIndices, columnIndices, norms } of parts) {
    rowIndices.forEach((row, i) => {
      if (norms && NORMS[Math.floor(i / rows)] === 0) return;
      for (let j = 0; j < columns; j++) {
        const column = columnIndices[Math.floor(i / rows) * columns + j];
        matrix.set(row, column, matrix.get(row, column) + values[at + i * stride + j]);
      }
    });
  }
  return matrix;
}

for (const transposed of [false, true]) {
  Deno.test(`indexed blocks${transposed ? ", transposed," : ""} match a dense product, SIMD to the bit`, () => {
    for (const rows of [1, 2, 3, 4, 5, 8, 11]) {
      for (const columns of [1, 2, 3, 4, 7, 10]) {
        const parts = families(rows, columns);
        const values = Float64Array.of(...randomVector(parts[1].norms!, 5), ...NORMS);
        const matrix = transposed ? dense(parts, values).transpose() : dense(parts, values);
        const x = randomVector(matrix.columns, 6), start = randomVector(matrix.rows, 7);
        const [simd, plain] = (["simd", "plain"] as const).map((kernels) => {
          const team = new Team(kernels), map = new ArenaMap(1, values.byteLength);
          const plan = planBlocks(map, parts, [WIDTH], BANDS, BAND_ROWS),
            arena = team.acquire("test", map);
          const blocks = new IndexedBlocks(team, plan, arena), out = start.slice();
          arena.reals.set(values);
          if (transposed) blocks.addTransposeProduct(x, [out]);
          else addScaled(out, 1, blocks.product([x]));
          team.release("test", arena);
          return out;
        });
        const expected = matrix.mmul(Matrix.columnVector([...x])).add(
          Matrix.columnVector([...start]),
        );
        assertVectorsNear(plain, expected.to1DArray(), 1e-13, `${rows} by ${columns}`);
        assert.deepEqual(simd, plain);
      }
    }
  });
}

Deno.test("a round trip matches dense products, with or without either part of its turn", () => {
  const parts = families(5, 7);
  const values = Float64Array.of(...randomVector(parts[1].norms!, 5), ...NORMS);
  const team = new Team(), map = new ArenaMap(1, values.byteLength), matrix = dense(parts, values);
  const plan = planBlocks(map, parts, [WIDTH], BANDS, BAND_ROWS), arena = team.acquire("test", map);
  const blocks = new IndexedBlocks(team, plan, arena);
  const x = randomVector(WIDTH, 6),
    rows = randomVector(HEIGHT, 7),
    weights = randomVector(BANDS, 8);
  const image = matrix.mmul(Matrix.columnVector([...x])).to1DArray();
  arena.reals.set(values);
  for (const turn of [{ rows, weights }, { rows }, { weights }] as Turn[]) {
    const out = new Float64Array(WIDTH);
    assertVectorsNear(blocks.addRoundTrip([x], [out], turn), image, 1e-13, "the image");
    const back = image.map((y, i) =>
      (turn.rows?.[i] ?? 0) + (turn.weights?.[Math.floor(i / BAND_ROWS)] ?? 0) ** 2 * y
    );
    const expected = matrix.transpose().mmul(Matrix.columnVector(back)).to1DArray();
    assertVectorsNear(out, expected, 1e-12, Object.keys(turn).join(" and "));
  }
});
