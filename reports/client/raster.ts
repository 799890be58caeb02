/**
 * A small software rasteriser. It interpolates values, not colours, so every pixel shows a true
 * colour of the map; and it needs no WebGL, of which a page may hold only a few contexts.
 */
import type { Vertex } from "./element_sampler.ts";

/** The owner of a pixel that no triangle covers. */
export const EMPTY = -1;

/** Each array is indexed by [row * width + column]. */
export interface Raster {
  width: number;
  height: number;
  value: Float64Array;
  /** Larger is nearer. */
  depth: Float32Array;
  owner: Int32Array;
}

export function createRaster(width: number, height: number): Raster {
  return {
    width,
    height,
    value: new Float64Array(width * height),
    depth: new Float32Array(width * height).fill(-Infinity),
    owner: new Int32Array(width * height).fill(EMPTY),
  };
}

/** Fills the pixels whose centres a triangle covers. A vertex is column, row, depth and value. */
export function fillTriangle(raster: Raster, [a, b, c]: Vertex[], owner: number): void {
  const bx = b[0] - a[0], by = b[1] - a[1], cx = c[0] - a[0], cy = c[1] - a[1];
  const area = bx * cy - by * cx;
  if (!area) return;
  const left = Math.max(0, Math.ceil(Math.min(a[0], b[0], c[0]) - 0.5));
  const right = Math.min(raster.width - 1, Math.max(a[0], b[0], c[0]) - 0.5);
  const top = Math.max(0, Math.ceil(Math.min(a[1], b[1], c[1]) - 0.5));
  const bottom = Math.min(raster.height - 1, Math.max(a[1], b[1], c[1]) - 0.5);
  // Slightly generous, so that round-off opens no cracks between neighbours.
  const slack = 1e-7;
  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) {
      const x = column + 0.5 - a[0], y = row + 0.5 - a[1];
      const ofB = (x * cy - y * cx) / area, ofC = (bx * y - by * x) / area;
      if (ofB < -slack || ofC < -slack || ofB + ofC > 1 + slack) continue;
      const pixel = row * raster.width + column;
      const depth = a[2] + ofB * (b[2] - a[2]) + ofC * (c[2] - a[2]);
      if (depth < raster.depth[pixel]) continue;
      raster.depth[pixel] = depth;
      raster.value[pixel] = a[3] + ofB * (b[3] - a[3]) + ofC * (c[3] - a[3]);
      raster.owner[pixel] = owner;
    }
  }
}
