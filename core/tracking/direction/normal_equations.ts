/**
 * The matrix B + ω²JᵀJ over flow and mesh together, where J is the constraint's Jacobian. It is a
 * sum over elements, each of which couples its own unknowns, its neighbours' unknowns on the shared
 * faces, and its nodes.
 */
import type { Discretisation } from "../../dg/discretisation.ts";
import type { Linearisation } from "../../dg/linearisation.ts";
import { roughnessMatrix } from "../../element/operators.ts";
import { SparseCholesky } from "../../linalg/sparse_cholesky.ts";
import { elementNodes, nodeCount } from "../../mesh/mesh.ts";
import { projectStrided } from "../../mesh/motion.ts";
import type { Subproblem } from "./step.ts";

/** One of an element's interior faces, and which side of it the element is. */
type Neighbour = { face: number; side: number };

export class NormalEquations {
  readonly factors: SparseCholesky;
  private readonly neighbours: Neighbour[][];
  private readonly rows: Float64Array;

  constructor(private readonly grid: Discretisation) {
    const { mesh, elements, unknowns, tests, coordinates, components: m, faceIndices } = grid;
    const nodes = unknowns / m, flowGroups = elements * nodes;
    this.neighbours = Array.from({ length: elements }, () => []);
    faceIndices.forEach((sides, face) => {
      if (sides.length === 2) {
        sides.forEach(({ element }, side) => this.neighbours[element].push({ face, side }));
      }
    });
    const cliques = this.neighbours.map((neighbours, element) => {
      const groups = Array.from({ length: nodes }, (_, node) => element * nodes + node);
      for (const { face, side } of neighbours) {
        const far = faceIndices[face][1 - side];
        for (let k = 0; k < far.states.length; k += m) {
          groups.push(far.element * nodes + far.states[k] / m);
        }
      }
      for (const node of elementNodes(mesh, element)) groups.push(flowGroups + node);
      return Int32Array.from(groups);
    });
    const sizes = new Int32Array(flowGroups + nodeCount(mesh)).fill(m).fill(
      mesh.dimension,
      flowGroups,
    );
    this.factors = new SparseCholesky(sizes, cliques, grid.model.kernels);
    const widest = unknowns + (mesh.dimension + 1) * faceIndices[0][0].states.length + coordinates;
    this.rows = new Float64Array((tests + unknowns) * widest);
  }

  /** Adds an element's rows of W·∂R/∂z and of ω·∂r/∂z, and its matrix over the mesh alone. */
  addElement(
    subproblem: Subproblem,
    element: number,
    omega: number,
    meshMatrix: Float64Array,
  ): void {
    const { grid, rows } = this, { tests, unknowns, coordinates } = grid;
    const { objective, constraint, enriched } = subproblem;
    const width = this.gather(constraint, element);
    this.restrictRows(width, omega, objective.damping?.[element] ?? 0);
    if (enriched !== constraint) this.gather(enriched, element);
    const weight = objective.weights[element];
    for (let at = 0; at < tests * width; at++) rows[at] *= weight;
    const held = this.holdNodes(subproblem, element, width, meshMatrix);
    this.factors.addGram(element, rows, tests + unknowns);
    this.factors.addTrailing(element, held, coordinates);
  }

  /** Fills the first rows with ∂R/∂z over the element's clique, and returns their width. */
  private gather({ own, across, width: ownWidth }: Linearisation, element: number): number {
    const { rows, grid: { tests, unknowns, coordinates, faceIndices } } = this;
    const neighbours = this.neighbours[element], n = faceIndices[0][0].states.length;
    const geometry = unknowns + neighbours.length * n, width = geometry + coordinates;
    rows.fill(0, 0, tests * width);
    for (let i = 0; i < tests; i++) {
      const from = (element * tests + i) * ownWidth, to = i * width;
      for (let j = 0; j < unknowns; j++) rows[to + j] = own[from + j];
      for (let j = 0; j < coordinates; j++) rows[to + geometry + j] = own[from + unknowns + j];
    }
    for (let k = 0; k < neighbours.length; k++) {
      const { face, side } = neighbours[k], onFace = faceIndices[face][side].tests;
      for (let i = 0, from = (2 * face + side) * onFace.length * n; i < onFace.length; i++) {
        const to = onFace[i] * width + unknowns + k * n;
        for (let j = 0; j < n; j++) rows[to + j] = across[from++];
      }
    }
    return width;
  }

  /** Fills the last rows with ω·∂r/∂z, from ∂R/∂z in the first. */
  private restrictRows(width: number, omega: number, damping: number): void {
    const { rows, grid } = this,
      { tests, unknowns, lift, components: m } = grid,
      nodes = unknowns / m;
    const roughness = roughnessMatrix(grid.mesh.dimension, grid.degree), span = m * width;
    rows.fill(0, tests * width, (tests + unknowns) * width);
    for (let node = 0; node < nodes; node++) {
      const to = tests * width + node * span;
      for (let test = 0; test < tests / m; test++) {
        const weight = omega * lift[test * nodes + node], from = test * span;
        if (weight !== 0) {
          for (let k = 0; k < span; k++) rows[to + k] += weight * rows[from + k];
        }
      }
      for (let other = 0; other < nodes; other++) {
        const entry = omega * damping * roughness[node * nodes + other];
        for (let a = 0; a < m; a++) rows[to + a * width + other * m + a] += entry;
      }
    }
  }

  /**
   * Projects the rows and the mesh matrix onto the motions that each node is allowed, and gives the
   * forbidden ones a stiffness of their own.
   */
  private holdNodes(
    { motion }: Subproblem,
    element: number,
    width: number,
    lower: Float64Array,
  ): Float64Array {
    const { rows, grid: { mesh, tests, unknowns, coordinates: n } } = this, d = mesh.dimension;
    let matrix = lower;
    elementNodes(mesh, element).forEach((node, k) => {
      const projector = motion.projectors.get(node);
      if (!projector) return;
      if (matrix === lower) matrix = symmetricFrom(lower, n);
      for (let i = 0; i < tests + unknowns; i++) {
        projectStrided(rows, (i + 1) * width - n + k * d, 1, projector, d);
      }
      // As stiff as the node is in all, so that the matrix keeps its scale.
      let size = 0;
      for (let column = k * d; column < (k + 1) * d; column++) {
        size += matrix[column * (n + 1)];
        for (let i = 1; i <= tests + unknowns; i++) size += rows[i * width - n + column] ** 2;
      }
      for (let i = 0; i < n; i++) projectStrided(matrix, i * n + k * d, 1, projector, d);
      for (let j = 0; j < n; j++) projectStrided(matrix, k * d * n + j, n, projector, d);
      projector.forEach((entry, at) => {
        const i = Math.floor(at / d), j = at % d;
        matrix[(k * d + i) * n + k * d + j] += size * (Number(i === j) - entry);
      });
    });
    return matrix;
  }
}

/** The whole n × n matrix of which `lower` holds the lower triangle. */
function symmetricFrom(lower: Float64Array, n: number): Float64Array {
  return lower.map((_, at) => {
    const i = Math.floor(at / n), j = at % n;
    return lower[Math.max(i, j) * n + Math.min(i, j)];
  });
}
