/** A symmetric matrix over node coordinates, assembled from elements, and its factors. */
import { BlockSparseMatrix, patternFromCliques } from "../../linalg/block_sparse.ts";
import type { KernelChoice } from "../../linalg/kernels/arena.ts";
import { SparseLU } from "../../linalg/sparse_lu.ts";
import { elementCount, elementNodes, type Mesh, nodeCount } from "../../mesh/mesh.ts";
import { type Motion, projectStrided } from "../../mesh/motion.ts";

export class MeshMatrices {
  /** The part of B_yy that does not come from R. */
  readonly stiffness: BlockSparseMatrix;
  /** B_yy, or a stand-in for it, as a preconditioner. */
  readonly preconditioner: BlockSparseMatrix;
  readonly factors: SparseLU;
  /** Where each element's blocks start, at [(element * nodes + a) * nodes + b]. */
  private readonly offsets: Int32Array;
  private readonly nodes: number;

  constructor(mesh: Mesh, kernels: KernelChoice) {
    const cliques = Array.from({ length: elementCount(mesh) }, (_, e) => elementNodes(mesh, e));
    const pattern = patternFromCliques(nodeCount(mesh), cliques), nodes = cliques[0].length;
    this.stiffness = new BlockSparseMatrix(pattern, mesh.dimension);
    this.preconditioner = new BlockSparseMatrix(pattern, mesh.dimension);
    this.factors = new SparseLU(pattern, mesh.dimension, kernels);
    this.nodes = nodes;
    this.offsets = new Int32Array(cliques.length * nodes * nodes);
    let at = 0;
    for (const clique of cliques) {
      for (const a of clique) {
        for (const b of clique) this.offsets[at++] = this.stiffness.offset(a, b);
      }
    }
  }

  clear(): void {
    this.stiffness.values.fill(0);
    this.preconditioner.values.fill(0);
  }

  /** Adds one element's symmetric matrix, given by its lower triangle, to one of the two matrices. */
  add(target: BlockSparseMatrix, element: number, local: Float64Array): void {
    const { nodes, offsets } = this, { values, blockSize: d } = target, n = nodes * d;
    for (let a = 0; a < nodes; a++) {
      for (let b = 0; b < nodes; b++) {
        const block = offsets[(element * nodes + a) * nodes + b];
        for (let i = 0; i < d; i++) {
          for (let j = 0, row = a * d + i, column = b * d; j < d; j++, column++) {
            values[block + i * d + j] += local[row >= column ? row * n + column : column * n + row];
          }
        }
      }
    }
  }

  /** Factors P·B·P + (I − P), where P projects onto the allowed motions. */
  factor(motion: Motion): boolean {
    const matrix = this.preconditioner, { values, blockSize: d, pattern } = matrix;
    for (const [node, projector] of motion.projectors) {
      const diagonal = matrix.offset(node, node);
      const size = Math.max(...values.subarray(diagonal, diagonal + d * d)) || 1;
      for (let at = pattern.rowStart[node]; at < pattern.rowStart[node + 1]; at++) {
        // The columns of the block in this node's row, and then the rows of its mirror image.
        const mirror = matrix.offset(pattern.columns[at], node);
        for (let j = 0; j < d; j++) projectStrided(values, at * d * d + j, d, projector, d);
        for (let i = 0; i < d; i++) projectStrided(values, mirror + i * d, 1, projector, d);
      }
      projector.forEach((entry, at) =>
        values[diagonal + at] += size * (Number(at % (d + 1) === 0) - entry)
      );
    }
    return this.factors.factor(matrix);
  }
}
