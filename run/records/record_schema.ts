/** The shape that a stored record must have. Keys that it does not know are let through. */
import { z } from "zod";
import { LAWS } from "../../core/physics/laws.ts";
import { RECORD_FORMAT } from "./record.ts";

/** Unlike z.number(), this takes the infinities and NaN that a failed solve leaves behind. */
const figure = z.custom<number>((value) => typeof value === "number", "expected a number");
const count = z.int().nonnegative();
const text = z.string();
const status = z.enum(["converged", "untracked", "unconverged", "inaccurate"]);
const outcomeStatus = z.enum([...status.options, "stopped"]);
const kind = z.enum(["shock", "contact"]);
const norms = { residual: figure, enrichedResidual: figure };
const outputs = z.record(text, z.object({ value: figure, error: figure.nullable() }));

const solution = z.object({
  law: z.object({ type: z.enum(LAWS.map(({ type }) => type)) }),
  unsteady: z.boolean(),
  degree: count,
  values: z.instanceof(Float64Array),
  mesh: z.object({
    dimension: z.int().min(1).max(3),
    degree: z.int().min(1),
    nodes: z.instanceof(Float64Array),
    elements: z.instanceof(Int32Array),
    facePatches: z.instanceof(Int32Array),
    patches: z.array(z.object({ name: text })),
  }),
});

const curve = z.object({ x: z.array(figure), y: z.array(figure) }), curves = z.array(curve);

const solve = z.object({
  id: text,
  case: text,
  manifest: z.record(text, z.unknown()),
  inputs: z.array(
    z.object({ path: text, sha256: text, bytes: z.instanceof(Uint8Array).optional() }),
  ),
  start: z.discriminatedUnion("type", [
    z.object({ type: z.literal("mesh") }),
    z.object({ type: z.literal("refined"), from: text }),
    z.object({ type: z.enum(["neighbour", "interrupted"]), solution }),
  ]),
  status,
  hash: text,
  seconds: figure,
  elements: z.object({ initial: count, final: count }),
  ...norms,
  unscaled: z.object(norms),
  diagnostics: z.array(z.object({ name: text, value: figure, limit: figure, passed: z.boolean() })),
  trackedFaces: z.array(z.object({ element: count, face: count, kind })),
  history: z.array(z.object({ iteration: count, elements: count, ...norms })),
  decisions: z.array(z.object({ iteration: count, action: text, reason: text })),
  counts: z.record(text, figure),
  phaseSeconds: z.record(text, figure),
  outputs: outputs.optional(),
  trueErrors: z.record(text, figure).optional(),
  trackedBy: count.optional(),
  solution: solution.optional(),
  frames: z.array(z.object({ iteration: count, solution })).optional(),
  discontinuities: z.array(z.object({ kind })).optional(),
  wallForces: z.array(z.object({ boundary: text, force: z.array(figure) })).optional(),
  surfaces: z.array(z.object({
    boundary: text,
    points: z.array(z.array(figure)),
    fields: z.record(text, z.array(figure)),
  })).optional(),
  slices: z.array(
    z.object({ title: text, axis: text, field: text, computed: curves, exact: curves }),
  ).optional(),
});

const check = z.object({
  case: text,
  name: text,
  status: z.enum(["passed", "failed", "skipped"]),
  paper: text.optional(),
  value: figure.optional(),
  exact: figure.optional(),
  tolerance: text,
  reason: text.optional(),
});

const points = z.array(z.object({ h: figure, error: figure }));

const study = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("convergence"),
    id: text,
    case: text,
    title: text,
    xLabel: text,
    yLabel: text,
    series: z.array(z.object({ label: text, points, paper: points })),
    repeats: text.optional(),
  }),
  z.object({
    type: z.literal("outcomes"),
    id: text,
    title: text,
    description: text,
    rows: z.array(
      z.object({
        case: text,
        variant: text,
        status: outcomeStatus,
        ...norms,
        checks: z.array(check).optional(),
      }),
    ),
  }),
]);

const rate = z.object({
  family: text,
  settings: text,
  right: count,
  total: count,
  interval: z.tuple([figure, figure]),
  planned: count,
  required: figure.optional(),
  runs: z.array(z.object({
    id: text,
    description: text,
    status: outcomeStatus,
    right: z.boolean(),
    miss: figure,
    figures: z.array(z.object({ name: text, value: figure, limit: figure })),
  })),
});

const errorNorms = z.object({ L1: figure, L2: figure, max: figure });

const extrapolation = z.discriminatedUnion("behaviour", [
  z.object({
    behaviour: z.enum(["monotone", "assumed"]),
    order: figure,
    extrapolated: figure,
    band: figure,
    gci: figure,
  }),
  z.object({ behaviour: z.enum(["unchanged", "oscillating", "diverging", "order unknown"]) }),
]);

const comparison = z.object({
  at: z.record(text, figure),
  levels: z.array(z.object({ file: text, points: count, h: figure })),
  fields: z.array(z.object({
    field: text,
    errors: z.array(errorNorms),
    orders: errorNorms.partial(),
    figures: z.array(z.object({
      figure: text,
      values: z.array(figure).min(1),
      exact: figure.optional(),
      extrapolation,
    })),
  })),
  notes: z.array(text),
  plots: z.array(z.object({
    field: text,
    axis: text,
    files: z.array(curve.extend({ file: text })),
    exact: curves,
  })).optional(),
}).refine(
  ({ levels, fields }) => fields.every(({ errors }) => errors.length === levels.length),
  "each field needs one entry in errors for each level",
);

const sweep = z.object({
  paths: z.array(text).min(1),
  points: z.array(z.object({
    values: z.array(z.union([figure, text])),
    status: z.enum([...outcomeStatus.options, "missing"]),
    outputs: outputs.optional(),
    solve: z.object({ folder: text, seconds: figure }).optional(),
  })),
});

export const recordSchema: z.ZodType = z.object({
  format: z.literal(RECORD_FORMAT),
  command: z.enum(["solve", "verify", "bench", "compare", "report", "sweep"]),
  title: text,
  suite: text.optional(),
  seed: z.int().optional(),
  shard: z.object({ indices: z.array(count), count: count.max(10_000) }).optional(),
  environment: z.object({
    version: text,
    deno: text,
    v8: text,
    dependencies: z.record(text, text).optional(),
    machine: z.object({ os: text, arch: text, cpu: text }),
  }),
  solves: z.array(solve),
  checks: z.array(check),
  studies: z.array(study),
  rates: z.array(rate),
  comparison: comparison.optional(),
  sweep: sweep.optional(),
});
