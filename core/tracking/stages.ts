/** What a stage of a solve is told. strategy.ts says which stages run. */
import type { InteriorFlux } from "../dg/integrands.ts";
import type { StrainFrame } from "./mesh_terms/elasticity.ts";

/**
 * start:   the p = 0 solution on the starting mesh.
 * capture: pseudo-time steps at a higher degree, on a mesh that does not move.
 * search:  SQP steps with damping and the robustness measures, until progress stops.
 * release: SQP steps without refinement while the damping fades, until progress stops.
 * settle:  Newton's method, until r = 0.
 * judge:   the diagnostics, which end the solve or call for a remedy.
 */
export type StageKind = "start" | "capture" | "search" | "release" | "settle" | "judge";

export interface Stage {
  kind: StageKind;
  p: number;
  q: number;
  maxIterations: number;
  /** From this many steps on, a search ends at the first that is near its equations. */
  enoughSteps?: number;
  /** The flux between elements in R. */
  flux: InteriorFlux;
  /** How far the flux leans at a shock; see `Upwinding.lean`. */
  lean: number;
  /** The weights of the shape term, and of the penalty on swelling. */
  strictness: number;
  swelling: number;
  /** Where strain is measured, unless a setting says. Default: in the current mesh. */
  frame?: StrainFrame;
  /** The weight of the penalty that keeps fluid from going dead. Default: none. */
  stagnation?: number;
  /** A release that leaves the elements at singular points their viscosity. */
  keepsViscosity?: boolean;
  /** Steps as in the paper: they stop on ‖c‖, and one that is cut short gets no help. */
  asPublished?: boolean;
  /** The steps before which the mesh is refined. */
  refineAt: number[];
  /** The ‖R‖ at which its steps end. Default: round-off. */
  enough?: number;
  /** A capture that uses no viscosity, as the flow has no shock. */
  inviscid?: boolean;
  /** A capture that keeps each round's last state; see `PseudoTimeOptions`. */
  followsTransient?: boolean;
  /** Once it is over, the strategy looks at the flow and may change the rest of the plan. */
  mayBranch?: boolean;
}

/** Stages of these kinds, with the settings of another. */
export function stagesLike(stage: Stage, ...kinds: StageKind[]): Stage[] {
  return kinds.map((kind) => ({ ...stage, kind }));
}
