/** A steady solution's subsonic elements, and the gas that passes between them. */
import { connectedSets } from "../../connected_sets.ts";
import { add, div, dot, log, max, mul, type Term } from "../../formula/expression.ts";
import { largest } from "../../linalg/vector.ts";
import type { FaceSurvey, Survey } from "../inspection.ts";
import { gasOf } from "./gas.ts";

/** Keeps the logarithms finite in a state that is not physical. */
const TINY = 1e-300;

/** The square of the Mach number, and the logarithm of the total pressure. */
export function speedAndHead(gamma: number, state: Term[]): { machSquared: Term; head: Term } {
  const gas = gasOf(gamma, state), pressure = max(gas.pressure, TINY);
  const machSquared = div(mul(gas.density, dot(gas.velocity, gas.velocity)), mul(gamma, pressure));
  return { machSquared, head: add(log(pressure), dynamicHead(gamma, machSquared)) };
}

/** The logarithm of total over static pressure. */
export function dynamicHead(gamma: number, machSquared: Term): Term {
  return mul(gamma / (gamma - 1), log(max(add(1, mul((gamma - 1) / 2, machSquared)), TINY)));
}

/** The head that a normal shock takes from gas at this Mach number. No other shock takes more. */
export function normalShockLoss(gamma: number, mach: number): number {
  if (!(mach > 1)) return 0;
  const pressureRatio = (2 * gamma * mach ** 2 - (gamma - 1)) / (gamma + 1);
  const densityRatio = (gamma + 1) * mach ** 2 / ((gamma - 1) * mach ** 2 + 2);
  return (Number(log(pressureRatio)) - gamma * Number(log(densityRatio))) / (gamma - 1);
}

/** The gas that crosses a face in one direction. An element of −1 is the outside. */
export interface Passage {
  from: number;
  to: number;
  mass: number;
  /** Its mean head, by the states on the side that it leaves, and on the side that it enters. */
  before: number;
  after: number;
  /** The same at each Gauss point, with the Mach number before. */
  parts: { mass: number; mach: number; before: number; after: number }[];
}

function passage(from: number, to: number, parts: Passage["parts"]): Passage {
  const mass = parts.reduce((sum, part) => sum + part.mass, 0);
  const mean = (side: "before" | "after"): number =>
    parts.reduce((sum, part) => sum + part.mass * part[side], 0) / mass;
  return { from, to, mass, before: mean("before"), after: mean("after"), parts };
}

export interface SubsonicFlow {
  isSubsonic: boolean[];
  /** The connected sets of subsonic elements. */
  regions: number[][];
  /** The Mach number and the head at each element's Gauss points. */
  points: { mach: number; head: number }[][];
  /** Into and out of the subsonic elements. */
  passages: Passage[];
  /** The greatest subsonic Mach number. A loss of head matters beside the dynamic head there. */
  fastest: number;
}

const found = new WeakMap<Survey, SubsonicFlow>();

/** Several diagnostics share it. */
export function subsonicFlow(gamma: number, survey: Survey): SubsonicFlow {
  if (!found.has(survey)) found.set(survey, findSubsonicFlow(gamma, survey));
  return found.get(survey)!;
}

function findSubsonicFlow(gamma: number, { elements, faces, pointwise }: Survey): SubsonicFlow {
  const probe = pointwise(({ inner }) => Object.values(speedAndHead(gamma, inner)));
  const massFlux = pointwise(({ inner, normal }) => [dot(inner.slice(1, -1), normal)]);
  const points = elements.map(({ gaussStates }) =>
    gaussStates.map((state) => {
      const [machSquared, head] = probe(state);
      return { mach: Math.sqrt(Math.abs(machSquared)), head };
    })
  );
  const machs = elements.map(({ nodalStates }, k) =>
    Math.max(
      ...points[k].map(({ mach }) => mach),
      ...nodalStates.map((state) => Math.sqrt(Math.abs(probe(state)[0]))),
    )
  );

  const passagesOf = ({ elements: [inner, outer = -1], samples }: FaceSurvey): Passage[] => {
    const out: Passage["parts"] = [], back: Passage["parts"] = [];
    for (const { weight, point, normal, states: [near, far = near] } of samples()) {
      const flux = massFlux(near, near, point, normal)[0] + massFlux(far, far, point, normal)[0];
      const [parts, left, entered] = flux > 0 ? [out, near, far] : [back, far, near];
      const [machSquared, before] = probe(left), mach = Math.sqrt(Math.abs(machSquared));
      parts.push({ mass: weight * Math.abs(flux) / 2, mach, before, after: probe(entered)[1] });
    }
    return [passage(inner, outer, out), passage(outer, inner, back)].filter(({ mass }) => mass > 0);
  };
  const isSubsonic = machs.map((mach) => mach < 1);
  const touching = faces.filter(({ elements }) => elements.some((k) => isSubsonic[k]));
  return {
    isSubsonic,
    regions: connectedSets(faces.map(({ elements }) => elements.filter((k) => isSubsonic[k]))),
    points,
    passages: touching.filter(({ condition }) => condition?.type !== "wall").flatMap(passagesOf),
    fastest: Math.min(1, largest(machs)),
  };
}
