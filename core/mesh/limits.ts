/** Bounds on meshes, checked before memory is spent on them. */
import { InputError } from "../input_error.ts";

export const MAX_ELEMENTS = 250_000;
export const MAX_MESH_FILE_BYTES = 256 * 2 ** 20;

/** Refuses a mesh of more than `MAX_ELEMENTS`; `source` names what asked for it. */
export function checkElementCount(count: number, source: string): void {
  if (count <= MAX_ELEMENTS) return;
  const found = count < 1e15 ? Math.round(count).toLocaleString("en") : count.toPrecision(2);
  throw new InputError(
    `${source}: this gives about ${found} elements, and the limit is ` +
      `${MAX_ELEMENTS.toLocaleString("en")}`,
  );
}
