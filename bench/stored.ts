/** Reading the bench's own files back. */
import type { z } from "zod";
import { InputError } from "../core/input_error.ts";
import { BENCH_FORMAT } from "./results.ts";

/** Checks data from a file against its schema; `kind` is what messages call the file. */
export function checkStored<T>(data: unknown, schema: z.ZodType<T>, kind: string, path: string): T {
  const { format } = Object(data);
  if (typeof format === "number" && format > BENCH_FORMAT) {
    throw new InputError(
      `${path}: the ${kind} has format ${format}, and this version reads format ${BENCH_FORMAT}; ` +
        "upgrade shocktrack",
    );
  }
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const [{ path: keys, message }] = result.error.issues;
  throw new InputError(`${path}: is not a ${kind}: at ${keys.join(".") || "the top"}: ${message}`);
}
