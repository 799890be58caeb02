/** The `exact`, `checks` and `study` sections of a manifest; docs/verification.md explains them. */
import { z } from "zod";
import { OUTPUT_NAMES } from "../../core/estimation/outputs.ts";
import type { Field } from "../../core/problem.ts";
import type { CheckSpec, LineSpec, StatedExact, StudySpec } from "./verification_spec.ts";
import { REFERENCE_NAMES } from "./verification_spec.ts";

export type { CheckSpec, ExactSpec, StudySpec } from "./verification_spec.ts";

const positive = z.number().positive();
const whole = z.int().nonnegative();
const point = z.array(z.number()).min(1).max(3);
const formula: z.ZodType<Field> = z.union([z.number(), z.string()]);
const inflow = z.string().describe("The boundary whose state is the free stream.");

const side = z.union([z.number(), z.record(z.string(), z.number())]).optional()
  .describe(
    "u; or the keys of a state, with the velocity along x. Default: from the initial data.",
  );

export const exactSchema: z.ZodType<StatedExact> = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("formula"),
    fields: z.record(z.string(), formula).describe("u; or density, velocity_x… and pressure."),
    jumps: z.array(z.string()).optional().describe("Formulas that change sign across each jump."),
  }).describe("Fields given by formulas in the coordinates."),
  z.strictObject({ type: z.literal("nozzle") })
    .describe("Quasi-one-dimensional flow, from the law's area and the boundary conditions."),
  z.strictObject({
    type: z.literal("accelerating-shock"),
    left: positive.optional(),
    slope: positive.optional(),
  })
    .describe("Burgers' equation from u = left for x < 0, and slope·(x − 1) beyond."),
  z.strictObject({ type: z.literal("burgers"), initial: formula.optional() })
    .describe("Burgers' equation on the whole line, from any initial formula in x."),
  z.strictObject({
    type: z.literal("riemann"),
    at: z.number().optional(),
    left: side,
    right: side,
  }).describe("A scalar law, a gas or shallow water, from two states that meet at x = at."),
  z.strictObject({ type: z.literal("oblique-shocks"), inflow })
    .describe("Supersonic flow along +x between straight walls, as far as it stays uniform."),
  z.strictObject({ type: z.literal("blunt-body"), inflow, nose: point })
    .describe("Flow behind a bow shock, of which only the pitot pressure at the nose is known."),
  z.strictObject({ type: z.literal("cone"), inflow })
    .describe("Taylor and Maccoll's flow along the axis of a cone."),
  z.strictObject({ type: z.literal("oblique-jump"), inflow })
    .describe("Fast, shallow water along +x, past a bank that turns into it."),
  z.strictObject({ type: z.literal("channel") })
    .describe("Steady shallow water over the law's bed, from a discharge to a depth."),
  z.strictObject({ type: z.literal("noh") })
    .describe("Cold gas that falls on x = 0 at one speed."),
  z.strictObject({
    type: z.literal("sedov"),
    energy: positive.describe(
      "Per unit length round an axis; per unit area, on one side of a plane.",
    ),
  }).describe("The blast from an energy released at x = 0, at the first time, in a cold gas."),
  z.strictObject({
    type: z.literal("guderley"),
    radius: positive.describe("Where the shock is at the first time."),
    collapse: z.number().describe("The time at which it reaches the centre."),
  }).describe("A strong shock that converges on x = 0 through a cold gas, and returns."),
]).describe("The exact solution, for `verify` and `compare`.");

const line: z.ZodType<LineSpec> = z.union([
  z.strictObject({ from: point, to: point }),
  z.partialRecord(z.enum(["x", "y", "z", "t"]), z.number()),
]).describe('Two ends; or every coordinate but one, as in {"t": 0.2}. Not needed in 1D.');

const field = z.string().optional().describe("Default: u, or density.");
const max = positive.describe("The largest value that passes.");
const within = positive.describe("The largest distance that passes.");
const relative = positive.describe("The largest relative error that passes.");

function measure<Name extends string, Shape extends z.ZodRawShape>(
  name: Name,
  description: string,
  shape: Shape,
) {
  return z.strictObject({
    measure: z.literal(name),
    name: z.string().optional().describe("Its title in the verdict table."),
    paper: z.string().optional().describe("A published claim, to show beside the figure."),
    ...shape,
  }).describe(description);
}

const checkSchema: z.ZodType<CheckSpec> = z.discriminatedUnion("measure", [
  measure("elements", "Sizes of the starting and final meshes.", {
    min: whole.optional(),
    max: whole.optional(),
    finalMax: formula.optional().describe("A count, or a formula in the starting count n."),
  }),
  measure("iterations", "SQP steps of all stages.", { max: whole }),
  measure("enriched-residual", "‖R‖ in the manifest's units.", { max }),
  measure("output", "One of the solve's outputs, against a known value.", {
    output: z.enum(OUTPUT_NAMES),
    value: z.number(),
    within: positive.describe("The largest difference that passes."),
    exact: z.boolean().optional().describe("The value is exact, and so judges the error estimate."),
  }),
  measure("l1-error", "L1 error along a line; with none, over the domain.", {
    field,
    line: line.optional(),
    max,
  }),
  measure("mean-error", "Mean error on a line; with none, over space, at the last time.", {
    field,
    line: line.optional(),
    max,
  }),
  measure("sampled-error", "Mean error of the first field at evenly spaced points of a line.", {
    line: line.optional(),
    against: z.enum(REFERENCE_NAMES).optional().describe("Default: the exact solution."),
    relative: z.boolean().optional().describe("Divide each error by the reference value."),
    max,
  }),
  measure("tracked", "A march tracks a jump close to a point.", {
    kind: z.enum(["shock", "contact"]),
    point,
    within,
  }),
  measure("totals", "A march on a line keeps the totals of some variables.", {
    variables: z.array(whole).min(1).describe("Conserved variables, numbered from 0."),
    max,
  }),
  measure("slabs", "The number of time slabs.", { min: whole }),
  measure("max-error", "Largest error of any field inside any element.", { max }),
  measure("jumps", "Each exact jump on a line is tracked, close to its place.", {
    line: line.optional(),
    count: whole.optional().describe("How many the exact solution must have there."),
    within: within.optional().describe("Default: half an element."),
  }),
  measure("kinks", "A face lies near each edge of a fan on a line.", { line, within }),
  measure("jump-surface", "Distance between the tracked faces and the exact jumps.", { within }),
  measure("point-value", "A field at a point.", { field, point, relative }),
  measure("stagnation-pressure", "Pressure at the nose, against the pitot value.", { relative }),
  measure("drag", "Force along x on a wall.", { boundary: z.string(), relative }),
  measure("wall-lift", "Lift coefficient of a closed plane wall of unit chord.", {
    boundary: z.string(),
    value: z.number(),
    within: positive.describe("The largest difference that passes."),
  }),
  measure("enthalpy-error", "Area-weighted RMS of H/H∞ − 1.", { max }),
  measure("shock-angle", "Direction of the shock that leaves a corner, in degrees.", {
    corner: point,
    within,
  }),
  measure("shock-foot", "Where the shock that leaves a corner meets a wall.", {
    corner: point,
    within,
  }),
  measure("shock-on-line", "The largest jump in pressure on a line is tracked, at a known place.", {
    line,
    at: z.number().describe("The coordinate that changes most along the line."),
    within,
  }),
  measure(
    "cone-in-space",
    "A cone's wall pressure and shock angle in 3D, against Taylor–Maccoll.",
    {
      boundary: z.string(),
      beyond: z.number().describe("Only places of a greater x count."),
      relative,
      within: positive.describe("The largest error of the angle that passes, in degrees."),
    },
  ),
  measure("shock-path", "A tracked shock runs through a crossing point to a wall.", {
    through: point,
    near: positive.describe("How close to that point it must cross another shock."),
    foot: point,
    within,
  }),
  measure("strong-jumps", "Every pressure jump on a line above a given ratio is tracked.", {
    line,
    over: positive.describe("0.2 means 20%."),
  }),
  measure("slip-line", "The slip line that leaves a point is tracked where it meets a line.", {
    from: point,
    line,
  }),
  measure("uniform-pressure", "Pressure wherever theory gives a uniform state.", {
    relative,
    shockMargin: positive,
    fanMargin: positive,
  }),
  measure("stand-off", "Distance from the nose to the bow shock.", { min: positive, max }),
  measure("bow-shock", "The bow shock is one surface, with no holes.", {}),
  measure("free-stream", "The flow ahead of the bow shock is undisturbed.", { relative }),
]);

export const checksSchema: z.ZodType<CheckSpec[]> = z.array(checkSchema).max(200)
  .describe("What `verify` requires of a solve, besides convergence on a valid mesh.");

const set = z.record(z.string(), z.unknown()).describe("Overrides, by path, as `--set` takes.");

export const studySchema: z.ZodType<StudySpec> = z.strictObject({
  paper: z.string().optional().describe("The paper's case whose figures are shown beside ours."),
  errors: z.array(z.strictObject({
    measure: z.enum([
      "l1-error",
      "shock-position",
      "shock-l2",
      "jump-surface",
      "enthalpy-error",
    ]),
    field,
    line: line.optional(),
    order: formula.optional().describe('The least fitted order, such as "p + 0.7".'),
    reduction: positive.optional().describe("The least factor by which each level cuts it."),
    timesPaper: positive.optional().describe("The largest ratio to the paper's error at equal h."),
  })).optional().describe("What each ladder measures at each level."),
  ladders: z.array(z.strictObject({
    set: set.optional(),
    cells: z.array(z.int().positive()).min(1).optional()
      .describe("Levels that each start from a uniform box with so many cells a side."),
    refinements: z.int().min(1).max(8).optional()
      .describe("Levels that each start from the last tracked solution, refined."),
    quick: z.int().positive().optional().describe("How many levels the quick suite runs."),
    paperWay: z.boolean().optional()
      .describe(
        "Whether it is an experiment with the paper's settings, which never fails the run.",
      ),
  })).optional(),
  variants: z.array(
    z.strictObject({
      name: z.string(),
      set,
      quick: z.boolean().optional(),
      twin: z.strictObject({
        name: z.string(),
        set,
        within: z.partialRecord(z.enum(OUTPUT_NAMES), positive),
      }).optional()
        .describe("The variant with further overrides, and how far they may move each output."),
    }),
  )
    .optional().describe("Further solves that must meet the case's checks."),
  experiments: z.array(z.strictObject({
    table: z.enum(["ablation", "direct-start"]),
    name: z.string(),
    set,
  })).optional().describe("Further solves whose outcome is recorded, and never fails the run."),
}).describe("Solves that `verify` runs beyond the manifest's own.");
