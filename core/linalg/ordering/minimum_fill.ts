// A greedy fill-reducing order on the quotient graph, where an eliminated vertex becomes a *clique*
// of its neighbours. Degrees are bounded as in approximate minimum degree (Amestoy, Davis and Duff,
// 1996); pivots are chosen by approximate mean fill (Rothberg and Eisenstat, 1998).

import type { BlockPattern } from "../block_sparse.ts";
import { cliquesOfBlocks } from "./clique_graph.ts";
import { MinHeap } from "./min_heap.ts";

/** More than any fill, so that a stage outranks it. */
const STAGE_PENALTY = 2 ** 40;

class QuotientGraph {
  readonly order: number[] = [];
  readonly queue: MinHeap;
  /** Each vertex's list starts at `start`: its cliques first, then its uncovered neighbours. */
  private readonly start: Int32Array;
  private readonly lists: Int32Array;
  private readonly cliqueCount: Int32Array;
  private readonly listLength: Int32Array;
  /** The total weight of the indistinguishable vertices that each stands for; zero once merged or eliminated. */
  private readonly weight: Int32Array;
  /** Those vertices, as a ring. */
  private readonly nextTwin: Int32Array;
  /** Each clique's vertices (undefined once absorbed), and their total weight. */
  private readonly members: (number[] | undefined)[];
  private readonly cliqueWeight: Int32Array;
  /** The weight that a clique holds, or that a vertex reaches, outside the newest clique. */
  private readonly outside: Int32Array;
  /** The pivot at which each vertex or clique was last met. */
  private readonly metAt: Int32Array;
  private readonly listSum: Int32Array;
  private readonly marks: Int32Array;
  private mark = 0;
  private remaining: number;

  /** The given cliques are numbered after the vertices. */
  constructor(
    { rowStart, columns }: BlockPattern,
    weights: Int32Array,
    cliques: Int32Array[],
    private readonly stages?: Int32Array,
  ) {
    const count = weights.length, zeros = (): Int32Array => new Int32Array(count + cliques.length);
    this.start = rowStart;
    this.lists = columns;
    this.cliqueCount = zeros();
    this.listLength = zeros();
    this.cliqueWeight = zeros();
    this.outside = zeros();
    this.listSum = zeros();
    this.marks = zeros();
    this.nextTwin = zeros();
    this.weight = weights.slice();
    this.remaining = weights.reduce((sum, weight) => sum + weight, 0);
    this.metAt = zeros().fill(-1);
    this.members = new Array(count + cliques.length).fill(undefined);
    this.queue = new MinHeap(count);
    for (let vertex = 0; vertex < count; vertex++) {
      this.listLength[vertex] = rowStart[vertex + 1] - rowStart[vertex];
      this.nextTwin[vertex] = vertex;
    }
  }

  /** Starts from lists of neighbours, each of weight one, that include the vertex itself. */
  startFromNeighbours(): void {
    for (let vertex = 0; vertex < this.weight.length; vertex++) {
      const degree = this.listLength[vertex] - 1;
      this.queue.set(vertex, degree * (degree - 1) / 2);
    }
  }

  /** Starts from lists of indices into `cliques`. */
  startFromCliques(cliques: Int32Array[]): void {
    const { lists, start, weight } = this, count = weight.length;
    this.cliqueCount.set(this.listLength);
    for (let vertex = 0; vertex < count; vertex++) {
      for (let at = start[vertex]; at < start[vertex + 1]; at++) {
        this.listSum[vertex] += lists[at] += count;
      }
    }
    cliques.forEach((clique, c) => {
      const members: number[] = [];
      for (let i = 0; i < clique.length; i++) if (weight[clique[i]] > 0) members.push(clique[i]);
      this.mergeTwins(members);
      this.recordClique(count + c, members);
    });
    for (let vertex = 0; vertex < count; vertex++) {
      if (weight[vertex] > 0) this.queue.set(vertex, this.firstFill(vertex));
    }
  }

  /** The mean fill of a vertex before any elimination, from its exact degree. */
  private firstFill(vertex: number): number {
    const { lists, start, weight, marks } = this, mark = ++this.mark;
    let reach = 0, largest = weight[vertex];
    for (let at = start[vertex]; at < start[vertex + 1]; at++) {
      largest = Math.max(largest, this.cliqueWeight[lists[at]]);
      for (const other of this.members[lists[at]]!) {
        if (marks[other] !== mark) {
          marks[other] = mark;
          reach += weight[other];
        }
      }
    }
    return this.meanFill(vertex, largest, Math.max(reach - largest, 0));
  }

  private recordClique(name: number, vertices: number[]): number[] {
    const members = this.members[name] = vertices.filter((vertex) => this.weight[vertex] > 0);
    for (const vertex of members) this.cliqueWeight[name] += this.weight[vertex];
    return members;
  }

  /** Eliminates every vertex. */
  finish(): Int32Array {
    while (this.queue.size > 0) this.eliminate(this.queue.peek());
    return Int32Array.from(this.order);
  }

  private eliminate(pivot: number): void {
    this.emit(pivot);
    const clique = this.formClique(pivot);
    this.measureOlderCliques(pivot, clique);
    for (const vertex of clique) this.pruneList(vertex, pivot);
    this.mergeTwins(clique);
    for (const vertex of this.recordClique(pivot, clique)) {
      this.queue.set(vertex, this.meanFill(vertex, this.cliqueWeight[pivot], this.outside[vertex]));
    }
  }

  /** Appends a vertex and its twins to the order. */
  private emit(vertex: number): void {
    let twin = vertex;
    do this.order.push(twin); while ((twin = this.nextTwin[twin]) !== vertex);
    this.remaining -= this.weight[vertex];
    this.weight[vertex] = 0;
    this.queue.remove(vertex);
  }

  /** The pivot's neighbours, direct or through its cliques, which are absorbed. */
  private formClique(pivot: number): number[] {
    const { lists, weight, metAt, members } = this;
    const clique: number[] = [];
    const add = (vertex: number): void => {
      if (weight[vertex] === 0 || metAt[vertex] === pivot) return;
      metAt[vertex] = pivot;
      clique.push(vertex);
    };
    for (let i = 0; i < this.listLength[pivot]; i++) {
      const entry = lists[this.start[pivot] + i];
      if (i >= this.cliqueCount[pivot]) add(entry);
      else {
        members[entry]?.forEach(add);
        members[entry] = undefined;
      }
    }
    return clique;
  }

  private measureOlderCliques(pivot: number, clique: number[]): void {
    const { lists, start, metAt, outside } = this;
    for (const vertex of clique) {
      for (let at = start[vertex]; at < start[vertex] + this.cliqueCount[vertex]; at++) {
        const older = lists[at];
        if (metAt[older] !== pivot) outside[older] = this.cliqueWeight[older];
        metAt[older] = pivot;
        outside[older] -= this.weight[vertex];
      }
    }
  }

  /** Replaces whatever the new clique covers in a vertex's list by that clique. */
  private pruneList(vertex: number, pivot: number): void {
    const { lists, weight, outside, members } = this;
    const from = this.start[vertex], split = from + this.cliqueCount[vertex];
    let to = from, reach = 0, sum = 0;
    for (let at = from; at < split; at++) {
      const older = lists[at];
      if (outside[older] === 0) members[older] = undefined;
      if (members[older]) {
        lists[to++] = older;
        reach += outside[older];
        sum += older;
      }
    }
    const newSplit = to;
    for (let at = split; at < from + this.listLength[vertex]; at++) {
      const other = lists[at];
      if (weight[other] === 0 || this.metAt[other] === pivot) continue;
      lists[to++] = other;
      reach += weight[other];
      sum += other;
    }
    // The pivot, or a clique it absorbed, has left the list, so there is room for one more.
    lists[to] = lists[newSplit];
    lists[newSplit] = pivot;
    this.cliqueCount[vertex] = newSplit + 1 - from;
    this.listLength[vertex] = to + 1 - from;
    outside[vertex] = reach;
    this.listSum[vertex] = sum;
    if (reach === 0) this.emit(vertex);
  }

  /** Merges vertices whose lists have become equal. */
  private mergeTwins(clique: number[]): void {
    const { weight, listSum, nextTwin } = this;
    for (let i = 0; i < clique.length; i++) {
      const kept = clique[i];
      for (let j = i + 1; j < clique.length && weight[kept] > 0; j++) {
        const twin = clique[j];
        if (listSum[twin] !== listSum[kept] || weight[twin] === 0) continue;
        if (!this.haveSameList(kept, twin)) continue;
        weight[kept] += weight[twin];
        weight[twin] = 0;
        [nextTwin[kept], nextTwin[twin]] = [nextTwin[twin], nextTwin[kept]];
        this.queue.remove(twin);
      }
    }
  }

  private haveSameList(a: number, b: number): boolean {
    const { lists, start, marks } = this;
    const length = this.listLength[a], mark = ++this.mark;
    if (this.listLength[b] !== length) return false;
    for (let i = 0; i < length; i++) marks[lists[start[a] + i]] = mark;
    for (let i = 0; i < length; i++) if (marks[lists[start[b] + i]] !== mark) return false;
    return true;
  }

  /** The pairs of a vertex's neighbours that one of its cliques leaves uncoupled, per twin. */
  private meanFill(vertex: number, cliqueWeight: number, outside: number): number {
    const weight = this.weight[vertex], inside = cliqueWeight - weight;
    const degree = Math.min(inside + outside, this.remaining - weight);
    const fill = (degree * (degree - 1) - inside * (inside - 1)) / (2 * Math.sqrt(weight));
    return this.stages ? fill + STAGE_PENALTY * this.stages[vertex] : fill;
  }
}

/** The blocks of a pattern, in an order of elimination that creates little fill. */
export function minimumFillOrder({ rowStart, columns }: BlockPattern): Int32Array {
  const weights = new Int32Array(rowStart.length - 1).fill(1);
  const graph = new QuotientGraph({ rowStart, columns: columns.slice() }, weights, []);
  graph.startFromNeighbours();
  return graph.finish();
}

/** The same for blocks of the given sizes that are coupled within cliques, stage by stage. */
export function minimumFillOrderOfCliques(
  sizes: Int32Array,
  cliques: Int32Array[],
  stages?: Int32Array,
): Int32Array {
  const graph = new QuotientGraph(cliquesOfBlocks(sizes.length, cliques), sizes, cliques, stages);
  graph.startFromCliques(cliques);
  return graph.finish();
}
