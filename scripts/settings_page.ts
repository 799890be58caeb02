/** The text of docs/settings.md, from the solver's schema. */
import { z } from "zod";
import { RETIRED, solverSchema } from "../core/tracking/options.ts";

type Node = z.core.JSONSchema.JSONSchema;

/** The keys that a user may need, and when. */
const EVERYDAY: Record<string, string> = {
  "frozenMesh": "To see what tracking buys, or for a second opinion",
  "maxIterations": "Raise it if the record says that it was used up",
  "retries": "Raise it if each try comes nearer to passing; 0 fails fast",
  "refinement.growth": "Raise it for many waves, or small ones, on a coarse mesh",
  "tolerance.patience": "Raise it to check that the answer does not depend on the search's length",
};

/** Each key's path, with its default and its meaning. */
function keysOf(node: Node, path: string[] = []): { key: string; cells: string }[] {
  if (node.properties) {
    return Object.entries(node.properties).flatMap(([key, child]) =>
      keysOf(child as Node, [...path, key])
    );
  }
  const others = node.enum?.slice(1).map((name) => `\`${name}\``).join(", ");
  const usual = node.default === undefined ? "" : `\`${node.default}\``;
  const values = usual + (others ? `; or ${others}` : ""), key = path.join(".");
  return [{ key, cells: `| \`${key}\` | ${values} | ${node.description} |` }];
}

export function settingsPage(): string {
  const keys = keysOf(z.toJSONSchema(solverSchema, { io: "input" }));
  return [
    "# Solver settings",
    "",
    "A manifest needs none of these. They go in its `solver` section, or on the command line as in",
    "`--set solver.refinement.growth=1.5`. `deno task schema` writes this page.",
    "",
    "## Keys that you may need",
    "",
    "For a better answer, first try a finer mesh, a higher degree or [`accuracy`](outputs.md).",
    "",
    "| Key | Default | Meaning | When |",
    "| --- | --- | --- | --- |",
    ...keys.filter(({ key }) => key in EVERYDAY).map(({ key, cells }) =>
      `${cells} ${EVERYDAY[key]} |`
    ),
    "",
    "## Keys for studying the method",
    "",
    "These state the paper's parameters, and switch our additions to it. Symbols are the paper's, and",
    "[the method](method.md) explains the rest.",
    "",
    "| Key | Default | Meaning |",
    "| --- | --- | --- |",
    ...keys.filter(({ key }) => !(key in EVERYDAY || key in RETIRED)).map(({ cells }) => cells),
    "",
    "## Retired keys",
    "",
    "These are still accepted, and `solve` prints a note.",
    "",
    ...Object.entries(RETIRED).map(([key, note]) => `- \`${key}\` ${note}.`),
    "",
  ].join("\n");
}
