/** The additions suite: one sample of problems, solved with each of our additions switched off in turn. */
import { didYouMean } from "../../cases/loader/did_you_mean.ts";
import { loadCase, type LoadedCase, loadManifest } from "../../cases/loader/load_case.ts";
import { InputError } from "../../core/input_error.ts";
import type { TrialJob } from "../jobs/job.ts";
import { drawFamily } from "../robustness/plan.ts";
import { ADDITIONS, CONTROL } from "./additions.ts";

/** Runs of the robustness families, spread over the kinds that each one cycles through. */
const DRAWN: Record<string, number[]> = {
  "nozzle": [0, 7, 14],
  "iburg-acc": [0, 7, 14],
  "scalar-riemann": [0, 5, 10, 15],
  "euler-riemann": [0, 3, 6, 9, 12, 15, 18],
  "wedge": [0, 5, 10, 15],
  "cylinder-diamond": [0, 3, 6, 9, 12, 15, 16, 19],
  "three-dimensional": [0, 7, 14],
};
const CLASSICS = [
  "laval",
  "prandtl-meyer",
  "cone",
  "bow-shock",
  "sphere-axial",
  "supersonic-vortex",
  "hydraulic-jump",
  "oblique-jump",
];

/** A pass weighs the first try alone, since retries would hide what an addition prevents. */
const FIRST_TRY = "solver.retries=0";

/** The other passes mean little unless the control solves this share. */
const CONTROL_RATE = 0.9;

function sample(seed: number, overrides: string[]): LoadedCase[] {
  const drawn = Object.entries(DRAWN).flatMap(([family, runs]) => {
    const manifests = drawFamily(family, seed);
    return runs.map((k) => loadManifest(manifests[k], { name: `${family}/${k}`, overrides }));
  });
  return [...drawn, ...CLASSICS.map((name) => loadCase(name, overrides))];
}

/** `names` are additions; none means all. The control always runs. */
export function planAdditions(names: string[], seed: number, settings: string[]): TrialJob[] {
  const known = [CONTROL, ...Object.keys(ADDITIONS)];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError(
      `there is no addition "${unknown}".${didYouMean(unknown, known)} ` +
        `There are ${known.join(", ")}.`,
    );
  }
  const passes = known.filter((name) =>
    name === CONTROL || names.length === 0 || names.includes(name)
  );
  return passes.flatMap((pass) => {
    const off = pass === CONTROL ? [] : [`solver.${ADDITIONS[pass]}`];
    const problems = sample(seed, [FIRST_TRY, ...settings, ...off]);
    const required = pass === CONTROL ? CONTROL_RATE : undefined;
    return problems.map((loaded) => ({
      type: "trial" as const,
      id: `${pass}/${loaded.source.name}`,
      loaded,
      cost: 1,
      rates: [{ family: "sample", settings: pass, planned: problems.length, required }],
      keepSolution: false,
      byOwnChecks: CLASSICS.includes(loaded.source.name),
    }));
  });
}
