/** Writes the JSON Schema of manifests. Run it as `deno task schema`. */
import { manifestJsonSchema } from "../cases/resolve_manifest.ts";

const target = new URL("../docs/manifest.schema.json", import.meta.url);
Deno.writeTextFileSync(target, JSON.stringify(manifestJsonSchema()) + "\n");
