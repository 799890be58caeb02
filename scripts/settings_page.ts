/** The text of docs/settings.md, from the solver's schema. */
import { z } from "zod";
import { solverSchema } from "../core/tracking/options.ts";

type Node = z.core.JSONSchema.JSONSchema;

function rows(node: Node, path: string[]): string[] {
  if (node.properties) {
    return Object.entries(node.properties).flatMap(([key, child]) =>
      rows(child as Node, [...path, key])
    );
  }
  const others = node.enum?.slice(1).map((name) => `\`${name}\``).join(", ");
  const values = `\`${node.default}\`` + (others ? `; or ${others}` : "");
  return [`| \`${path.join(".")}\` | ${values} | ${node.description} |`];
}

export function settingsPage(): string {
  return [
    "# Solver settings",
    "",
    "A manifest needs none of these. They go in its `solver` section, or on the command line as in",
    "`--set solver.refinement.growth=1.5`. Symbols are the paper's, and [the method](method.md) explains",
    "the rest. `deno task schema` writes this page.",
    "",
    "| Key | Default | Meaning |",
    "| --- | --- | --- |",
    ...rows(z.toJSONSchema(solverSchema, { io: "input" }), []),
    "",
  ].join("\n");
}
