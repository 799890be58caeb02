/** Moves blocks across faces onto an element's own unknowns; see `Linearisation.lumpAcross`. */
import type { Job } from "../../linalg/threads/job.ts";
import type { AssemblyPlan } from "./assembly_jobs.ts";

/** Its items are elements. Its order marks the blocks, by their place in `Connections.elementSides`. */
export const LUMPING_JOB: Job<AssemblyPlan, Uint8Array> = {
  name: "lumping",
  open: ({ connections, components: m, jacobian }, [{ reals, kernels }]) => (marks, first, end) => {
    const { dimension: d, faceSize, elementSides, sideViews } = connections;
    const { own, ownSize, across, acrossSize, acrossNorms, byView } = jacobian!;
    for (let k = first * (d + 1); k < end * (d + 1); k++) {
      if (!marks[k]) continue;
      const from = across + k * acrossSize, to = own + Math.floor(k / (d + 1)) * ownSize;
      const { rows, columns } = byView[sideViews[elementSides[k]]];
      kernels.addScattered(from, faceSize.test * m, faceSize.trial * m, rows, columns, to, 1);
      kernels.clear(from, acrossSize);
      reals[acrossNorms + k] = 0;
    }
  },
};
