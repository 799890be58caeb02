/**
 * Every setting of the solver, with its default. Symbols are those of Huang & Zahr's table A.1.
 * The defaults have no units: they apply to the problem scaled to order one.
 */
import { z } from "zod";

const positive = (fallback: number, description: string): z.ZodDefault<z.ZodNumber> =>
  z.number().positive().default(fallback).describe(description);
const size = (fallback: number, description: string): z.ZodDefault<z.ZodNumber> =>
  z.number().min(0).default(fallback).describe(description);
const fraction = (fallback: number, description: string): z.ZodDefault<z.ZodNumber> =>
  z.number().min(0).max(1).default(fallback).describe(description);
const count = (fallback: number, description: string): z.ZodDefault<z.ZodInt> =>
  z.int().min(0).max(100_000).default(fallback).describe(description);
const flag = (fallback: boolean, description: string): z.ZodDefault<z.ZodBoolean> =>
  z.boolean().default(fallback).describe(description);
/** The first choice is the default. */
const choice = <const Names extends [string, ...string[]]>(
  names: Names,
  description: string,
): z.ZodDefault<z.ZodEnum<z.util.ToEnum<Names[number]>>> =>
  z.enum(names).default(names[0] as never).describe(description);
const group = <Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodPrefault<z.ZodObject<Shape, z.core.$strict>> => z.strictObject(shape).prefault({} as never);

/** Released keys whose mechanism is gone. They are still accepted, and this is what the user is told. */
export const RETIRED = {
  "reinitialisation.maxResets":
    "has no effect, since resets are not counted; to have none, set solver.reinitialisation.enabled to false",
};

export const solverSchema = z.strictObject({
  start: choice(
    ["continuation", "direct"],
    "Raise the degrees one at a time from p = 0; or, as the paper does, start at the final ones",
  ),
  maxIterations: count(600, "The most SQP steps, over all stages (M)"),
  retries: count(3, "How often to repair the mesh and try again when a diagnostic fails"),
  frozenMesh: flag(false, "Solve on the starting mesh without tracking, for comparison"),
  scaling: choice(["natural", "none"], "Scale the problem to order one, or keep its own units"),
  fluxSharpness: positive(
    10,
    "k in λ·tanh(kλ), which stands for the magnitude of λ in the numerical flux",
  ),
  entropyFix: positive(
    1,
    "The width of the flux's entropy fix, in Harten and Hyman's; a wider one lets less of a fan stand as a jump",
  ),
  fluxLean: size(
    3,
    "How far the flux at a shock in a fluid leans to the side ahead, once shocks are found; some last searches double it",
  ),
  enrichedFlux: choice(
    ["auto", "upwind", "entropic", "central"],
    "The flux between elements in R. The paper's is central; auto is upwind, but entropic in the last stages of a steady flow",
  ),
  reweighting: fraction(
    1,
    "From 0, which minimises ‖R‖ as the paper does, to 1, which minimises the sum of the elements' own norms",
  ),
  kernels: choice(["simd", "plain"], "The dense kernels; both give the same bits"),
  tolerance: group({
    residual: positive(1e-8, "The largest ‖r‖ of a solution (ε₁)"),
    optimality: size(1e-20, "A stage ends once ‖c‖ is this small and ‖r‖ within tolerance (ε₂)"),
    progress: fraction(0.05, "A stage ends once `patience` steps have not cut ‖R‖ by this share"),
    patience: count(
      6,
      "The steps that `progress` is measured over; half as many after the search",
    ),
  }),
  regularisation: group({
    rule: choice(
      ["gain", "motion"],
      "Adapt γ, relative to f_err per element, to the success of each step; or, as the paper does, to its size",
    ),
    initial: positive(1, "The first γ of each search (γ₀)"),
    minimum: positive(1e-2, "The least γ (γ_min)"),
    factor: positive(2, "The factor by which γ changes (τ)"),
    smallMotion: positive(
      1e-2,
      "Under the motion rule, γ falls after a step shorter than this (σ₁)",
    ),
    largeMotion: positive(
      1e-1,
      "Under the motion rule, γ rises after a step longer than this (σ₂)",
    ),
    frame: choice(
      ["auto", "current", "reference"],
      "The mesh in which strain is measured. The paper's is the reference; auto uses it where triangles are searched from p = 0",
    ),
    maxStrain: size(
      0.6,
      "Keep a step within this strain, and stiffen the elements that would exceed it; 0 for neither",
    ),
  }),
  distortion: group({
    rule: choice(
      ["relative", "balanced"],
      "Keep κ² at `share` times f_err per element; or lower κ by the paper's rule",
    ),
    ideal: choice(["regular", "reference"], "The ideal element (K⋆)"),
    share: size(0.3, "κ² over f_err per element, under the relative rule"),
    initial: size(1e-2, "κ₀, under the balanced rule"),
    minimum: size(0, "The least κ (κ_min)"),
    factor: fraction(0.75, "The factor by which κ falls (υ)"),
    ratio: size(1, "κ falls while f_err is below this times κ² f_msh (ξ)"),
    easing: fraction(
      0.5,
      "The factor on the shape term at p = 1, and again from p = 2, so that ever weaker waves can move the mesh",
    ),
    exponent: positive(
      1,
      "The power of R_msh in f_msh; the paper's, 2, forbids the thin elements between close waves",
    ),
    bending: size(100, "The weight of a penalty on curved elements' bending; the paper has none"),
    swelling: size(
      3,
      "The weight of a penalty on elements that outgrow their reference; the paper has none",
    ),
    curvature: flag(true, "Add the distortion's own curvature to its Gauss-Newton Hessian"),
  }),
  lineSearch: group({
    sufficientDecrease: fraction(1e-4, "Armijo's constant (c)"),
    maxBacktracks: count(8, "The most halvings of a step"),
    corrections: count(
      1,
      "Second-order corrections of each trial, to r and to R; the paper has none",
    ),
    penalty: choice(
      ["multipliers", "monotone"],
      "Find μ afresh at each step, no less than the typical multiplier; or, as the paper does, never lower it",
    ),
    maxPenalty: positive(1e3, "μ_max, under the monotone rule"),
  }),
  step: group({
    method: choice(
      ["auto", "coupled", "reduced"],
      "Factor flow and mesh together; or eliminate the flow and use conjugate gradients, as auto does at p = 0",
    ),
    tolerance: positive(
      0.01,
      "What the linear solve may leave: a share of ‖r‖ if coupled, of the step's gain if reduced",
    ),
    maxSweeps: count(4, "The most updates of the multipliers in a coupled step"),
    maxIterations: count(120, "The most conjugate-gradient iterations of a reduced step"),
    maxGmresIterations: count(60, "The most iterations of a coupled step in regions"),
    regionElements: count(
      0,
      "A coupled step cuts a larger mesh into regions of at most this size; 0 goes by the size of the factor",
    ),
  }),
  damping: group({
    strength: size(
      3,
      "Viscosity inside elements, per unit of their residual, while shocks are sought; the paper has none",
    ),
    mixing: size(
      0.5,
      "Extra dissipation meanwhile, against carbuncles, very strong shocks and near-vacuum",
    ),
    decay: fraction(
      0.25,
      "The factor by which both then fall at each step, until they are removed",
    ),
  }),
  collapse: group({
    enabled: flag(true, "Remove crushed elements"),
    volumeRatio: fraction(0.02, "Remove an element at this share of its reference volume (c₁)"),
    leastVolume: size(1e-12, "Remove an element at this volume (c₂)"),
    edgeRatio: fraction(0.03, "Remove an element at this ratio of shortest to longest edge (c₃)"),
    jacobianRatio: fraction(
      0,
      "Remove an element at this ratio of least to greatest Jacobian (c₄)",
    ),
    leastQuality: fraction(
      0.04,
      "Remove an element at this quality, where a regular simplex has 1",
    ),
    maxLoss: fraction(0.3, "Stop collapsing once this share of the starting elements is gone"),
    flips: flag(true, "Remove flat elements that have no short edge by a flip; the paper has none"),
  }),
  straightening: group({
    enabled: flag(true, "Straighten ill-conditioned elements"),
    jacobianRatio: fraction(0.04, "Straighten at this ratio of least to greatest Jacobian (c₄′)"),
  }),
  reinitialisation: group({
    enabled: flag(true, "Reset oscillating elements to a constant"),
    sensorThreshold: size(
      1,
      "Reset an element with this share of its energy in its highest degree (c₅); 1 for none",
    ),
    forcedFraction: fraction(
      0.3,
      "After over five backtracks, reset those over this share of the worst (c₆); 1 for none",
    ),
    jumpThreshold: size(0.1, "A neighbour across a larger jump is left out of the mean (c₇)"),
    residualThreshold: size(1e-6, "Reset nothing once ‖r‖ is this small (c₈)"),
    straighten: flag(false, "Also straighten the elements that are reset"),
    maxResets: z.int().min(0).max(100_000).optional().describe("Has no effect"),
  }),
  refinement: group({
    batch: z.number().min(0).max(1).optional().describe(
      "The most new elements of one round, as a share of the starting count; 0 for none. By default 0.03, and 0.06 in three dimensions",
    ),
    growth: z.number().min(1).max(100).optional().describe(
      "Split edges where R is largest, up to this times the starting count of elements. By default 1.2, and 1.45 in three dimensions",
    ),
  }),
});

/** What a user may give. */
export type SolverSettings = z.input<typeof solverSchema>;
/** The same, with every default filled in. */
export type SolverOptions = z.output<typeof solverSchema>;

/** A split makes about twice as many tetrahedra as triangles, so they are given more room. */
export function refinementLimits(
  { refinement }: SolverOptions,
  dimension: number,
): { batch: number; growth: number } {
  const [batch, growth] = dimension === 3 ? [0.06, 1.45] : [0.03, 1.2];
  return { batch: refinement.batch ?? batch, growth: refinement.growth ?? growth };
}
