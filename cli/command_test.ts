import assert from "node:assert/strict";
import { type Command, helpText, parseArguments } from "./command.ts";

const COMMAND: Command = {
  name: "try",
  summary: "Try something.",
  operands: { usage: "CASE", min: 1, max: 1 },
  options: {
    set: { value: "a=b", multiple: true, description: "Sets." },
    seed: { value: "N", description: "Seeds." },
    suite: { choices: ["quick", "paper"], description: "Chooses." },
    json: { description: "Prints JSON." },
  },
  run: () => 0,
};

Deno.test("options are read in either spelling, on either side of the operands", () => {
  const args = parseArguments(COMMAND, "--json sod --set a=-1 --set=b=2 --seed -3".split(" "));
  assert.deepEqual(args.operands, ["sod"]);
  assert.deepEqual(args.list("set"), ["a=-1", "b=2"]);
  assert.equal(args.integer("seed", -5, 5), -3);
  assert.equal(args.flag("json"), true);
  assert.equal(args.text("suite"), undefined);
  assert.throws(() => args.integer("seed", 0, 5), /from 0 to 5, but is "-3"/);
});

Deno.test("a misused option is named", () => {
  const faults: [string, RegExp][] = [
    ["sod --sutie quick", /unknown option --sutie. Did you mean "--suite"/],
    ["sod --suite slow", /one of quick, paper/],
    ["sod --seed", /--seed needs a value/],
    ["sod --seed --json", /--seed needs a value/],
    ["sod --seed 1 --seed 2", /given twice/],
    ["sod --json=no", /takes no value/],
    ["sod nozzle", /unexpected argument "nozzle"/],
    ["--json", /too few arguments\nUsage: shocktrack try CASE/],
  ];
  for (const [line, message] of faults) {
    assert.throws(() => parseArguments(COMMAND, line.split(" ")), { name: "InputError", message });
  }
});

Deno.test("help lists the options with their values", () => {
  assert.match(helpText(COMMAND), /--seed N +Seeds\.\n +--suite quick\|paper +Chooses\./);
});
