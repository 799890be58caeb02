/** Extends the velocities of some nodes harmonically to the rest, which slide along straight boundaries. */
import { faceUnknowns } from "../../dg/faces.ts";
import { BlockSparseMatrix, patternFromCliques } from "../../linalg/block_sparse.ts";
import { determinant, inverse } from "../../linalg/small_matrix.ts";
import { SparseLU } from "../../linalg/sparse_lu.ts";
import { addScaled, combine, dot } from "../../linalg/vector.ts";
import { elementCoordinates, jacobianFrom } from "../../mesh/geometry.ts";
import { elementCount, elementNodes, type Mesh, nodeCount, nodePoint } from "../../mesh/mesh.ts";
import { subtract } from "../../mesh/points.ts";
import type { SlabFace } from "../slab/slab.ts";
import { spaceRule } from "../slab/space_rule.ts";

/** A face's nodes in the mesh, in the order of its own basis. */
export function nodesOn(mesh: Mesh, { sides: [side] }: SlabFace): number[] {
  return Array.from(faceUnknowns(side, mesh.degree, 1), (k) => elementNodes(mesh, side.element)[k]);
}

/** For each node on the boundary, the normal of the line that it slides along, or null if it is held. */
export function boundaryNormals(mesh: Mesh, faces: SlabFace[]): Map<number, number[] | null> {
  const normals = new Map<number, number[] | null>();
  for (const face of faces.filter(({ sides }) => sides.length === 1)) {
    const { shape } = mesh.patches[face.patch], own = shape.type === "plane" ? shape.normal : null;
    for (const node of nodesOn(mesh, face)) {
      normals.set(node, normals.has(node) && normals.get(node) !== own ? null : own);
    }
  }
  return normals;
}

/** In one slab, a vertex of a closed curve is drawn this share of the way towards each neighbour. */
const EVENING = 0.1;

/** By node, the shifts along some closed curves that even out their edges and centre the middles. */
export function evenSlides(mesh: Mesh, faces: SlabFace[]): Map<number, number[]> {
  const edges = faces.map((face) => {
    const nodes = nodesOn(mesh, face), [a, b, middle] = nodes.map((node) => nodePoint(mesh, node));
    return { nodes, chord: subtract(b, a), toMiddle: subtract(middle, a) };
  });
  const slides = new Map(edges.flatMap(({ nodes }) => nodes.map((node) => [node, [0, 0]])));
  for (const { nodes: [a, b], chord } of edges) {
    addScaled(slides.get(a)!, EVENING, chord);
    addScaled(slides.get(b)!, -EVENING, chord);
  }
  for (const { nodes: [a, b, middle], chord, toMiddle } of edges) {
    const slide = slides.get(middle)!;
    for (const end of [a, b]) addScaled(slide, 0.5, slides.get(end)!);
    addScaled(slide, 0.5 - dot(toMiddle, chord) / dot(chord, chord), chord);
  }
  return slides;
}

/** ∫ ∇φ_i · ∇φ_j over a cell, at [i * nodes + j]. */
function stiffness(mesh: Mesh, cell: number): number[] {
  const x = elementCoordinates(mesh, cell),
    n = x.length / 2,
    matrix = new Array<number>(n * n).fill(0);
  for (const { weight, geometryGradients } of spaceRule(2, 1, mesh.degree)) {
    const jacobian = jacobianFrom(x, geometryGradients, 2), inverted = inverse(jacobian, 2);
    const size = weight * Math.abs(determinant(jacobian, 2));
    const slopes = Array.from(
      { length: n },
      (_, i) => combine(inverted, geometryGradients.subarray(2 * i, 2 * i + 2), 2),
    );
    slopes.forEach((a, i) => slopes.forEach((b, j) => matrix[i * n + j] += size * dot(a, b)));
  }
  return matrix;
}

/** A function that fills in a vector of velocities which is zero but at the `driven` nodes. */
export function harmonicExtension(
  mesh: Mesh,
  weights: number[],
  driven: Set<number>,
  normals: Map<number, number[] | null>,
): (velocities: Float64Array) => void {
  const cells = Array.from({ length: elementCount(mesh) }, (_, cell) => elementNodes(mesh, cell));
  const pattern = patternFromCliques(nodeCount(mesh), cells),
    matrix = new BlockSparseMatrix(pattern, 2);
  const add = (row: number, column: number, block: number[], factor: number): void => {
    const at = matrix.offset(row, column);
    block.forEach((entry, k) => matrix.values[at + k] += factor * entry);
  };
  // Each node's two equations: the directions in which it is given, and those in which it is in balance.
  const equations = Array.from({ length: nodeCount(mesh) }, (_, node) => {
    const normal = normals.get(node), [both, neither] = [[1, 0, 0, 1], [0, 0, 0, 0]];
    if (driven.has(node) || normal === null) return { given: both, free: neither };
    return normal
      ? { given: [...normal, 0, 0], free: [0, 0, -normal[1], normal[0]] }
      : { given: neither, free: both };
  });
  equations.forEach(({ given }, node) => add(node, node, given, 1));
  cells.forEach((nodes, cell) =>
    stiffness(mesh, cell).forEach((entry, at) => {
      const row = nodes[Math.floor(at / nodes.length)];
      add(row, nodes[at % nodes.length], equations[row].free, weights[cell] * entry);
    })
  );
  const factors = new SparseLU(pattern, 2, "plain"), isFactored = factors.factor(matrix);
  return (velocities) => isFactored ? factors.solve(velocities) : void velocities.fill(NaN);
}
