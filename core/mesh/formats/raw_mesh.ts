/** What a mesh file says, before any of it is checked against the rest. */
import { MAX_ELEMENTS } from "../limits.ts";

export interface CellType {
  shape: "point" | "line" | "triangle" | "quadrilateral" | "tetrahedron";
  dimension: number;
  order: number;
  nodeCount: number;
}

export interface RawCell {
  /** The file's number for it, for messages. */
  tag: number;
  type: CellType;
  /** Node tags, in Gmsh's order. */
  nodes: number[];
  /** The names of the groups that it is in. */
  groups: string[];
}

export interface RawMesh {
  /** Such as "Gmsh 4.1, binary". */
  format: string;
  /** Coordinates by tag. */
  nodes: Map<number, number[]>;
  /** Of every dimension: the domain's, and those that name its faces. */
  cells: RawCell[];
}

/** What a file may declare. It lists faces and high-order nodes as well as elements. */
export const MAX_FILE_CELLS = 2 * MAX_ELEMENTS;
export const MAX_FILE_NODES = 16 * MAX_ELEMENTS;

export const SUPPORTED_CELLS = "lines, triangles, quadrilaterals and tetrahedra of order 1 to 4";

export function cellType(shape: CellType["shape"], order: number): CellType {
  const n = order + 1;
  const [dimension, nodeCount] = {
    point: [0, 1],
    line: [1, n],
    triangle: [2, n * (n + 1) / 2],
    quadrilateral: [2, n * n],
    tetrahedron: [3, n * (n + 1) * (n + 2) / 6],
  }[shape];
  return { shape, dimension, order, nodeCount };
}

/** The value of a decimal number, Fortran's 1.0D-3 included; NaN for anything else. */
export function decimalValue(word: string): number {
  if (!/^[-+]?(\d+(\.\d*)?|\.\d+)([ed][-+]?\d+)?$/i.test(word)) return NaN;
  return Number(word.replace(/d/i, "e"));
}

/** A piece of a file as a message shows it: short, quoted, and with no control characters. */
export function excerpt(text: string): string {
  return `"${text.slice(0, 40).replace(/\p{Cc}/gu, "?")}${text.length > 40 ? "…" : ""}"`;
}
