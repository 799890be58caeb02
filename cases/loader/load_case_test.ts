import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { InputError } from "../../core/input_error.ts";
import { inTemporaryFolder } from "../../testing/run_cli.ts";
import {
  builtInCases,
  inputNotes,
  loadCase,
  loadManifest,
  toProblem,
  withOverrides,
} from "./load_case.ts";
import presets from "../presets/paper.json" with { type: "json" };

const WEDGE = `{
  "format": 1,
  "name": "wedge", // a comment
  "law": { "type": "euler", "gamma": 1.4 },
  "mesh": {
    "type": "polygon",
    "points": [[0, 0], [0.5, 0], [1.5, 0.2], [1.5, 1], [0, 1]],
    "edges": ["floor", "floor", "exit", "free", "free"],
    "size": 0.2,
  },
  "boundaries": {
    "free": { "type": "state", "density": 1.4, "velocity": [3, 0], "pressure": 1 },
    "floor": { "type": "wall" },
    "exit": { "type": "outflow" }
  },
  "degree": { "solution": 1, "geometry": 1 }
}`;

function loadFile(content: string | Uint8Array, overrides: string[] = []) {
  return inTemporaryFolder((folder) => {
    const path = join(folder, "case.json");
    Deno.writeFileSync(
      path,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
    const loaded = loadCase(path, overrides);
    toProblem(loaded);
    return loaded;
  });
}

function refusal(message: RegExp) {
  return (error: Error) => {
    assert.ok(error instanceof InputError, error.stack);
    assert.match(error.message, message);
    return true;
  };
}

Deno.test("every built-in case makes a problem, and resolves to itself", () => {
  for (const name of Object.keys(builtInCases)) {
    const loaded = loadCase(name);
    assert.deepEqual(loadManifest(loaded.manifest).manifest, loaded.manifest);
    assert.equal(toProblem(loaded).problem.mesh.degree, loaded.manifest.degree.geometry);
  }
});

Deno.test("a manifest means the same however it was saved", async () => {
  const { manifest } = await loadFile(WEDGE);
  const utf16 = new Uint8Array(Uint16Array.from("\ufeff" + WEDGE, (c) => c.charCodeAt(0)).buffer);
  const forms = [
    "\ufeff" + WEDGE,
    utf16,
    WEDGE.replaceAll("\n", "\r\n"),
    "# my wedge\n\n" + WEDGE.replaceAll("  ", "\t"),
    WEDGE.replaceAll(": ", ":\u00a0"),
  ];
  for (const form of forms) assert.deepEqual((await loadFile(form)).manifest, manifest);
});

const FAULTS: [from: string, to: string, message: RegExp][] = [
  ['"size"', '"szie"', /case.json:9:5: mesh.szie: unknown key. Did you mean "size"\?$/],
  ['"degree"', '"Degree"', /:16:3: Degree: unknown key. Did you mean "degree"\?$/],
  ['"gamma"', '"ratio"', /:4:29: law.ratio: unknown key. The keys here are type, gamma/],
  ['"euler"', '"Euler"', /:4:12: law.type: must be one of .*Did you mean "euler"/],
  ['"type": "wall"', '"tpye": "wall"', /floor.type: is missing.*Is "tpye" a misspelling/],
  ['"size": 0.2', '"size": 0.2, "size": 0.1', /:9:18: the key "size" is given twice/],
  ['"size": 0.2', '"size": 2.0D-1', /:9:16: .*write an exponent with e/],
  ['"size": 0.2', '"size": 0,2', /:9:15: .*decimals take a point/],
  ['"size": 0.2', '"size": -1', /:9:5: mesh.size: must be more than 0, but is -1/],
  ['"size": 0.2', '"size": 1e-6', /mesh.size: .* elements, and the limit is/],
  ['"format": 1', '"format": 2', /:2:3: format: is 2.*upgrade/],
  ['"solution": 1', '"solution": 40', /degree.solution: must be at most 8, but is 40/],
  ['"solution": 1', '"solution": 1.5', /degree.solution: must be a whole number/],
  ['"pressure": 1', '"pressure": -1', /:12:68: boundaries.free.pressure: must be positive/],
  ['"pressure": 1', '"pressure": true', /pressure: must be a number or a string, but is true/],
  ['"pressure": 1', '"pressure": "0.5 - y"', /pressure: must be positive, but is .* at x = /],
  ['"pressure": 1', '"pressure": "sqrt(x - 1)"', /pressure: must be positive, but is NaN/],
  ['"pressure": 1', '"pressure": "1 + t"', /:12:68: .*unknown name "t"/],
  ['"pressure": 1', '"pressure": "Deno.exit(3)"', /:12:68: .*formula/],
  ['"pressure": 1', '"u": 1', /free.u: is out of place.*\n.*free.pressure: is missing/],
  ['"outflow"', '"stream", "mach": 2, "density": 0', /exit.density: must be positive/],
  [
    '"outflow"',
    '"total-inflow", "totalPressure": 1, "totalDensity": 1, "direction": [1, 0]',
    /exit.direction: must point into the domain, but does not at x = 1.5/,
  ],
  ["[3, 0]", "[3]", /velocity: needs one entry for each space direction \(x, y\), but has 1/],
  ['"euler", "gamma": 1.4', '"nozzle", "area": 1', /"nozzle" needs one space direction/],
  ['"exit": {', '"exti": {', /:14:5: .*Did you mean "exit"\?\n.*"exit" has no condition/],
  ['"floor", "exit"', '"constructor", "exit"', /"constructor" has no condition/],
  ["[1.5, 1], [0, 1]", "[0, 1], [1.5, 1]", /case.json:\d+:\d+: mesh.*must not cross itself/],
  ['"wedge"', "[".repeat(10_000), /:3:42: brackets nest deeper than the limit of 32/],
  ['"wedge"', '"wedge", "__proto__": {}', /"__proto__" cannot be a key/],
  ["{", "My wedge\n{", /:1:1: .*a manifest starts with "\{"/],
  ["{", "{" + " ".repeat(3e6), /larger than the limit of 2 MB/],
  [WEDGE, "", /:1:1: expected a value, found the end of the file/],
  [WEDGE, "[]", /must be an object, but is \[\]/],
];

Deno.test("a fault is refused with its file, place and cause", async () => {
  for (const [from, to, message] of FAULTS) {
    await assert.rejects(loadFile(WEDGE.replace(from, to)), refusal(message), to.slice(0, 40));
  }
});

Deno.test("conditions must suit the law", () => {
  const faults: [string, RegExp][] = [
    [
      'boundaries.xmax={"type":"subsonic-outflow","pressure":1}',
      /belongs to another law .euler, nozzle/,
    ],
    ['boundaries.xmax={"type":"wall"}', /xmax.type: "wall" belongs to .*; the burgers law takes/],
    ["boundaries.xmin.density=1", /density: is out of place; a state of the burgers law has u/],
    ['boundaries={"xmin":{"type":"outflow"}}', /nothing determines the solution/],
    ['law={"type":"scalar","flux":["u*x"]}', /law.flux\[0\]: .*unknown name "x"/],
  ];
  for (const [setting, message] of faults) {
    assert.throws(() => loadCase("moving-jump", [setting]), refusal(message));
  }
  assert.throws(() => toProblem(loadCase("nozzle", ["law.area=5-x"])), refusal(/0 at x = 5/));
  assert.throws(() => loadCase("nozzle", ["unsteady=true"]), refusal(/two or three coordinates/));
});

Deno.test("a wall may stand or move in space-time, but not lie at one time", async () => {
  const tube = (...settings: string[]) =>
    loadFile(WEDGE, ["unsteady=true", "boundaries.free.velocity=[0]", ...settings]);
  await assert.rejects(
    tube(),
    refusal(/case.json:13:\d+: boundaries.floor.type: .*one time.*t = 0;/),
  );
  await tube('mesh.edges=["free","floor","floor","exit","floor"]');
});

Deno.test("what would not fit in memory is refused before its mesh is built", () => {
  const huge = ["mesh.cells=[30,30,30]", "degree.solution=8", "degree.geometry=6"];
  assert.throws(() => toProblem(loadCase("advec-planar", huge)), refusal(/need about .* GB/));
});

Deno.test("a large mesh's faults are found on a coarse one", () => {
  const faults: [string, RegExp][] = [
    ["boundaries.strut=null", /"strut" has no condition/],
    ["boundaries.inflow.pressure=0.5-y", /must be positive/],
    ["degree.solution=8", /need about .* GB/],
  ];
  for (const [setting, message] of faults) {
    const large = loadCase("scramjet", ["mesh.size=0.007", "degree.solution=0", setting]);
    assert.throws(() => toProblem(large), refusal(message));
  }
});

Deno.test("--set reads JSON or else a string, reaches into lists, and removes with null", () => {
  const settings = ["mesh.cells[0]=5", "mesh.cells.1=3", "boundaries.xmin.u=t>=1", "title=null"];
  const { manifest } = loadCase("moving-jump", settings);
  assert.deepEqual(Object(manifest.mesh).cells, [5, 3]);
  assert.deepEqual(manifest.boundaries.xmin, { type: "state", u: "t>=1" });
  assert.equal(manifest.title, undefined);
  assert.deepEqual(Object(loadCase("moving-jump").manifest.mesh).cells, [8, 4]);
});

Deno.test("a bad --set is blamed, and not the file", async () => {
  const faults: [string, RegExp][] = [
    ["degree.soluton=2", /with --set degree.soluton=2: .*Did you mean "solution"/],
    ["degree", /expected path=value/],
    ["__proto__.polluted=1", /expected path=value/],
    ["constructor.prototype.polluted=1", /constructor: unknown key/],
    ["name.first=1", /name has no parts/],
    ["mesh.points.9=[1,1]", /a list of 5/],
    ["solver.preset=paper:daimond", /Did you mean "paper:diamond"/],
  ];
  for (const [setting, message] of faults) {
    await assert.rejects(loadFile(WEDGE, [setting]), refusal(message));
  }
  assert.equal("polluted" in {}, false);
});

Deno.test("the user's solver keys are merged over a preset", () => {
  const settings = ["solver=null", "solver.preset=paper:diamond", "solver.collapse.enabled=false"];
  const solver = Object(withOverrides(loadCase("wedge"), settings).manifest.solver);
  const { collapse, ...rest } = Object(presets).diamond;
  assert.partialDeepStrictEqual(solver, { ...rest, collapse: { ...collapse, enabled: false } });
  assert.equal("preset" in solver, false);
});

Deno.test("a retired key is accepted with a note, which no preset earns", () => {
  const notesFor = (setting) => inputNotes(loadCase("wedge", [setting]));
  assert.match(notesFor("solver.reinitialisation.maxResets=0").join(), /maxResets has no effect/);
  for (const name of Object.keys(presets)) {
    assert.deepEqual(notesFor(`solver.preset=paper:${name}`), []);
  }
});

Deno.test("a mesh file is found beside its manifest, and hashed", () =>
  inTemporaryFolder((folder) => {
    const path = join(folder, "case.json");
    const mesh = 'mesh={"type":"file","path":"wedge.su2"}';
    Deno.writeTextFileSync(path, WEDGE);
    assert.throws(() => loadCase(path, [mesh]), refusal(/mesh.path: .*wedge.su2.*no such file/));
    Deno.writeTextFileSync(join(folder, "wedge.su2"), "NDIME= 2\n");
    const loaded = loadCase(path, [mesh]);
    assert.equal(loaded.inputs[0].sha256, createHash("sha256").update("NDIME= 2\n").digest("hex"));
    assert.throws(() => toProblem(loaded), refusal(/wedge.su2/));
  }));

Deno.test("an unknown case is told from a missing file", () => {
  assert.throws(() => loadCase("daimond"), refusal(/Did you mean "diamond"/));
  assert.throws(() => loadCase("absent.json"), refusal(/absent.json: .*no such file/));
});
