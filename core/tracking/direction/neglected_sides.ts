/**
 * Where every wave crosses a face one way, as in supersonic flow or forwards in time, the element
 * upstream hardly depends on the one downstream: only through the smoothing of the flux. A coupled
 * step neglects that dependence, by taking the change beyond the face to be the element's own. Only one side of such a face is then part of a separator, which
 * saves half to two thirds of a factorisation.
 */
import type { Connections } from "../../dg/assembly/connections.ts";
import type { Linearisation } from "../../dg/linearisation.ts";
import type { Subproblem } from "./step.ts";

/** By place in `Connections.elementSides`: 1 where an element's rows leave out its neighbour. */
export type NeglectedSides = Uint8Array;

/**
 * A block is faint below the first of these multiples of the step's tolerance, relative to the block
 * opposite. It stays neglected up to the second, since a new pattern needs a new analysis.
 */
const FAINT = 0.5, STILL_FAINT = 3;
/** R need not be met, only lowered, so a block of its own flux may be this many times larger. */
const OBJECTIVE_SLACK = 10;
/** A new analysis also pays once this share of the sides could be neglected, and are not. */
const WORTH_ANALYSING = 0.03;

/**
 * Where the scaled states differ by more than this, a block counts so many times larger. Their changes
 * differ too, and on a tracked shock the faint block decides the weakest modes of ∂r/∂u.
 */
const JUMP = 0.02, ON_A_JUMP = 100;

/** Whether the states at some node of a side's face differ by more than `JUMP`. */
function holdsJump(connections: Connections, values: Float64Array, side: number): boolean {
  const { elements, size, sideElements, sideViews, views } = connections;
  const m = values.length / (elements * size.trial);
  const near = views[sideViews[side]].trial, far = views[sideViews[side ^ 1]].trial;
  for (let j = 0; j < near.length; j++) {
    const own = (sideElements[side] * size.trial + near[j]) * m;
    const other = (sideElements[side ^ 1] * size.trial + far[j]) * m;
    for (let a = 0; a < m; a++) {
      if (Math.abs(values[own + a] - values[other + a]) > JUMP) return true;
    }
  }
  return false;
}

/** The size of each side's block across its face, over that of the other side's; ∞ on a boundary. */
function influences(connections: Connections, derivatives: Linearisation): Float64Array {
  const { elementSides, sideElements } = connections, sizes = derivatives.acrossNorms();
  const bySide = new Float64Array(sideElements.length);
  for (let k = 0; k < sizes.length; k++) bySide[elementSides[k]] = sizes[k];
  for (let k = 0; k < sizes.length; k++) {
    const opposite = bySide[elementSides[k] ^ 1];
    sizes[k] = opposite > 0 ? sizes[k] / opposite : Infinity;
  }
  return sizes;
}

export interface Neglect {
  /** The last step's sides, which are kept if they will still do. */
  previous?: NeglectedSides;
  /** A factor on the step's tolerance. */
  share?: number;
}

export function neglectedSides(
  { objective, at, constraint, enriched }: Subproblem,
  stepTolerance: number,
  { previous, share = 1 }: Neglect,
): NeglectedSides {
  const { connections, mesh } = objective.system.grid;
  // On a line it would save nothing, and a sonic point there needs the exact step.
  const tolerance = mesh.dimension === 1 ? 0 : share * stepTolerance;
  const own = influences(connections, constraint), sides = new Uint8Array(own.length);
  const other = enriched === constraint ? own : influences(connections, enriched);
  let fits = previous?.length === sides.length, missed = 0;
  for (let k = 0; k < sides.length; k++) {
    let influence = Math.max(own[k], other[k] / OBJECTIVE_SLACK);
    if (influence < 1 && holdsJump(connections, at.iterate.values, connections.elementSides[k])) {
      influence *= ON_A_JUMP;
    }
    sides[k] = Number(influence < Math.min(FAINT * tolerance, 1));
    if (previous?.[k]) fits &&= influence < Math.min(STILL_FAINT * tolerance, 1);
    else missed += sides[k];
  }
  return fits && missed <= WORTH_ANALYSING * sides.length ? previous! : sides;
}
