// The storage that the kernels work on.
//
// A *panel* is a tall dense matrix of even width, cut into *strips* of four rows. A strip is stored
// column by column, four numbers each, so that products and triangular solves all read it in one
// pass with no repacking. Each strip has a *record* of integers: the even-aligned range of columns
// outside which it is zero, and the places of its four rows in the solve's work vector.
//
// A *triangle* is a lower triangular matrix in strips that stop at the diagonal: strip i holds
// 4(i + 1) columns, and the diagonal is stored as reciprocals. (Inverting whole 4×4 tiles would
// shorten the solves a little, but ruins them on stiff matrices.)
//
// *Tiles* hold the lower half of a symmetric matrix in 4×4 pieces, each stored column by column. They
// run down from the diagonal, one column of tiles after another.

/** Integers in a strip's record: first column, end column, then its four rows. */
export const RECORD_LENGTH = 6;
/** Where the rows start in a record. */
export const RECORD_ROWS = 2;
/** Marks a row or column of a product that is not to be stored, or a list that is not given. */
export const SKIP = -1;
/** Factor entries below this become zero, so that no product of two is denormal. */
export const NEGLIGIBLE = 1e-100;

/** How many strips hold this many rows. */
export function stripCount(rows: number): number {
  return (rows + 3) >> 2;
}

/** Where a row's first entry lies in a panel; each next entry is four further. */
export function rowOffset(row: number, width: number): number {
  return (row & ~3) * width + (row & 3);
}

/** How many numbers the first few strips of a triangle hold. */
export function triangleLength(strips: number): number {
  return 8 * strips * (strips + 1);
}

/** Where a row's first entry lies in a triangle; each next entry is four further. */
export function triangleRowOffset(row: number): number {
  return triangleLength(row >> 2) + (row & 3);
}

/** How many numbers the first few columns of tiles hold, in a matrix of this many strips. */
export function tilesLength(strips: number, columns: number): number {
  return 8 * columns * (2 * strips - columns + 1);
}
