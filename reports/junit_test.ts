import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { outsideProgramTest } from "../testing/outside_program.ts";
import { junitXml } from "./junit.ts";
import { MARKUP, syntheticRecord } from "./testing/synthetic_record.ts";

const READER = `
import json, sys, xml.etree.ElementTree as tree
root = tree.parse(sys.stdin.buffer).getroot()
print(json.dumps([root.attrib, [[case.get("name"), case[0].tag] for case in root.iter("testcase")]]))
`;

outsideProgramTest("Python reads the JUnit file back, whatever its text holds", "python3", () => {
  const record = syntheticRecord();
  record.checks[0].name = "bell\x07 half\ud800";
  const output = execFileSync("python3", ["-c", READER], { input: junitXml(record) });
  assert.deepEqual(JSON.parse(output.toString()), [
    { name: MARKUP, tests: "4", failures: "1", errors: "0", skipped: "1", time: "6.000" },
    [
      ["bell\ufffd half\ufffd", "system-out"],
      ["drag", "system-out"],
      ["=1+1", "skipped"],
      [MARKUP, "failure"],
    ],
  ]);
});
