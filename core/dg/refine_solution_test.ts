import { assertClose } from "../../testing/assert_near.ts";
import { bentSolution } from "../../testing/bent_solution.ts";
import { seededRandom } from "../random.ts";
import { refineSolution } from "./refine_solution.ts";
import { Sampler } from "./sampling/sampler.ts";

Deno.test("a refined solution has the same value at every point", () => {
  const random = seededRandom(3);
  for (const d of [1, 2, 3]) {
    for (const [p, q] of [[0, 2], [1, 1], [3, 2]]) {
      const solution = bentSolution(d, p, q);
      const [coarse, fine] = [solution, refineSolution(solution)].map((s) => new Sampler(s));
      for (let n = 0; n < 20; n++) {
        const point = Array.from({ length: d }, random), wanted = coarse.sample(point)!;
        fine.sample(point)!.forEach((value, k) => assertClose(value, wanted[k], 1e-10));
      }
    }
  }
});
