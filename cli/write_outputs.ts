import { join } from "node:path";
import { renderReport } from "../reports/render.ts";
import type { RunRecord } from "../verify/record.ts";
import { encodeRecord } from "../verify/record_json.ts";
import { writeAtomically } from "./files.ts";

/** Writes record.json, then report.html, and returns the report's path. */
export async function writeOutputs(folder: string, record: RunRecord): Promise<string> {
  writeAtomically(join(folder, "record.json"), encodeRecord(record));
  const report = join(folder, "report.html");
  writeAtomically(report, await renderReport(record));
  return report;
}
