/**
 * Verification: solves, measured against exact answers.
 *
 * To judge one solve from a script, `checkSolve(loadCase("sod"), result)` gives its checks, and
 * `verdictTable(checks)` prints them. For the robustness suite, `drawFamily(name, seed)` gives
 * manifests, and `judge(loadManifest(manifest), result)` says whether a run is right.
 */
export { bindExact } from "./bindings/bind_exact.ts";
export type { ExactSolution } from "./bindings/exact_solution.ts";
export { mergeRecords } from "./records/merge_records.ts";
export type * from "./records/record.ts";
export { decodeRecord, encodeRecord } from "./records/record_json.ts";
export { checkSolve } from "./solve_checks.ts";
export { verdictTable } from "./verdict_table.ts";
export { judge } from "./robustness/judge.ts";
export { drawFamily, FAMILY_NAMES } from "./robustness/plan.ts";
export { planSuite, runSuite, type SuiteRequest } from "./run_suite.ts";
