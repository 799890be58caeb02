// Multilevel graph bisection (Karypis and Kumar, 1998): contract heavy edges, cut the smallest
// graph, and improve the cut on the way back by the moves of Fiduccia and Mattheyses (1982).

import { MinHeap } from "./min_heap.ts";

/** An undirected graph in compressed rows, with weights on its vertices and edges. */
export interface WeightedGraph {
  weights: number[];
  start: number[];
  neighbours: number[];
  strengths: number[];
}

/** Contraction stops at this many vertices, or once a round keeps this share of them. */
const COARSEST = 30, SLOWEST_COARSENING = 0.9;
/** Cuts of the coarsest graph that are tried, each grown from another vertex. */
const STARTS = 4;
/** The lighter side gives up vertices only while it has this share of the heavier one's weight. */
const BALANCE = 0.7;
/** Moves that bring no gain before a pass gives up. */
const PATIENCE = 40;

/** The graph of the given sets of vertices. Vertices in no set are left out. */
export function contract(graph: WeightedGraph, sets: number[][]): WeightedGraph {
  const image = new Int32Array(graph.weights.length).fill(-1);
  sets.forEach((set, i) => set.forEach((vertex) => image[vertex] = i));
  const result: WeightedGraph = { weights: [], start: [0], neighbours: [], strengths: [] };
  const { start, neighbours, strengths } = result, edgeTo = new Int32Array(sets.length).fill(-1);
  sets.forEach((set, i) => {
    let weight = 0;
    for (const vertex of set) {
      weight += graph.weights[vertex];
      for (let at = graph.start[vertex]; at < graph.start[vertex + 1]; at++) {
        const j = image[graph.neighbours[at]];
        if (j < 0 || j === i) continue;
        if (edgeTo[j] < start[i]) {
          edgeTo[j] = neighbours.push(j) - 1;
          strengths.push(0);
        }
        strengths[edgeTo[j]] += graph.strengths[at];
      }
    }
    result.weights.push(weight);
    start.push(neighbours.length);
  });
  return result;
}

/** Pairs each vertex, if it can, with the free neighbour that is most strongly tied for its weight. */
function matchVertices({ weights, start, neighbours, strengths }: WeightedGraph): number[][] {
  const taken = new Uint8Array(weights.length), sets: number[][] = [];
  for (let vertex = 0; vertex < weights.length; vertex++) {
    if (taken[vertex]) continue;
    let mate = vertex, best = 0;
    for (let at = start[vertex]; at < start[vertex + 1]; at++) {
      const other = neighbours[at], tie = strengths[at] / weights[other];
      if (!taken[other] && tie > best) {
        mate = other;
        best = tie;
      }
    }
    taken[vertex] = taken[mate] = 1;
    sets.push(mate === vertex ? [vertex] : [vertex, mate]);
  }
  return sets;
}

/** A cut that can be improved by moving vertices across it. */
class Cut {
  private strength = 0;
  private readonly sideWeights = [0, 0];
  /** What moving each vertex would add to the strength. */
  private readonly costs: Float64Array;

  constructor(private readonly graph: WeightedGraph, readonly sides: Uint8Array) {
    const { weights, start, neighbours, strengths } = graph;
    this.costs = new Float64Array(sides.length);
    for (let vertex = 0; vertex < sides.length; vertex++) {
      this.sideWeights[sides[vertex]] += weights[vertex];
      for (let at = start[vertex]; at < start[vertex + 1]; at++) {
        const crosses = sides[neighbours[at]] !== sides[vertex];
        this.costs[vertex] += crosses ? -strengths[at] : strengths[at];
        if (crosses) this.strength += strengths[at] / 2;
      }
    }
  }

  /** Lower for a weaker cut, and for more even sides. */
  get score(): number {
    return (this.strength + 1) / (this.sideWeights[0] * this.sideWeights[1]);
  }

  improve(): this {
    for (let before = NaN; before !== this.score;) {
      before = this.score;
      this.pass();
    }
    return this;
  }

  /** Moves each vertex at most once, cheapest first, and keeps the best cut met. */
  private pass(): void {
    const { sides, costs, sideWeights, graph: { start, neighbours } } = this, count = sides.length;
    const queues = [new MinHeap(count), new MinHeap(count)], locked = new Uint8Array(count);
    for (let vertex = 0; vertex < count; vertex++) {
      for (let at = start[vertex]; at < start[vertex + 1]; at++) {
        if (sides[neighbours[at]] !== sides[vertex]) {
          queues[sides[vertex]].set(vertex, costs[vertex]);
        }
      }
    }
    const trial: number[] = [];
    for (let best = this.score; trial.length < PATIENCE;) {
      const heavy = sideWeights[0] < sideWeights[1] ? 1 : 0, light = 1 - heavy;
      if (queues[heavy].size === 0) break;
      const mayShrink = queues[light].size > 0 && sideWeights[light] > BALANCE * sideWeights[heavy];
      const from = mayShrink && costs[queues[light].peek()] < costs[queues[heavy].peek()]
        ? light
        : heavy;
      const vertex = queues[from].peek();
      queues[from].remove(vertex);
      locked[vertex] = 1;
      this.move(vertex);
      trial.push(vertex);
      for (let at = start[vertex]; at < start[vertex + 1]; at++) {
        const other = neighbours[at];
        if (!locked[other]) queues[sides[other]].set(other, costs[other]);
      }
      if (this.score < best) {
        best = this.score;
        trial.length = 0;
      }
    }
    for (const vertex of trial) this.move(vertex);
  }

  private move(vertex: number): void {
    const { sides, costs, sideWeights, graph: { weights, start, neighbours, strengths } } = this;
    sideWeights[sides[vertex]] -= weights[vertex];
    sideWeights[sides[vertex] ^= 1] += weights[vertex];
    this.strength += costs[vertex];
    costs[vertex] *= -1;
    for (let at = start[vertex]; at < start[vertex + 1]; at++) {
      costs[neighbours[at]] += (sides[neighbours[at]] === sides[vertex] ? 2 : -2) * strengths[at];
    }
  }
}

/** Each vertex's side, 0 or 1, of a weak and fairly even cut. Weights must be whole numbers. */
export function bisectGraph(graph: WeightedGraph): Uint8Array {
  const count = graph.weights.length, sets = matchVertices(graph);
  if (count > COARSEST && sets.length < SLOWEST_COARSENING * count) {
    const coarse = bisectGraph(contract(graph, sets)), sides = new Uint8Array(count);
    sets.forEach((set, i) => set.forEach((vertex) => sides[vertex] = coarse[i]));
    return new Cut(graph, sides).improve().sides;
  }
  return Array.from({ length: STARTS }, (_, attempt) => {
    const sides = new Uint8Array(count);
    sides[Math.floor(attempt * count / STARTS)] = 1;
    return new Cut(graph, sides).improve();
  }).reduce((best, cut) => cut.score < best.score ? cut : best).sides;
}
