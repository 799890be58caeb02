/** The step by which a solve has its jumps and kinks on faces, to set beside the paper's. */
import { type LoadedCase, toProblem } from "../../cases/loader/load_case.ts";
import { Sampler } from "../../core/dg/sampling/sampler.ts";
import type { Solution } from "../../core/problem.ts";
import { bindExact } from "../bindings/bind_exact.ts";
import { shockPositionError } from "../measures/jumps.ts";
import { jumpsOnLine, kinksOnLine } from "../measures/line_checks.ts";
import { resolveLine } from "../measures/lines.ts";
import published from "../paper_runs.json" with { type: "json" };

/** A jump whose check sets no limit on its position must be within this factor of its last error. */
const SETTLED = 2;

export interface TrackingWatch {
  /** Takes the flow as it stands after so many steps. */
  see(steps: number, flow: Solution): void;
  /** The step since which the case's `jumps` and `kinks` checks have held, if they now do. */
  since(): number | undefined;
}

/** Undefined unless the paper gives such a step for this case. */
export function watchTracking(loaded: LoadedCase): TrackingWatch | undefined {
  const specs = (loaded.manifest.checks ?? [])
    .filter((spec) => spec.measure === "jumps" || spec.measure === "kinks");
  const isPublished = published.runs.some((run) =>
    run.case === loaded.source.name && run.trackedBy
  );
  if (!isPublished || specs.length === 0) return undefined;
  const { problem } = toProblem(loaded), exact = bindExact(loaded.manifest, problem);
  const unlimited = specs.filter(({ within }) => !within).map(({ line }) =>
    resolveLine(problem, line)
  );
  /** The steps since the checks last failed. */
  let held: { steps: number; error: number }[] = [];
  return {
    see(steps, flow) {
      const subject = { problem, exact, sampler: new Sampler(flow) };
      const holds = specs.every((spec) =>
        (spec.measure === "jumps" ? jumpsOnLine(subject, spec) : kinksOnLine(subject, spec))
          .every(({ passed }) => passed)
      );
      if (!holds) held = [];
      else {held.push({
          steps,
          error: Math.max(0, ...unlimited.map((line) => shockPositionError(subject, line))),
        });}
    },
    since() {
      const lastUnsettled = held.findLastIndex(({ error }) => error > SETTLED * held.at(-1)!.error);
      return held[lastUnsettled + 1]?.steps;
    },
  };
}
