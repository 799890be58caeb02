/** Small dense least-squares problems, by modified Gram–Schmidt. */
import { addScaled, dot, norm } from "./vector.ts";

interface Fit {
  /** The x that minimises ‖Σ x_k columns_k − b‖. */
  solve(b: number[]): number[];
  rank: number;
}

/** A column is left out, with an x of 0, unless the length that it adds to the span `counts`. */
function factorColumns(columns: number[][], counts: (length: number) => boolean): Fit {
  const kept: { column: number; direction: number[]; upper: number[] }[] = [];
  const orthogonalise = (vector: number[]): number[] =>
    kept.map(({ direction }) => {
      const along = dot(direction, vector);
      addScaled(vector, -along, direction);
      return along;
    });
  columns.forEach(([...rest], column) => {
    orthogonalise(rest).forEach((along, k) => kept[k].upper[column] = along);
    const length = norm(rest);
    if (!counts(length)) return;
    const direction = rest.map((entry) => entry / length), upper = columns.map(() => 0);
    upper[column] = dot(direction, rest);
    kept.push({ column, direction, upper });
  });
  const solve = ([...b]: number[]): number[] => {
    const alongs = orthogonalise(b), x = columns.map(() => 0);
    for (let k = kept.length - 1; k >= 0; k--) {
      const { column, upper } = kept[k];
      x[column] = (alongs[k] - dot(x, upper)) / upper[column];
    }
    return x;
  };
  return { solve, rank: kept.length };
}

/**
 * The x that minimises ‖Ax − b‖. A column that adds less than `tolerance` to the span of those
 * before it, in the root mean square, is left out: its x is 0, and `rank` does not count it.
 */
export function leastSquares(
  rows: number[][],
  right: number[],
  tolerance: number,
): { solution: number[]; rank: number } {
  const columns = rows[0].map((_, j) => rows.map((row) => row[j]));
  const least = tolerance * Math.sqrt(rows.length);
  const { solve, rank } = factorColumns(columns, (length) => length > least);
  return { solution: solve(right), rank };
}

/**
 * A function from b to the x that minimises ‖Σ x_k columns_k − b‖² + ‖damping · x‖². The damping
 * leaves at zero whatever the columns do not determine.
 */
export function dampedLeastSquares(
  columns: number[][],
  damping: number,
): (b: number[]) => number[] {
  const zeros = columns.map(() => 0);
  const padded = columns.map((column, k) => column.concat(zeros.with(k, damping)));
  const { solve } = factorColumns(padded, () => true);
  return (b) => solve(b.concat(zeros));
}
