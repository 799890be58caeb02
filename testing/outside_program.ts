/** Tests that need a program which Deno does not bring. */

/** A program's name, or a whole command that succeeds only when what is needed is there. */
export type Requirement = string | string[];

/**
 * Registers a test that is skipped, with the reason in its name, when `requirement` is missing.
 * With SHOCKTRACK_REQUIRE_TOOLS=1 it fails instead.
 *
 * @example outsideProgramTest("reads Gmsh's output", "gmsh", () => {});
 * @example outsideProgramTest("VTK agrees", ["/usr/bin/python3", "-c", "import vtk"], () => {});
 */
export function outsideProgramTest(
  name: string,
  requirement: Requirement,
  body: (context: Deno.TestContext) => void | Promise<void>,
): void {
  if (isAvailable(requirement)) {
    Deno.test({ name, fn: body, sanitizeOps: false, sanitizeResources: false });
    return;
  }
  const reason = `needs ${[requirement].flat().join(" ")}`;
  Deno.test({
    name: `${name} (${reason})`,
    ignore: Deno.env.get("SHOCKTRACK_REQUIRE_TOOLS") !== "1",
    fn() {
      throw new Error(`This test ${reason}, and SHOCKTRACK_REQUIRE_TOOLS is set.`);
    },
  });
}

/** The full path of a program on PATH. */
export function findProgram(name: string): string | undefined {
  const { success, stdout } = new Deno.Command("sh", { args: ["-c", 'command -v "$0"', name] })
    .outputSync();
  return success ? new TextDecoder().decode(stdout).trim() : undefined;
}

function isAvailable(requirement: Requirement): boolean {
  const [program, ...args] = [requirement].flat();
  if (findProgram(program) === undefined) return false;
  return args.length === 0 || new Deno.Command(program, { args }).outputSync().success;
}
