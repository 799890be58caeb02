/** Gives a front to a compression that is about to break. */
import { interpolated, isPhysicalCell } from "../cell_values.ts";
import { cellMean } from "../gauge.ts";
import { addScaled, dot } from "../../linalg/vector.ts";
import { dampedLeastSquares } from "../../linalg/least_squares.ts";
import { between, type Front, type Waves } from "../riemann/waves.ts";
import type { Setting } from "../setting.ts";
import { frontSpeed } from "../slab/front_split.ts";
import {
  endState,
  FINEST,
  type Line,
  type LineNode,
  type Ruler,
  statesAt,
  wavesAt,
  widthOf,
} from "./line.ts";

/** A cell becomes a jump only if it is this narrow, against the user's, and this strong. */
const WIDEST = 1 / 12, WEAKEST = 0.01;
/** The product of the two, which measures the error of doing so, is at most this many tolerances. */
const ERROR = 3;
/** It must break before the fastest wave has crossed this many of the user's cells. */
const SOON = 3;
/** A shock of the same family within this many cells, or as near as such a cell is wide, will swallow it. */
const NEAR = 3;

interface Candidate {
  cell: number;
  front: Front;
  states: number[][];
  /** The time in which its characteristics meet. */
  breaksIn: number;
}

/** Whether one family makes up most of a jump. A source can steepen a flow in which none is breaking. */
function isOneWave(waves: Waves, family: number, left: number[], right: number[]): boolean {
  const { vectors } = waves.characteristics(between(left, right, 0.5));
  const amounts = dampedLeastSquares(vectors, 1e-12)(right.map((value, k) => value - left[k])).map(
    Math.abs,
  );
  return amounts.every((amount, k) => k === family || amount < amounts[family] / 2);
}

function candidate(
  setting: Setting,
  ruler: Ruler,
  line: Line,
  cell: number,
  time: number,
): Candidate[] {
  const { nodes, cells } = line, { x } = nodes[cell], width = widthOf(line, cell);
  const fineness = ruler.fineness(x, x + width);
  if (fineness > WIDEST) return [];
  // The jumps at its ends count as part of it, unless they are fronts.
  const states = [0, 1].map((end) => {
    const { front, isJunction } = nodes[cell + end], beyond = cells[cell + 2 * end - 1];
    return front || isJunction || !beyond
      ? endState(setting, cells[cell], end)
      : endState(setting, beyond, 1 - end);
  });
  const waves = wavesAt(setting, x, time), [left, right] = states;
  const strength = waves.relativeJump(left, right) / setting.contrast;
  if (
    strength < WEAKEST || fineness > 2 * FINEST && strength * fineness > ERROR * setting.tolerance
  ) return [];
  const [behind, ahead] = states.map((state) => waves.characteristics(state).speeds);
  const closing = behind.map((speed, k) => speed - ahead[k]), most = Math.max(...closing);
  const family = closing.indexOf(most),
    front: Front = { kind: "shock", families: [family, family] };
  const speed = frontSpeed(waves, front, left, right), breaksIn = width / most;
  const crossing = width / fineness / setting.physics.pace(left, waves.point);
  const isShock = Math.min(behind[family] - speed, speed - ahead[family]) > 0.1 * most && most > 0;
  const isSoon = breaksIn < Math.min(SOON * crossing / setting.contrast, setting.end - time);
  return isShock && isSoon && isOneWave(waves, family, left, right)
    ? [{ cell, front, states, breaksIn }]
    : [];
}

/**
 * The cells between two nodes as two constant ones that hold the same totals, with the given states
 * as nearly as that allows, and with the given kind of node between them.
 */
function sharpened(
  setting: Setting,
  line: Line,
  [first, last]: number[],
  [left, right]: number[][],
  middle: Omit<LineNode, "x">,
): Line | undefined {
  const { nodes, cells } = line,
    { x } = nodes[first],
    width = nodes[last].x - x,
    mean = left.map(() => 0);
  for (let cell = first; cell < last; cell++) {
    addScaled(mean, widthOf(line, cell) / width, cellMean(setting, cells[cell]));
  }
  const sizes = setting.physics.sizes(mean, [x, setting.start]);
  const [jump, rise] = [left, mean].map((state) =>
    state.map((value, k) => (value - right[k]) / sizes[k])
  );
  const share = Math.min(0.95, Math.max(0.05, dot(jump, rise) / dot(jump, jump)));
  const rest = mean.map((value, k) => value - share * left[k] - (1 - share) * right[k]);
  const halves = [left, right].map((state) =>
    interpolated(setting, () => state.map((value, k) => value + rest[k]))
  );
  if (!halves.every((half) => isPhysicalCell(setting, half))) return undefined;
  return {
    nodes: nodes.toSpliced(first + 1, last - first - 1, { x: x + share * width, ...middle }),
    cells: cells.toSpliced(first, last - first, ...halves),
  };
}

/** One shock at most for each slab: the one that breaks first. */
export function formShock(setting: Setting, ruler: Ruler, line: Line, time: number): Line {
  const isAlone = ({ cell, front: { families: [family] } }: Candidate): boolean =>
    !line.nodes.some(({ x, front, isJunction }, k) => {
      const isNear = Math.abs(k - cell - 0.5) < NEAR ||
        Math.abs(ruler.fineness(x, line.nodes[cell].x)) < WIDEST;
      return isNear && (isJunction || front?.families[0] === family);
    });
  const [first] = line.cells.flatMap((_, cell) => candidate(setting, ruler, line, cell, time))
    .filter(isAlone).sort((a, b) => a.breaksIn - b.breaksIn);
  if (!first) return line;
  const { cell, states, front } = first;
  return sharpened(setting, line, [cell, cell + 1], states, { front }) ?? line;
}

/** Joins two weak shocks of one family that are about to merge. They close slowly, which costs many slabs. */
export function joinShocks(setting: Setting, ruler: Ruler, line: Line, time: number): Line {
  const { nodes } = line,
    fronts = [...nodes.keys()].filter((k) => nodes[k].front || nodes[k].isJunction);
  for (let k = 1; k < fronts.length; k++) {
    const ends = fronts.slice(k - 1, k + 1), [a, b] = ends.map((node) => nodes[node]);
    const fineness = ruler.fineness(a.x, b.x);
    if (
      a.front?.kind !== "shock" || a.front.families[0] !== b.front?.families[0] || fineness > WIDEST
    ) continue;
    const [left, right] = ends.map((node, end) => statesAt(setting, line, node)[end]);
    const strength = wavesAt(setting, a.x, time).relativeJump(left, right) / setting.contrast;
    if (strength * fineness > ERROR * setting.tolerance) continue;
    const bare = {
      ...line,
      nodes: nodes.map((node, n) => ends.includes(n) ? { x: node.x } : node),
    };
    const joined = sharpened(setting, bare, ends, [left, right], { isJunction: true });
    if (joined) return joined;
  }
  return line;
}
