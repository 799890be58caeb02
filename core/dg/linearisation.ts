/** The enriched residual R with ∂R/∂u and ∂R/∂x, stored element by element. */
import type { BlockSparseMatrix } from "../linalg/block_sparse.ts";
import type { Discretisation } from "./discretisation.ts";

export class Linearisation {
  residual: Float64Array = new Float64Array(0);
  /** Each element's rows against its own unknowns and then its own coordinates, row-major. */
  readonly own: Float64Array;
  /** For each face and side, that side's tests on the face against the other side's unknowns on it. */
  readonly across: Float64Array;
  readonly width: number;

  constructor(private readonly grid: Discretisation) {
    const { tests, states } = grid.faceIndices[0][0];
    this.width = grid.unknowns + grid.coordinates;
    this.own = new Float64Array(grid.elements * grid.tests * this.width);
    this.across = new Float64Array(2 * grid.faces.length * tests.length * states.length);
  }

  setElement(element: number, jacobian: Float64Array): void {
    this.own.set(jacobian, element * this.grid.tests * this.width);
  }

  /** Adds a face's flux, which leaves its inner element and enters its outer one. */
  addFace(face: number, jacobian: Float64Array): void {
    const { grid, own, across, width } = this, sides = grid.faceIndices[face];
    for (let side = 0; side < sides.length; side++) {
      const { element, tests, states, coordinates } = sides[side], sign = 1 - 2 * side;
      const n = states.length, geometry = sides.length * n, columns = geometry + coordinates.length;
      for (let i = 0; i < tests.length; i++) {
        const from = i * columns, to = (element * grid.tests + tests[i]) * width;
        for (let j = 0; j < n; j++) own[to + states[j]] += sign * jacobian[from + side * n + j];
        for (let j = 0; j < coordinates.length; j++) {
          own[to + grid.unknowns + coordinates[j]] += sign * jacobian[from + geometry + j];
        }
        if (sides.length === 1) continue;
        const row = ((2 * face + side) * tests.length + i) * n;
        for (let j = 0; j < n; j++) across[row + j] = sign * jacobian[from + (1 - side) * n + j];
      }
    }
  }

  /** Writes ∂r/∂u, the restriction of ∂R/∂u to the test functions of degree p. */
  writeFlowJacobian(matrix: BlockSparseMatrix): void {
    const { grid, own, across, width } = this, { values } = matrix;
    const { unknowns, lift, components: m } = grid, nodes = unknowns / m;
    values.fill(0);
    for (let element = 0; element < grid.elements; element++) {
      const block = matrix.offset(element, element);
      for (let row = 0; row < grid.tests; row++) {
        const from = (element * grid.tests + row) * width, test = (row - row % m) / m;
        for (let node = 0; node < nodes; node++) {
          const weight = lift[test * nodes + node], to = block + (node * m + row % m) * unknowns;
          if (weight === 0) continue;
          for (let j = 0; j < unknowns; j++) values[to + j] += weight * own[from + j];
        }
      }
    }
    grid.faceIndices.forEach((sides, face) => {
      for (let side = 0; sides.length === 2 && side < 2; side++) {
        const { element, tests } = sides[side], { states, element: beyond } = sides[1 - side];
        const block = matrix.offset(element, beyond);
        for (let i = 0; i < tests.length; i++) {
          const from = ((2 * face + side) * tests.length + i) * states.length;
          const component = tests[i] % m, test = (tests[i] - component) / m;
          for (let node = 0; node < nodes; node++) {
            const weight = lift[test * nodes + node],
              to = block + (node * m + component) * unknowns;
            if (weight === 0) continue;
            for (let j = 0; j < states.length; j++) {
              values[to + states[j]] += weight * across[from + j];
            }
          }
        }
      }
    });
  }

  /** out += ∂R/∂u · du */
  addFlowProduct(du: Float64Array, out: Float64Array): void {
    const { grid, own, across, width } = this, { unknowns, tests: rows } = grid;
    for (let row = 0; row < out.length; row += 1) {
      const from = row * width, first = (row - row % rows) / rows * unknowns;
      let sum = 0;
      for (let j = 0; j < unknowns; j++) sum += own[from + j] * du[first + j];
      out[row] += sum;
    }
    for (let face = 0; face < grid.faceIndices.length; face++) {
      const sides = grid.faceIndices[face];
      for (let side = 0; sides.length === 2 && side < 2; side++) {
        const { element, tests } = sides[side], { states, element: beyond } = sides[1 - side];
        let at = (2 * face + side) * tests.length * states.length;
        for (let i = 0; i < tests.length; i++) {
          let sum = 0;
          for (let j = 0; j < states.length; j++) {
            sum += across[at++] * du[beyond * unknowns + states[j]];
          }
          out[element * rows + tests[i]] += sum;
        }
      }
    }
  }

  /** out += (∂R/∂u)ᵀ · weights */
  addFlowTransposeProduct(weights: Float64Array, out: Float64Array): void {
    const { grid, own, across, width } = this, { unknowns, tests: rows } = grid;
    for (let row = 0; row < weights.length; row += 1) {
      const from = row * width, first = (row - row % rows) / rows * unknowns, weight = weights[row];
      for (let j = 0; j < unknowns; j++) out[first + j] += own[from + j] * weight;
    }
    for (let face = 0; face < grid.faceIndices.length; face++) {
      const sides = grid.faceIndices[face];
      for (let side = 0; sides.length === 2 && side < 2; side++) {
        const { element, tests } = sides[side], { states, element: beyond } = sides[1 - side];
        let at = (2 * face + side) * tests.length * states.length;
        for (let i = 0; i < tests.length; i++) {
          const weight = weights[element * rows + tests[i]];
          for (let j = 0; j < states.length; j++) {
            out[beyond * unknowns + states[j]] += across[at++] * weight;
          }
        }
      }
    }
  }

  /** out += ∂R/∂x · dx */
  addMeshProduct(dx: Float64Array, out: Float64Array): void {
    const { grid, own, width } = this, { coordinates, coordinateIndices, tests: rows } = grid;
    for (let row = 0; row < out.length; row++) {
      const from = row * width + grid.unknowns, first = (row - row % rows) / rows * coordinates;
      let sum = 0;
      for (let j = 0; j < coordinates; j++) sum += own[from + j] * dx[coordinateIndices[first + j]];
      out[row] += sum;
    }
  }

  /** out += (∂R/∂x)ᵀ · weights */
  addMeshTransposeProduct(weights: Float64Array, out: Float64Array): void {
    const { grid, own, width } = this, { coordinates, coordinateIndices, tests: rows } = grid;
    for (let row = 0; row < weights.length; row++) {
      const from = row * width + grid.unknowns, first = (row - row % rows) / rows * coordinates;
      for (let j = 0; j < coordinates; j++) {
        out[coordinateIndices[first + j]] += own[from + j] * weights[row];
      }
    }
  }
}
