/** Quadratic models over one element's coordinates. */

export interface LocalModel {
  gradient: Float64Array;
  /** Row-major; only entries on and below the diagonal are kept. */
  hessian: Float64Array;
}

/** matrix += factor · v vᵀ */
export function addOuterProduct(matrix: Float64Array, factor: number, v: Float64Array): void {
  const n = v.length;
  for (let i = 0; i < n; i++) {
    const scaled = factor * v[i];
    for (let j = 0; j <= i; j++) matrix[i * n + j] += scaled * v[j];
  }
}

/** Adds `factor` times the Hessian of ½|∇x|², for shape-function gradients at [node * d + axis]. */
export function addComponentwiseProduct(
  matrix: Float64Array,
  factor: number,
  gradients: Float64Array,
  d: number,
): void {
  const n = gradients.length;
  for (let a = 0; a < n; a += d) {
    for (let b = 0; b <= a; b += d) {
      let overlap = 0;
      for (let k = 0; k < d; k++) overlap += gradients[a + k] * gradients[b + k];
      for (let i = 0; i < d; i++) matrix[(a + i) * n + b + i] += factor * overlap;
    }
  }
}

export function emptyModel(size: number): LocalModel {
  return { gradient: new Float64Array(size), hessian: new Float64Array(size * size) };
}
