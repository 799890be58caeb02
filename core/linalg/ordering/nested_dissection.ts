import { bisect, contract, type Hypergraph, hypergraph } from "./bisect.ts";
import { cliquesOfBlocks } from "./clique_graph.ts";

/** Parts with no more cliques than this are left whole. */
const LEAF_CLIQUES = 48;
const MAX_DEPTH = 20;
/** Uneven halves are worth a smaller separator. */
const BALANCE = 0.4;

/**
 * Halves the set of cliques again and again. The blocks that both halves hold are a separator, and
 * get a later stage of elimination than all within the halves. Other blocks have stage zero.
 */
export function dissectionStages(sizes: Int32Array, cliques: Int32Array[]): Int32Array {
  const stages = new Int32Array(sizes.length), lastLeft = new Int32Array(sizes.length);
  let cutCount = 0;
  const dissect = (graph: Hypergraph, part: Int32Array[], stage: number): void => {
    if (part.length <= LEAF_CLIQUES || stage === 0) return;
    const halves: number[][] = [[], []], cut = ++cutCount;
    bisect(graph, BALANCE).forEach((side, c) => halves[side].push(c));
    for (const c of halves[0]) for (const block of part[c]) lastLeft[block] = cut;
    for (const c of halves[1]) {
      for (const block of part[c]) if (lastLeft[block] === cut) stages[block] ||= stage;
    }
    for (const half of halves) {
      dissect(contract(graph, half.map((c) => [c])), half.map((c) => part[c]), stage - 1);
    }
  };
  // Each block ties the cliques that hold it, so that a cut costs just its separator's unknowns.
  const { rowStart, columns } = cliquesOfBlocks(sizes.length, cliques);
  const nets = Array.from(sizes, (_, b) => [...columns.subarray(rowStart[b], rowStart[b + 1])]);
  dissect(hypergraph(cliques.map(() => 1), nets, [...sizes]), cliques, MAX_DEPTH);
  return stages;
}
