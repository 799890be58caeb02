/** Integrals of a function that may have jumps and kinks at unknown places. */
import { type Interval, subdivide } from "./roots.ts";

export interface Antiderivative {
  /** Increasing. They crowd around each jump, until it lies in a cell of round-off width. */
  nodes: number[];
  /** The integral from the start of the range. Beyond the range, f keeps its end values. */
  at(x: number): number;
}

const CELLS = 2048;
const MOST_HALVINGS = 42;
const TOLERANCE = 1e-11;
const MOST_NODES = 200_000;

export function antiderivative(f: (x: number) => number, range: Interval): Antiderivative {
  const grid = subdivide(range, CELLS);
  const largest = Math.max(...grid.map((x) => Math.abs(f(x))));
  const nodes = [range[0]];
  const integrals = [0];
  const cover = (a: number, b: number, halvings: number): void => {
    const middle = (a + b) / 2;
    const halves = lobatto(f, a, middle) + lobatto(f, middle, b);
    if (!Number.isFinite(halves) || nodes.length > MOST_NODES) {
      throw new RangeError(`the function is not finite, or too rough to integrate, near ${middle}`);
    }
    const agree = Math.abs(halves - lobatto(f, a, b)) <= TOLERANCE * largest * (b - a);
    if (agree || halvings === MOST_HALVINGS || middle === a || middle === b) {
      nodes.push(b);
      integrals.push(integrals.at(-1)! + halves);
    } else {
      cover(a, middle, halvings + 1);
      cover(middle, b, halvings + 1);
    }
  };
  for (let i = 0; i < CELLS; i++) cover(grid[i], grid[i + 1], 0);
  const at = (x: number): number => {
    const inside = Math.min(Math.max(x, range[0]), range[1]);
    const i = lastAtOrBelow(nodes, inside);
    return integrals[i] + lobatto(f, nodes[i], inside) + f(inside) * (x - inside);
  };
  return { nodes, at };
}

/** The five-point Gauss–Lobatto rule. It samples both ends, so no jump can hide near one. */
function lobatto(f: (x: number) => number, a: number, b: number): number {
  const [middle, half] = [(a + b) / 2, (b - a) / 2];
  const offset = half * Math.sqrt(3 / 7);
  const inner = f(middle - offset) + f(middle + offset);
  return half * (9 * (f(a) + f(b)) + 49 * inner + 64 * f(middle)) / 90;
}

function lastAtOrBelow(sorted: number[], x: number): number {
  let [low, high] = [0, sorted.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}
