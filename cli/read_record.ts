import { join } from "node:path";
import { isFile, readInput } from "../cases/read_input.ts";
import { decodeText } from "../cases/text.ts";
import type { RunRecord } from "../verify/record.ts";
import { decodeRecord } from "../verify/record_json.ts";
import { exists } from "./files.ts";

/** Reads a record's file, or the record.json of a folder. */
export function readRecord(fileOrFolder: string): RunRecord {
  const isFolder = exists(fileOrFolder) && !isFile(fileOrFolder);
  const path = isFolder ? join(fileOrFolder, "record.json") : fileOrFolder;
  return decodeRecord(decodeText(readInput(path), path), path);
}
