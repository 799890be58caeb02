// The kernels in TypeScript. Each rounds in the same order as its SIMD twin.

import type { Kernels } from "./kernels.ts";
import { NEGLIGIBLE, RECORD_LENGTH, RECORD_ROWS, SKIP, triangleLength } from "./strips.ts";

/** Four running sums, and a 4×4 tile stored column by column. */
const sums = new Float64Array(4), tile = new Float64Array(16);

/** tile = A Bᵀ over columns first to end − 1 of the strips at a and b. */
function multiplyStrips(v: Float64Array, a: number, b: number, first: number, end: number): void {
  for (let j = 0; j < 4; j += 2) {
    let s0 = 0, s1 = 0, s2 = 0, s3 = 0, t0 = 0, t1 = 0, t2 = 0, t3 = 0;
    for (let k = 4 * first; k < 4 * end; k += 4) {
      const a0 = v[a + k], a1 = v[a + k + 1], a2 = v[a + k + 2], a3 = v[a + k + 3];
      const s = v[b + k + j], t = v[b + k + j + 1];
      s0 += a0 * s, s1 += a1 * s, s2 += a2 * s, s3 += a3 * s;
      t0 += a0 * t, t1 += a1 * t, t2 += a2 * t, t3 += a3 * t;
    }
    tile[4 * j] = s0, tile[4 * j + 1] = s1, tile[4 * j + 2] = s2, tile[4 * j + 3] = s3;
    tile[4 * j + 4] = t0, tile[4 * j + 5] = t1, tile[4 * j + 6] = t2, tile[4 * j + 7] = t3;
  }
}

/** sums = strip · x, adding up even and odd columns apart. */
function stripTimes(v: Float64Array, strip: number, x: number, first: number, end: number): void {
  let e0 = 0, e1 = 0, e2 = 0, e3 = 0, o0 = 0, o1 = 0, o2 = 0, o3 = 0;
  for (let k = first, at = strip + 4 * first; k < end; k += 2, at += 8) {
    const even = v[x + k], odd = v[x + k + 1];
    e0 += v[at] * even, e1 += v[at + 1] * even, e2 += v[at + 2] * even, e3 += v[at + 3] * even;
    o0 += v[at + 4] * odd, o1 += v[at + 5] * odd, o2 += v[at + 6] * odd, o3 += v[at + 7] * odd;
  }
  sums[0] = e0 + o0, sums[1] = e1 + o1, sums[2] = e2 + o2, sums[3] = e3 + o3;
}

/** The strip's column at `at`, dotted with `sums`. */
function columnDot(v: Float64Array, at: number): number {
  return (v[at] * sums[0] + v[at + 2] * sums[2]) + (v[at + 1] * sums[1] + v[at + 3] * sums[3]);
}

function isZero(v: Float64Array, at: number, length: number): boolean {
  for (let i = 0; i < length; i++) if (v[at + i] !== 0) return false;
  return true;
}

/** strip ← strip · triangle⁻ᵀ, where columns before `first` are zero. NaN if not finite. */
function divideStrip(
  v: Float64Array,
  strip: number,
  first: number,
  width: number,
  triangle: number,
): number {
  let check = 0;
  for (let k = first & ~3; k < width; k += 4) {
    const divisor = triangle + k * (k + 4) / 2, corner = divisor + 4 * k, at = strip + 4 * k;
    multiplyStrips(v, strip, divisor, first, k);
    for (let j = 0; j < Math.min(4, width - k); j++) {
      for (let i = 0; i < 4; i++) {
        let value = v[at + 4 * j + i] - tile[4 * j + i];
        for (let d = 0; d < j; d++) value -= v[at + 4 * d + i] * v[corner + 4 * d + j];
        value *= v[corner + 5 * j];
        v[at + 4 * j + i] = Math.abs(value) < NEGLIGIBLE ? 0 : value;
        check += value - value; // NaN, once any value is not finite.
      }
    }
  }
  return check;
}

type ArgumentsOf<Name extends keyof Kernels> = Parameters<Kernels[Name]>;

/** The kernels over one arena's reals `v` and integers `n`. */
export class PlainKernels implements Kernels {
  constructor(private readonly v: Float64Array, private readonly n: Int32Array) {}

  multiply(...[a, b, c, rows, depth, columns]: ArgumentsOf<"multiply">): void {
    const { v } = this;
    for (let i = 0; i < rows; i++, a += depth, c += columns) {
      let j = 0;
      for (; j + 4 <= columns; j += 4) {
        let s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        for (let k = 0, at = b + j; k < depth; k++, at += columns) {
          const s = v[a + k];
          s0 += s * v[at], s1 += s * v[at + 1], s2 += s * v[at + 2], s3 += s * v[at + 3];
        }
        v[c + j] = s0, v[c + j + 1] = s1, v[c + j + 2] = s2, v[c + j + 3] = s3;
      }
      for (; j < columns; j++) {
        let sum = 0;
        for (let k = 0; k < depth; k++) sum += v[a + k] * v[b + k * columns + j];
        v[c + j] = sum;
      }
    }
  }

  clear(at: number, length: number): void {
    this.v.fill(0, at, at + length);
  }

  addScattered(
    ...[from, rows, columns, rowList, columnList, to, scale]: ArgumentsOf<"addScattered">
  ): void {
    const { v, n } = this;
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) {
        v[to + n[rowList + i] + n[columnList + j]] += scale * v[from++];
      }
    }
  }

  addBlockProducts(...given: ArgumentsOf<"addBlockProducts">): void {
    const [matrix, blocks, rows, columns, stride, norms, rowList, x, columnList, y] = given;
    const { v, n } = this;
    for (let block = 0; block < blocks; block++) {
      if (norms !== SKIP && v[norms + block] === 0) continue;
      const list = columnList + block * columns;
      for (let row = block * rows; row < (block + 1) * rows; row++) {
        sums[0] = sums[1] = 0;
        for (let k = 0; k < columns; k++) {
          sums[k & 1] += v[matrix + row * stride + k] * v[x + n[list + k]];
        }
        v[y + n[rowList + row]] += sums[0] + sums[1];
      }
    }
  }

  blockTransposeProducts(...given: ArgumentsOf<"blockTransposeProducts">): void {
    const [matrix, blocks, rows, columns, stride, norms, rowList, x, to] = given;
    const { v, n } = this;
    for (let block = 0; block < blocks; block++) {
      if (norms !== SKIP && v[norms + block] === 0) continue;
      for (let k = 0; k < columns; k++) {
        let sum = 0;
        for (let row = block * rows; row < (block + 1) * rows; row++) {
          sum += v[matrix + row * stride + k] * v[x + n[rowList + row]];
        }
        v[to + block * (columns + columns % 2) + k] = sum;
      }
    }
  }

  /** Skipping zeros changes no bit, so this twin does not trouble to. */
  gram(...[panel, strips, groups, groupSize, , tiles]: ArgumentsOf<"gram">): void {
    const { v } = this, width = groups * groupSize;
    for (let t = 0; t < strips; t++) {
      for (let s = t; s < strips; s++, tiles += 16) {
        multiplyStrips(v, panel + 4 * width * s, panel + 4 * width * t, 0, width);
        v.set(tile, tiles);
      }
    }
  }

  addTiles(...[tiles, strips, columnStrips, rows, columns]: ArgumentsOf<"addTiles">): void {
    for (let t = 0; t < columnStrips; t++) {
      for (let s = t; s < strips; s++) {
        for (let k = 0; k < 16; k++) tile[k] = -this.v[tiles++];
        this.subtractTile(rows + 4 * s, columns + 4 * t, 0, s === t);
      }
    }
  }

  eliminate(
    ...[panel, strips, width, from, pivotRow, multipliers]: ArgumentsOf<"eliminate">
  ): void {
    const { v } = this;
    for (let s = 0; s < strips; s++, panel += 4 * width, multipliers += 4) {
      for (let k = 4 * from; k < 4 * width; k += 4) {
        const entry = v[pivotRow + k];
        for (let i = 0; i < 4; i++) v[panel + k + i] -= v[multipliers + i] * entry;
      }
    }
  }

  dividePanel(
    ...[panel, records, strips, width, triangle, swaps, swapCount]: ArgumentsOf<"dividePanel">
  ): number {
    const { v, n } = this;
    let check = 0;
    for (let s = 0; s < strips; s++, panel += 4 * width, records += RECORD_LENGTH) {
      for (let swap = swaps; swap < swaps + 2 * swapCount; swap += 2) {
        const p = panel + 4 * n[swap], q = panel + 4 * n[swap + 1];
        for (let i = 0; i < 4; i++) [v[p + i], v[q + i]] = [v[q + i], v[p + i]];
      }
      let first = 0, end = width;
      while (first < end && isZero(v, panel + 4 * first, 8)) first += 2;
      if (first < end) check += divideStrip(v, panel, first, width, triangle);
      while (first < end && isZero(v, panel + 4 * end - 8, 8)) end -= 2;
      n[records] = first, n[records + 1] = end;
    }
    return check;
  }

  subtractProduct(...given: ArgumentsOf<"subtractProduct">): void {
    this.subtractTiles(false, ...given);
  }

  subtractLowerProduct(
    ...[a, records, aStrips, bStrips, width, rows, columns]: ArgumentsOf<"subtractLowerProduct">
  ): void {
    this.subtractTiles(true, a, records, aStrips, a, records, bStrips, width, rows, columns, 0);
  }

  private subtractTiles(lower: boolean, ...given: ArgumentsOf<"subtractProduct">): void {
    const [, , aStrips, b, bRecords, bStrips, width, , columns, shift] = given;
    let [a, aRecords, , , , , , rows] = given;
    const { v, n } = this;
    for (let s = 0; s < aStrips; s++, a += 4 * width, aRecords += RECORD_LENGTH, rows += 4) {
      for (let t = 0; t < bStrips && !(lower && t > s); t++) {
        const first = Math.max(n[aRecords], n[bRecords + RECORD_LENGTH * t]);
        const end = Math.min(n[aRecords + 1], n[bRecords + RECORD_LENGTH * t + 1]);
        if (first >= end) continue;
        multiplyStrips(v, a, b + 4 * width * t, first, end);
        this.subtractTile(rows, columns + 4 * t, shift, lower && t === s);
      }
    }
  }

  /** Subtracts `tile`, or only its lower half, from the listed rows and columns. */
  private subtractTile(rows: number, columns: number, shift: number, half: boolean): void {
    const { v, n } = this;
    for (let j = 0; j < 4; j++) {
      const column = n[columns + j];
      for (let i = half ? j : 0; i < 4 && column !== SKIP; i++) {
        if (n[rows + i] !== SKIP) v[shift + n[rows + i] + column] -= tile[4 * j + i];
      }
    }
  }

  forward(...[table, supernodes, factor, records, x]: ArgumentsOf<"forward">): void {
    const { v, n } = this;
    for (let s = 0; s < supernodes; s++, table += 2) {
      const width = n[table], padded = (width + 3) & ~3;
      if (isZero(v, x, width)) {
        factor += triangleLength(padded / 4) + 4 * width * n[table + 1];
        records += RECORD_LENGTH * n[table + 1], x += padded;
        continue;
      }
      for (let k = 0; k < width; k += 4, factor += 16) {
        stripTimes(v, factor, x, 0, k);
        factor += 4 * k;
        for (let i = 0; i < 4; i++) {
          let value = v[x + k + i] - sums[i];
          for (let j = 0; j < i; j++) value -= v[factor + 4 * j + i] * v[x + k + j];
          v[x + k + i] = value * v[factor + 5 * i];
        }
      }
      for (let t = 0; t < n[table + 1]; t++, factor += 4 * width, records += RECORD_LENGTH) {
        if (n[records] >= n[records + 1]) continue;
        stripTimes(v, factor, x, n[records], n[records + 1]);
        for (let i = 0; i < 4; i++) v[n[records + RECORD_ROWS + i]] -= sums[i];
      }
      x += padded;
    }
  }

  backward(...[table, supernodes, factor, records, x]: ArgumentsOf<"backward">): void {
    const { v, n } = this;
    for (let s = 0; s < supernodes; s++) {
      table -= 2;
      const width = n[table], padded = (width + 3) & ~3;
      x -= padded;
      for (let t = 0; t < n[table + 1]; t++) {
        factor -= 4 * width, records -= RECORD_LENGTH;
        for (let i = 0; i < 4; i++) sums[i] = v[n[records + RECORD_ROWS + i]];
        for (let j = n[records]; j < n[records + 1]; j++) v[x + j] -= columnDot(v, factor + 4 * j);
      }
      for (let k = padded - 4; k >= 0; k -= 4) {
        factor -= 4 * k + 16;
        for (let i = 3, corner = factor + 4 * k; i >= 0; i--) {
          let value = v[x + k + i];
          for (let j = 3; j > i; j--) value -= v[corner + 4 * i + j] * sums[j];
          v[x + k + i] = sums[i] = value * v[corner + 5 * i];
        }
        for (let j = 0; j < k; j++) v[x + j] -= columnDot(v, factor + 4 * j);
      }
    }
  }
}
