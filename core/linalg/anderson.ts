/**
 * Anderson's acceleration (1965) of an iteration x ← x + f(x). It takes the combination of the last
 * few iterates whose f is least, and so does for a fixed point what GMRES does for a linear system.
 */
import { dampedLeastSquares } from "./least_squares.ts";
import { addScaled, dot, norm, plusScaled } from "./vector.ts";

const DEPTH = 8;
/** Differences that are as good as dependent are left out by this damping of their products. */
const DAMPING = 1e-9;

export class Anderson {
  private last?: { plain: Float64Array; taken: Float64Array };
  /** Between successive iterates: the change of f, of unit length, and the change of x + f. */
  private readonly changes: { of: Float64Array; image: Float64Array }[] = [];
  private products: number[][] = [];

  /** The step to take in place of the plain one. */
  accelerate(plain: Float64Array): Float64Array {
    if (this.last) this.remember(plusScaled(plain, -1, this.last.plain), this.last.taken);
    const { changes } = this, taken = plain.slice();
    const weights = dampedLeastSquares(this.products, DAMPING)(
      changes.map(({ of }) => dot(of, plain)),
    );
    changes.forEach(({ image }, k) => addScaled(taken, -weights[k], image));
    this.last = { plain, taken };
    return taken;
  }

  private remember(of: Float64Array, taken: Float64Array): void {
    const { changes } = this, length = norm(of), image = plusScaled(of, 1, taken);
    if (!(length > 0)) return;
    for (let k = 0; k < of.length; k++) {
      of[k] /= length;
      image[k] /= length;
    }
    if (changes.push({ of, image }) > DEPTH) {
      changes.shift();
      this.products = this.products.slice(1).map((row) => row.slice(1));
    }
    const added = changes.map((change) => dot(change.of, of));
    this.products = [...this.products.map((row, k) => [...row, added[k]]), added];
  }
}
