/** The tables of experiments, whose solves are recorded whichever way they fall. */
import type { LoadedCase } from "../../cases/loader/load_case.ts";
import type { Check, Outcome, OutcomeStudy } from "../../run/records/record.ts";
import type { Solved } from "../../run/run_solve.ts";

const TABLES = {
  "ablation": {
    title: "Ablation",
    description: "The paper's direct start and parameters, with each robustness measure switched " +
      "off in turn. The paper finds collapse and re-initialisation the most critical.",
  },
  "direct-start": {
    title: "Direct start",
    description: "The paper claims that no case needs continuation in the degree. Each is tried " +
      "from the first-order solution with the paper's parameters.",
  },
  "paper-ladders": {
    title: "Ladders in the paper's way",
    description: "Each level of the convergence studies, with the paper's parameters. Its checks " +
      "are the three that every solve must pass.",
  },
};

/** A table of one row. `solved` may be the message that stopped the solve. */
export function outcomeStudy(
  table: keyof typeof TABLES,
  variant: string,
  loaded: LoadedCase,
  solved: Solved | string,
  check: (loaded: LoadedCase, solved: Solved) => Check[],
): OutcomeStudy {
  const outcome = typeof solved === "string"
    ? stopped(solved)
    : outcomeOf(loaded, solved, check(loaded, solved));
  const rows = [{ case: loaded.manifest.name, variant, ...outcome }];
  return { type: "outcomes", id: table, ...TABLES[table], rows };
}

type Result = Omit<Outcome, "case" | "variant">;

function stopped(note: string): Result {
  const unknown = { iterations: NaN, elements: NaN, residual: NaN, enrichedResidual: NaN };
  return { status: "stopped", ...unknown, checksPassed: 0, checksTotal: 0, note };
}

function outcomeOf(loaded: LoadedCase, solved: Solved, checks: Check[]): Result {
  const missed = checks.filter(({ status }) => status !== "passed");
  const capped = solved.counts.sqpIterations >= (loaded.manifest.solver?.maxIterations as number);
  const notes = [
    capped && "Reached its cap on iterations.",
    missed.length > 0 && `Misses: ${missed.map(({ name }) => name).join("; ")}.`,
  ];
  return {
    status: solved.status,
    iterations: solved.counts.sqpIterations,
    elements: solved.elements.final,
    ...solved.unscaled,
    checksPassed: checks.length - missed.length,
    checksTotal: checks.length,
    checks,
    note: notes.filter(Boolean).join(" ") || undefined,
    solve: solved.id,
  };
}
