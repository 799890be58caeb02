// Multilevel bisection (Karypis and Kumar, 1998): contract strong ties, cut the smallest hypergraph,
// and improve the cut on the way back by the moves of Fiduccia and Mattheyses (1982).

import { MinHeap } from "./min_heap.ts";

/** Weighted vertices, tied by *nets* of two or more. A cut costs the strengths of the nets it parts. */
export interface Hypergraph {
  weights: number[];
  nets: number[][];
  strengths: number[];
  /** The nets of each vertex. */
  netsAt: number[][];
}

/** Contraction stops at this many vertices, or once a round keeps this share of them. */
const COARSEST = 30, SLOWEST_COARSENING = 0.9;
/** Cuts of the coarsest hypergraph that are tried, each grown from another vertex. */
const STARTS = 4;
/** Moves that bring no gain before a pass gives up. */
const PATIENCE = 100;

/** Leaves out the nets that tie nothing, and joins those that tie the same vertices. */
export function hypergraph(weights: number[], nets: number[][], strengths: number[]): Hypergraph {
  const graph: Hypergraph = { weights, nets: [], strengths: [], netsAt: weights.map(() => []) };
  nets.forEach((net, k) => {
    if (net.length < 2) return;
    const twin = graph.netsAt[net[0]].find((other) =>
      graph.nets[other].length === net.length && net.every((v) => graph.nets[other].includes(v))
    );
    if (twin !== undefined) return void (graph.strengths[twin] += strengths[k]);
    for (const vertex of net) graph.netsAt[vertex].push(graph.nets.length);
    graph.nets.push(net);
    graph.strengths.push(strengths[k]);
  });
  return graph;
}

/** The hypergraph of the given sets of vertices. A net with a vertex in no set is left out. */
export function contract({ weights, nets, strengths }: Hypergraph, sets: number[][]): Hypergraph {
  const image = new Int32Array(weights.length).fill(-1);
  sets.forEach((set, i) => set.forEach((vertex) => image[vertex] = i));
  const images = nets.map((net) => {
    const found: number[] = [];
    for (const vertex of net) {
      if (image[vertex] < 0) return [];
      if (!found.includes(image[vertex])) found.push(image[vertex]);
    }
    return found;
  });
  const sums = sets.map((set) => set.reduce((sum, vertex) => sum + weights[vertex], 0));
  return hypergraph(sums, images, strengths);
}

/** Pairs each vertex, if it can, with the free neighbour that is most strongly tied for its weight. */
function matchVertices({ weights, nets, strengths, netsAt }: Hypergraph): number[][] {
  const count = weights.length, taken = new Uint8Array(count), ties = new Float64Array(count);
  const sets: number[][] = [];
  for (let vertex = 0; vertex < count; vertex++) {
    if (taken[vertex]) continue;
    taken[vertex] = 1;
    let mate = vertex;
    for (const net of netsAt[vertex]) {
      for (const other of nets[net]) {
        if (taken[other]) continue;
        ties[other] += strengths[net] / (nets[net].length - 1) / weights[other];
        if (ties[other] > ties[mate]) mate = other;
      }
    }
    for (const net of netsAt[vertex]) for (const other of nets[net]) ties[other] = 0;
    taken[mate] = 1;
    sets.push(mate === vertex ? [vertex] : [vertex, mate]);
  }
  return sets;
}

/** A cut that can be improved by moving vertices across it. */
class Cut {
  private strength = 0;
  private readonly sideWeights = [0, 0];
  /** How many of each net's vertices lie on side 1. */
  private readonly counts: Int32Array;
  /** What moving each vertex would add to the strength. */
  private readonly costs: Float64Array;

  constructor(private readonly graph: Hypergraph, readonly sides: Uint8Array) {
    const { weights, nets } = graph;
    this.counts = new Int32Array(nets.length);
    this.costs = new Float64Array(sides.length);
    sides.forEach((side, vertex) => this.sideWeights[side] += weights[vertex]);
    for (let net = 0; net < nets.length; net++) {
      for (const vertex of nets[net]) this.counts[net] += sides[vertex];
      this.charge(net, 1);
    }
  }

  /** Lower for a weaker cut, and for more even sides. */
  get score(): number {
    return (this.strength + 1) / (this.sideWeights[0] * this.sideWeights[1]);
  }

  improve(balance: number): this {
    for (let before = NaN; before !== this.score;) {
      before = this.score;
      this.pass(balance);
    }
    return this;
  }

  /** Moves each vertex at most once, cheapest first, and keeps the best cut met. */
  private pass(balance: number): void {
    const { sides, costs, sideWeights, graph: { nets, netsAt } } = this, count = sides.length;
    const queues = [new MinHeap(count), new MinHeap(count)], locked = new Uint8Array(count);
    const offer = (net: number): void => {
      for (const v of nets[net]) if (!locked[v]) queues[sides[v]].set(v, costs[v]);
    };
    for (let net = 0; net < nets.length; net++) if (this.parts(net)) offer(net);
    const trial: number[] = [];
    for (let best = this.score; trial.length < PATIENCE;) {
      const heavy = sideWeights[0] < sideWeights[1] ? 1 : 0, light = 1 - heavy;
      if (queues[heavy].size === 0) break;
      const mayShrink = queues[light].size > 0 && sideWeights[light] > balance * sideWeights[heavy];
      const from = mayShrink && costs[queues[light].peek()] < costs[queues[heavy].peek()]
        ? light
        : heavy;
      const vertex = queues[from].peek();
      queues[from].remove(vertex);
      locked[vertex] = 1;
      this.move(vertex);
      trial.push(vertex);
      netsAt[vertex].forEach(offer);
      if (this.score < best) {
        best = this.score;
        trial.length = 0;
      }
    }
    for (const vertex of trial) this.move(vertex);
  }

  private parts(net: number): boolean {
    return this.counts[net] > 0 && this.counts[net] < this.graph.nets[net].length;
  }

  /** Adds a net's share to the strength and to its vertices' costs; or, with sign −1, takes it away. */
  private charge(net: number, sign: number): void {
    const { sides, costs } = this, vertices = this.graph.nets[net], ones = this.counts[net];
    const amount = sign * this.graph.strengths[net];
    if (!this.parts(net)) {
      for (const vertex of vertices) costs[vertex] += amount;
      return;
    }
    this.strength += amount;
    if (ones > 1 && ones < vertices.length - 1) return;
    // A vertex that is alone on its side would join the net up.
    for (const vertex of vertices) {
      if ((sides[vertex] ? ones : vertices.length - ones) === 1) costs[vertex] -= amount;
    }
  }

  private move(vertex: number): void {
    const { sides, counts, sideWeights, graph: { weights, netsAt } } = this;
    for (const net of netsAt[vertex]) this.charge(net, -1);
    sideWeights[sides[vertex]] -= weights[vertex];
    sideWeights[sides[vertex] ^= 1] += weights[vertex];
    for (const net of netsAt[vertex]) {
      counts[net] += 2 * sides[vertex] - 1;
      this.charge(net, 1);
    }
  }
}

/**
 * Each vertex's side, 0 or 1, of a weak and fairly even cut. The lighter side gives up vertices only
 * while it has the share `balance` of the heavier one's weight. Strengths must be whole numbers.
 */
export function bisect(graph: Hypergraph, balance: number): Uint8Array {
  const count = graph.weights.length, sets = matchVertices(graph);
  if (count > COARSEST && sets.length < SLOWEST_COARSENING * count) {
    const coarse = bisect(contract(graph, sets), balance), sides = new Uint8Array(count);
    sets.forEach((set, i) => set.forEach((vertex) => sides[vertex] = coarse[i]));
    return new Cut(graph, sides).improve(balance).sides;
  }
  return Array.from({ length: STARTS }, (_, attempt) => {
    const sides = new Uint8Array(count);
    sides[Math.floor(attempt * count / STARTS)] = 1;
    return new Cut(graph, sides).improve(balance);
  }).reduce((best, cut) => cut.score < best.score ? cut : best).sides;
}
