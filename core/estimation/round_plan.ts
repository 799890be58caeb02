/** The stages that follow a refinement for accuracy. */
import type { Regime } from "../tracking/regime.ts";
import type { Stage } from "../tracking/stages.ts";
import { type Brief, warmPlan } from "../tracking/strategy.ts";

/** Shocks stay tracked through a refinement; these steps are for weak ones that it brings out. */
const SEARCH_STEPS = 20;
/**
 * The factor on the shape term in a subsonic stream. The optimiser would bend the coarse elements
 * round a refined supersonic pocket until their errors cancel its weak shock.
 */
const STRICTER = 10;

/** What the round before has found. */
export interface Findings {
  /** Whether it converged, with no jump on any face. */
  isSmooth: boolean;
  regime?: Regime;
}

/** A smooth flow gains little from moving its mesh, and a search costs much. */
export function roundPlan(brief: Brief, { isSmooth, regime }: Findings): Stage[] {
  const stages = warmPlan(brief);
  if (isSmooth) return stages.filter(({ kind }) => kind === "settle" || kind === "judge");
  return stages.map((stage) => ({
    ...stage,
    maxIterations: stage.kind === "search" ? SEARCH_STEPS : stage.maxIterations,
    strictness: stage.strictness * (regime?.isOneSubsonicStream ? STRICTER : 1),
  }));
}
