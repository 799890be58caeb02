import { deepEqual, equal } from "node:assert/strict";
import { csvRow, historyCsv } from "./csv.ts";

Deno.test("numbers keep their digits and signs, and text stays text", () => {
  equal(csvRow([-0.1 - 0.2, undefined, "wall", 1e-300]), "-0.30000000000000004,,wall,1e-300");
  equal(csvRow(['a "b", c', "two\nlines"]), '"a ""b"", c","two\nlines"');
  equal(csvRow(["=1+1", "@a", "-x", "+y"]), "'=1+1,'@a,'-x,'+y");
});

Deno.test("the history has a column for everything that a step records", () => {
  // deno-fmt-ignore
  const step = {
    iteration: 1, degree: { solution: 2, geometry: 3 }, elements: 4, residual: 5,
    enrichedResidual: 6, optimality: 7, distortion: 8, stepLength: 9, regularisation: 10,
    distortionWeight: 11, penalty: 12, backtracks: 13, krylovIterations: 14, collapses: 15,
    splits: 16, straightened: 17, resets: 18,
  };
  const [header, row] = historyCsv([step]).split("\n").map((line) => line.split(","));
  const { degree, ...rest } = step;
  const wanted = { ...rest, solutionDegree: degree.solution, geometryDegree: degree.geometry };
  const camel = (name: string) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
  deepEqual(Object.fromEntries(header.map((name, k) => [camel(name), Number(row[k])])), wanted);
});
