/** Parts of a mesh, each small enough for a factorisation of its own. */
import type { Connections } from "../../dg/assembly/connections.ts";
import type { Discretisation } from "../../dg/discretisation.ts";
import { bisect, contract, type Hypergraph, hypergraph } from "../../linalg/ordering/bisect.ts";

/** All the lists are ascending. */
export interface Region {
  /** Its unknowns are the flow in `elements` and the places of `nodes`; it has those elements' r. */
  elements: Int32Array;
  nodes: Int32Array;
  /** The other elements that these unknowns affect. */
  halo: Int32Array;
  /** Regions share the nodes between them. Of these, it speaks for those that it has most elements round. */
  ownNodes: Int32Array;
}

function numbersWhere(count: number, holds: (k: number) => unknown): Int32Array {
  const numbers: number[] = [];
  for (let k = 0; k < count; k++) if (holds(k)) numbers.push(k);
  return Int32Array.from(numbers);
}

export function wholeMesh({ elements, coordinateCount, mesh }: Discretisation): Region {
  const nodes = numbersWhere(coordinateCount / mesh.dimension, () => true);
  return {
    elements: numbersWhere(elements, () => true),
    nodes,
    halo: new Int32Array(0),
    ownNodes: nodes,
  };
}

/** The elements, joined across their faces. */
function elementGraph({ elements, sideElements }: Connections): Hypergraph {
  const faces = Array.from(
    { length: sideElements.length / 2 },
    (_, face) =>
      [sideElements[2 * face], sideElements[2 * face + 1]].filter((element) => element >= 0),
  );
  return hypergraph(new Array(elements).fill(1), faces, faces.map(() => 1));
}

/** A half has about this share of the other's elements, at least. */
const BALANCE = 0.7;

/** Halves a set of elements, whose graph this is, until no part has more than `most`. */
function split(graph: Hypergraph, elements: number[], most: number): number[][] {
  if (elements.length <= most) return [elements];
  const halves: number[][] = [[], []];
  const sides = bisect(graph, BALANCE), isCut = sides.includes(0) && sides.includes(1);
  sides.forEach((side, k) => halves[isCut ? side : Number(2 * k >= sides.length)].push(k));
  return halves.flatMap((half) =>
    split(contract(graph, half.map((k) => [k])), half.map((k) => elements[k]), most)
  );
}

/** Regions of at most `most` elements. */
export function partition(grid: Discretisation, most: number): Region[] {
  const { connections, elements: count } = grid, { elementNodes, size } = connections;
  const nodeCount = grid.coordinateCount / connections.dimension;
  const nodesOf = (element: number): Int32Array =>
    elementNodes.subarray(element * size.geometry, (element + 1) * size.geometry);
  const owners = new Int32Array(nodeCount), mostHeld = new Int32Array(nodeCount);
  const regions = split(elementGraph(connections), [...Array(count).keys()], most).map(
    (elements, number) => {
      const inside = new Set(elements), held = new Int32Array(nodeCount);
      for (const element of elements) for (const node of nodesOf(element)) held[node]++;
      const nodes = numbersWhere(nodeCount, (node) => held[node]);
      for (const node of nodes) {
        if (held[node] > mostHeld[node]) mostHeld[node] = held[node], owners[node] = number;
      }
      const halo = numbersWhere(
        count,
        (k) => !inside.has(k) && nodesOf(k).some((node) => held[node]),
      );
      return { elements: Int32Array.from(elements), nodes, halo };
    },
  );
  return regions.map((region, number) => ({
    ...region,
    ownNodes: region.nodes.filter((node) => owners[node] === number),
  }));
}
