/** The shape of a manifest. Rules that join several sections are in `check_physics.ts`. */
import { z } from "zod";
import type { BoundarySpec } from "../core/problem.ts";
import { solverSchema, type SolverSettings } from "../core/tracking/options.ts";
import { meshSchema } from "./mesh_schema.ts";
import { checksSchema, exactSchema, studySchema } from "./verification_schema.ts";

export const MAX_DEGREE = { solution: 8, geometry: 6 };

const field = z.union([z.number(), z.string().min(1)]);
const fields = z.array(field).min(1).max(3);
const gamma = z.number().gt(1).default(1.4).describe("Ratio of specific heats.");
const density = field.describe("Density: a positive number, or a formula in the coordinates.");
const pressure = field.describe("Pressure: a positive number, or a formula in the coordinates.");

const law = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("advection"),
    velocity: fields.describe("A number or formula in the coordinates for each space direction."),
  }),
  z.strictObject({ type: z.literal("burgers") }),
  z.strictObject({
    type: z.literal("scalar"),
    flux: fields.describe("A formula in u for each space direction."),
  }),
  z.strictObject({ type: z.literal("euler"), gamma }),
  z.strictObject({
    type: z.literal("nozzle"),
    gamma,
    area: field.describe("Cross-section: a positive number, or a formula in x."),
  }),
]).describe("The conservation law.");

const boundary = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("state"),
    u: field.optional().describe("The exterior value, for a scalar law."),
    density: density.optional(),
    velocity: fields.optional().describe("A number or formula for each space direction."),
    pressure: pressure.optional(),
  }),
  z.strictObject({ type: z.literal("wall") }),
  z.strictObject({ type: z.literal("outflow") }),
  z.strictObject({ type: z.literal("subsonic-inflow"), density, pressure }),
  z.strictObject({ type: z.literal("subsonic-outflow"), pressure }),
]);

const degree = z.strictObject({
  solution: z.int().min(0).max(MAX_DEGREE.solution).describe("Degree p of the solution."),
  geometry: z.int().min(1).max(MAX_DEGREE.geometry).default(1).describe("Degree q of the mesh."),
}).describe("Polynomial degrees.");

const preset = z.string().optional().describe(
  'A row of the paper\'s table, such as "paper:diamond". The other keys override it.',
);

export const manifestSchema = z.strictObject({
  $schema: z.string().optional().describe("For editors: where this schema is."),
  format: z.literal(1).describe("Version of the manifest format."),
  name: z.string().min(1).max(100).describe("Names the case, and its folder under out/."),
  title: z.string().max(1000).optional().describe("A line for reports."),
  law,
  unsteady: z.boolean().default(false).describe("The last coordinate is time, named t."),
  mesh: meshSchema,
  boundaries: z.record(z.string(), boundary).describe("A condition for each boundary name."),
  degree,
  solver: solverSchema.extend({ preset }).optional(),
  exact: exactSchema.optional(),
  checks: checksSchema.optional(),
  study: studySchema.optional(),
}).meta({ title: "shocktrack manifest" });

type Parsed = z.output<typeof manifestSchema>;

/** A manifest once checked, with its defaults filled in and its preset merged into `solver`. */
export interface Manifest extends Omit<Parsed, "$schema" | "boundaries" | "solver"> {
  boundaries: Record<string, BoundarySpec>;
  solver?: SolverSettings;
}
