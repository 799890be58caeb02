import { bisectGraph, contract, type WeightedGraph } from "./bisect_graph.ts";
import { cliquesOfBlocks } from "./clique_graph.ts";

/** Parts with no more cliques than this are left whole. */
const LEAF_CLIQUES = 48;
/** An overlap counts if it is this fraction of a clique's largest: on a mesh, across a face. */
const STRONG_OVERLAP = 0.6;
const MAX_DEPTH = 20;

/** The graph of the cliques, tied by the unknowns that they share. */
function overlapGraph(sizes: Int32Array, cliques: Int32Array[]): WeightedGraph {
  const { rowStart, columns } = cliquesOfBlocks(sizes.length, cliques);
  const shared = new Int32Array(cliques.length), largest = new Int32Array(cliques.length);
  const graph: WeightedGraph = { weights: [], start: [0], neighbours: [], strengths: [] };
  const overlaps = cliques.map((clique, c) => {
    const others: number[] = [];
    for (const block of clique) {
      for (let at = rowStart[block]; at < rowStart[block + 1]; at++) {
        const other = columns[at];
        if (other === c) continue;
        if (shared[other] === 0) others.push(other);
        largest[c] = Math.max(largest[c], shared[other] += sizes[block]);
      }
    }
    const amounts = others.map((other) => shared[other]);
    for (const other of others) shared[other] = 0;
    return { others, amounts };
  });
  overlaps.forEach(({ others, amounts }, c) => {
    others.forEach((other, i) => {
      if (amounts[i] < STRONG_OVERLAP * Math.min(largest[c], largest[other])) return;
      graph.neighbours.push(other);
      graph.strengths.push(amounts[i]);
    });
    graph.weights.push(1);
    graph.start.push(graph.neighbours.length);
  });
  return graph;
}

/**
 * Halves the set of cliques again and again. The blocks that both halves hold are a separator, and
 * get a later stage of elimination than all within the halves. Other blocks have stage zero.
 */
export function dissectionStages(sizes: Int32Array, cliques: Int32Array[]): Int32Array {
  const stages = new Int32Array(sizes.length), lastLeft = new Int32Array(sizes.length);
  let cutCount = 0;
  const dissect = (graph: WeightedGraph, part: Int32Array[], stage: number): void => {
    if (part.length <= LEAF_CLIQUES || stage === 0) return;
    const halves: number[][] = [[], []], cut = ++cutCount;
    bisectGraph(graph).forEach((side, c) => halves[side].push(c));
    for (const c of halves[0]) for (const block of part[c]) lastLeft[block] = cut;
    for (const c of halves[1]) {
      for (const block of part[c]) if (lastLeft[block] === cut) stages[block] ||= stage;
    }
    for (const half of halves) {
      dissect(contract(graph, half.map((c) => [c])), half.map((c) => part[c]), stage - 1);
    }
  };
  dissect(overlapGraph(sizes, cliques), cliques, MAX_DEPTH);
  return stages;
}
