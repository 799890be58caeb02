/**
 * How far a solution is from a better one: one Newton step on the equations with both degrees
 * raised by one, whose residual is the enriched residual R. The step moves the mesh as well as the
 * flow. On a frozen mesh ∂r/∂u is nearly singular along a tracked shock, and the error in the
 * shock's place would go unseen. A subsonic flow has no shock, and takes that cheaper step.
 */
import { Discretisation } from "../dg/discretisation.ts";
import { Model } from "../dg/model.ts";
import { noWork } from "../dg/work.ts";
import { InputError } from "../input_error.ts";
import { norm, plusScaled } from "../linalg/vector.ts";
import { faceSizes } from "../mesh/geometry.ts";
import type { Problem, Solution } from "../problem.ts";
import { makeAdmissible } from "../tracking/admissibility.ts";
import type { Displacement } from "../tracking/direction/step.ts";
import { mayFactorWhole } from "../tracking/direction/step_size.ts";
import { emphasised, emphasisOf } from "../tracking/emphasis.ts";
import { type Iterate, startIterate, withDegrees } from "../tracking/iterate.ts";
import { isValidMesh } from "../tracking/line_search.ts";
import { elementNorms, evaluate, type Objective } from "../tracking/objective.ts";
import { solverSchema, type SolverSettings } from "../tracking/options.ts";
import { regimeOf } from "../tracking/regime.ts";
import { finalSearch } from "../tracking/strategy.ts";
import { Workspace } from "../tracking/workspace.ts";
import { frozenStep } from "./frozen_step.ts";

/**
 * An element resists strain by this multiple of its squared residual, which keeps the step within
 * the reach of the linearisation; and by the least stiffness, where it has no residual. With less
 * the mesh roams to spare R in a wake, and changes the lift; with more, weak shocks cannot move.
 * The mean of those squares counts too. The tiny elements at a sharp edge would otherwise be free to
 * take whatever shapes let the circulation stay as it is.
 */
const STIFFNESS = 100, LEAST_STIFFNESS = 1e-3;
/** ‖r‖ over ‖R‖ at the raised degree is from this to 1, unless the mesh has been fitted to hide it. */
const USUAL_RATIO = 0.5;
/** A smaller ‖R‖ leaves nothing for curved elements to find. */
const EXACT = 1e-6;
const ROUND_OFF = 1e-12;

/** All in the user's units. */
export interface Correction {
  /** The solution, restated at the higher degrees. */
  raised: Solution;
  /** What the step adds to its nodal values and coordinates. */
  change: Displacement;
  /**
   * The share of the error that the step can be expected to see, at most 1. The optimiser lowers the
   * very residual that the step removes. Where a curved mesh has more freedoms than that has rows, it
   * can bring it to zero, and the error then shows only at the next degree.
   */
  coverage: number;
  /** The size of each conserved variable. */
  stateUnits: number[];
  /**
   * For an output with this gradient, how much of its change is due to each element's residual:
   * that residual, weighted by the output's adjoint.
   */
  shares(gradient: Displacement): Float64Array;
}

/** ‖R‖ on a straight mesh, which holds the flow exactly if all the jumps are plane; infinite on a curved one. */
function straightResidual(model: Model, flow: Iterate): number {
  if (flow.mesh.degree > 1) return Infinity;
  const grid = new Discretisation(model, flow.mesh, flow.degree);
  const error = norm(grid.enrichedResidual(flow));
  grid.release();
  return error;
}

/** The states to step from, best first. */
function* startingPoints(model: Model, given: Iterate, rise: number): Generator<Iterate> {
  const { degree: p, mesh: { degree: q, dimension } } = given;
  const residual = straightResidual(model, given), raised = withDegrees(given, p + rise, q);
  // Only round-off is left to find, and the flow's own degree finds that at less cost.
  if (residual < ROUND_OFF && straightResidual(model, raised) < ROUND_OFF) yield given;
  // Tetrahedra that are curved already would cost much more, for little.
  const mayBend = dimension === 2 || dimension === 3 && q === 1;
  if (mayBend && !(residual < EXACT)) yield withDegrees(given, p + rise, q + 1);
  // Bending an element onto its wall can invert it.
  yield raised;
  // The higher degree may not fit in memory. The error of a lower one is then a generous bound.
  if (rise === 1 && p > 0) yield withDegrees(withDegrees(given, p - 1, q), p, q);
}

function correctionFrom(workspace: Workspace, raised: Iterate): Correction | undefined {
  if (!isValidMesh(raised)) return undefined;
  const { model, options } = workspace, system = workspace.system(raised);
  const { iterate, enriched } = makeAdmissible(system, raised), { elements } = system.grid;
  const emphasis = emphasisOf(model, iterate);
  const [errors, sizes] = [elementNorms(enriched, elements), faceSizes(iterate.mesh)]
    .map((values) => emphasised(values, emphasis?.equations));
  const meanSquare = norm(errors) ** 2 / elements;
  const memory = iterate.memory.map((own, k) => ({
    ...own,
    stiffness: STIFFNESS * (errors[k] ** 2 + meanSquare) + LEAST_STIFFNESS * sizes[k] ** 2,
  }));
  const objective: Objective = {
    system,
    flux: "upwind",
    weights: emphasis?.errors ?? new Float64Array(elements).fill(1),
    emphasis,
    distortionWeight: 0,
    shape: { ...options.distortion, strictness: 1 },
  };
  const at = evaluate(objective, { ...iterate, memory }, enriched);
  // The step only keeps R from changing. One that lowered it would trade lift for a weaker wake.
  at.weighted.fill(0);
  const isSubsonic = (regimeOf(model, iterate)?.mach ?? Infinity) < 1;
  const step = isSubsonic && mayFactorWhole(system.grid)
    ? frozenStep(system, iterate, enriched)
    : workspace.searchDirection(objective, at, 1)?.step;
  if (!step?.influence || !Number.isFinite(norm(step.flow))) return undefined;

  const { state, lengths } = model.scales;
  const timesUnits = ({ flow, mesh }: Displacement): Displacement => ({
    flow: flow.map((x, at) => x * state[at % state.length]),
    mesh: mesh.map((x, at) => x * lengths[at % lengths.length]),
  });
  const repair = plusScaled(iterate.values, -1, raised.values);
  return {
    raised: model.unscale(raised),
    change: timesUnits({ flow: plusScaled(step.flow, 1, repair), mesh: step.mesh }),
    coverage: Math.min(1, norm(at.residual) / norm(errors) / USUAL_RATIO) || 1,
    stateUnits: state,
    shares: (gradient) => step.influence!(timesUnits(gradient)),
  };
}

/**
 * Hands the correction that raises p by `rise` to `use`, during which it is valid. Undefined if none
 * can be found.
 */
export function withCorrection<Result>(
  { problem, solution, settings = {}, compiled, rise = 1 }: {
    problem: Problem;
    solution: Solution;
    settings?: SolverSettings;
    /** The solve's own model, which spares compiling the law again. */
    compiled?: Model;
    rise?: number;
  },
  use: (correction: Correction) => Result,
): Result | undefined {
  const options = solverSchema.parse({ kernels: settings.kernels, step: { method: "coupled" } });
  const model = compiled ?? new Model(problem, options);
  const { lean } = finalSearch({ problem, options });
  for (
    const raised of startingPoints(model, startIterate({ ...model.scale(solution), lean }), rise)
  ) {
    const workspace = new Workspace(model, options, noWork());
    try {
      const correction = correctionFrom(workspace, raised);
      if (correction) return use(correction);
    } catch (error) {
      // That is how a factorisation refuses a matrix that is too large.
      if (!(error instanceof InputError)) throw error;
    } finally {
      workspace.release();
    }
  }
}
