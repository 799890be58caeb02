/** The paper's Υ: the three robustness measures that follow a step. */
import type { Iterate } from "../iterate.ts";
import type { Workspace } from "../workspace.ts";
import { elementsToReset, reinitialise } from "./reinitialisation.ts";
import { removeCrushed } from "./removal.ts";
import { illConditioned, straighten } from "./straightening.ts";

export interface Modification {
  iterate?: Iterate;
  collapses: number;
  straightened: number;
  resets: number;
}

export const UNMODIFIED: Modification = { collapses: 0, straightened: 0, resets: 0 };

/** More backtracks than this can force a reset. */
const EXCESSIVE_BACKTRACKS = 5;

export function modify(
  { options: { collapse, straightening, reinitialisation }, work, model }: Workspace,
  iterate: Iterate,
  step: { residual: number; backtracks: number; mayCollapse: boolean },
): Modification {
  const { sensors } = model.law;
  const removed = collapse.enabled && step.mayCollapse
    ? removeCrushed(iterate, collapse)
    : { iterate, changes: 0 };
  const resetting = reinitialisation.enabled && step.residual > reinitialisation.residualThreshold;
  const blocked = step.backtracks > EXCESSIVE_BACKTRACKS;
  const reset = resetting
    ? elementsToReset(removed.iterate, sensors, blocked, reinitialisation)
    : [];
  const crooked = new Set([
    ...illConditioned(removed.iterate, straightening.jacobianRatio),
    ...reinitialisation.straighten ? reset : [],
  ]);
  const straightened = straighten(removed.iterate, straightening.enabled ? [...crooked] : []);
  work.counts.collapses += removed.changes;
  work.counts.resets += reset.length;
  return {
    iterate: reinitialise(straightened.iterate, sensors, reset, reinitialisation.jumpThreshold),
    collapses: removed.changes,
    straightened: straightened.changes,
    resets: reset.length,
  };
}
