/**
 * Two rules of steady flow that a weak solution can break with hardly any residual: total pressure
 * is lost only at shocks, and every streamline comes from an inflow. Both are tested where the flow
 * is subsonic. No shock stands inside such a region, and a fault there changes the whole flow,
 * however small it is, as a pocket on a trailing edge changes the lift.
 *
 * "Head" is the logarithm of the total pressure. Losses are shares of the dynamic head.
 */
import { groupBy } from "../../group_by.ts";
import { smallest } from "../../linalg/vector.ts";
import { power } from "../../portable_math.ts";
import { type LawDiagnostic, REFINE } from "../inspection.ts";
import {
  dynamicHead,
  normalShockLoss,
  type Passage,
  speedAndHead,
  type SubsonicFlow,
  subsonicFlow,
} from "./subsonic_flow.ts";

/** Gas at rest has no dynamic head, so a Mach number below this counts as this. */
const LEAST_MACH = 0.01;

function headScale(gamma: number, { fastest }: SubsonicFlow): number {
  return Number(dynamicHead(gamma, Math.max(fastest, LEAST_MACH) ** 2));
}

function meanOver(passages: Passage[], value: (passage: Passage) => number): number {
  const total = passages.reduce((sum, { mass }) => sum + mass, 0);
  return passages.reduce((sum, passage) => sum + passage.mass * value(passage), 0) / total;
}

/** Losses are carried downstream until they change by less than this, or for this many sweeps. */
const SETTLED = 1e-6, MOST_SWEEPS = 200;

/** The head that the gas leaving each element has lost since it became subsonic, or came in. */
function accumulatedLosses({ isSubsonic, passages }: SubsonicFlow): Float64Array {
  const entering = groupBy(passages, ({ to }) => to),
    leaving = groupBy(passages, ({ from }) => from);
  const crossed = [...isSubsonic.keys()]
    .filter((element) => isSubsonic[element] && entering.has(element) && leaving.has(element));
  const own = crossed.map((element) =>
    meanOver(
      entering.get(element)!,
      ({ from, before, after }) => isSubsonic[from] ? before : after,
    ) -
    meanOver(leaving.get(element)!, ({ before }) => before)
  );
  const losses = new Float64Array(isSubsonic.length);
  for (let sweep = 0, change = Infinity; sweep < MOST_SWEEPS && change > SETTLED; sweep++) {
    change = 0;
    crossed.forEach((element, k) => {
      const loss = own[k] + meanOver(entering.get(element)!, ({ from }) => losses[from] ?? 0);
      change = Math.max(change, Math.abs(loss - losses[element]));
      losses[element] = loss;
    });
  }
  return losses;
}

/** False entropy counts in proportion in a region smaller than this, such as that behind a short Mach stem. */
const FULL_REGION = 0.1;

export function falseEntropy(gamma: number): LawDiagnostic {
  return {
    name: "false entropy",
    description:
      "Total pressure lost or gained away from shocks in subsonic flow, over the dynamic pressure",
    limit: 0.03,
    advice: `The mesh makes a layer of entropy, which can change the forces. ${REFINE}`,
    flaw: "stagnation",
    measure(survey) {
      const flow = subsonicFlow(gamma, survey), scale = headScale(gamma, flow);
      const byElement = accumulatedLosses(flow);
      for (const region of flow.regions) {
        const samples = region.flatMap((element) => survey.elements[element].samples);
        const size = power(
          samples.reduce((sum, { weight }) => sum + weight, 0),
          1 / samples[0].point.length,
        );
        const share = Math.min(1, size / FULL_REGION) / scale;
        for (const element of region) byElement[element] = share * Math.abs(byElement[element]);
      }
      return { byElement, discounted: false };
    },
  };
}

/** Gas is slow below this share of the fastest subsonic Mach number. */
const SLOW = 0.4;
/** A tangle in a shock can make any entropy. It is taken to pass no more than this share of the gas. */
const TANGLED_SHARE = 1e-4;
/**
 * Faster gas that enters a subsonic region is crossing a shock. Its head is taken point by point, since
 * a face's mean would hide a thin layer that arrives with less.
 */
const AHEAD_OF_SHOCK = 1.2;

/** The head that a normal shock would leave in an element's gas, of which the faster counts for more. */
function pitotHead(gamma: number, points: SubsonicFlow["points"][number]): number {
  const total = points.reduce((sum, { mach }) => sum + mach, 0);
  return points.reduce(
    (sum, { mach, head }) => sum + mach / total * (head - normalShockLoss(gamma, mach)),
    0,
  );
}

/**
 * The least head that shocks leave in the gas that enters a subsonic region. Gas also leaks across
 * the slip line round a dead pocket, and seems to lose more there than any shock could take.
 */
function headBehindShocks(gamma: number, flow: SubsonicFlow, region: Set<number>): number {
  const entries = flow.passages
    .filter(({ from, to }) => from >= 0 && !region.has(from) && region.has(to))
    .flatMap(({ from, after: mean, parts }) =>
      parts.map(({ mass, mach, before, after }) => ({
        mass,
        head: mach > AHEAD_OF_SHOCK
          ? Math.max(after, before - normalShockLoss(gamma, mach))
          : Math.max(mean, pitotHead(gamma, flow.points[from])),
      }))
    )
    .sort((a, b) => a.head - b.head);
  let ignored = TANGLED_SHARE * entries.reduce((sum, { mass }) => sum + mass, 0);
  return entries.find(({ mass }) => (ignored -= mass) < 0)?.head ?? Infinity;
}

export function deadGas(gamma: number): LawDiagnostic {
  return {
    name: "dead gas",
    description:
      "Shortfall of slow gas's total pressure from any that reaches it, over the dynamic pressure",
    limit: 0.08,
    advice:
      "A pocket of gas is cut off from the inflow. Inviscid flow does not determine such a pocket, as behind a blunt base. " +
      REFINE,
    flaw: "stagnation",
    measure(survey) {
      const flow = subsonicFlow(gamma, survey), scale = headScale(gamma, flow);
      const given = smallest(survey.data.map((state) => Number(speedAndHead(gamma, state).head)));
      const byElement = new Float64Array(flow.points.length);
      for (const region of flow.regions) {
        const least = Math.min(given, headBehindShocks(gamma, flow, new Set(region)));
        for (const element of region) {
          const slow = flow.points[element].filter(({ mach }) => mach < SLOW * flow.fastest);
          byElement[element] = Math.max(0, ...slow.map(({ head }) => least - head)) / scale;
        }
      }
      return { byElement, discounted: false };
    },
  };
}
