/** The link condition (Dey et al., 1999), under which an edge's collapse keeps the topology. */
import { INTERIOR } from "../mesh.ts";
import { simplexKey } from "../topology.ts";
import type { Cell } from "./cell.ts";

interface Stars {
  /** The cells that have all of these vertices. */
  star(...vertices: number[]): Cell<unknown>[];
}

/** Stands for the outside, as a vertex joined to every boundary face. */
const OUTSIDE = -1;

/** Whether merging vertices a and b would merge only simplices beside their edge. */
export function linksAgree(stars: Stars, a: number, b: number): boolean {
  const ofB = link(stars, b), ofEdge = link(stars, a, b);
  return [...link(stars, a)].every((simplex) => !ofB.has(simplex) || ofEdge.has(simplex));
}

/** Every simplex that joins the given one to make a simplex of the mesh. */
function link(stars: Stars, ...vertices: number[]): Set<string> {
  const keys = new Set<string>();
  for (const cell of stars.star(...vertices)) {
    const outer = cell.facePatches.flatMap((patch, face) =>
      patch === INTERIOR || vertices.includes(cell.vertices[face])
        ? []
        : [cell.vertices.with(face, OUTSIDE)]
    );
    for (const simplex of [cell.vertices, ...outer]) {
      const rest = simplex.filter((vertex) => !vertices.includes(vertex));
      for (let mask = 1; mask < 1 << rest.length; mask++) {
        keys.add(simplexKey(rest.filter((_, k) => mask >> k & 1)));
      }
    }
  }
  return keys;
}
