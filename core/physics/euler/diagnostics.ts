/** The tests that only a gas can be put to. */
import { div, log, max, mul, sqrt, sub, type Term } from "../../formula/expression.ts";
import { largest, smallest } from "../../linalg/vector.ts";
import type { Domain } from "../domain.ts";
import { smearedShock } from "../fluid/smeared_shock.ts";
import { type LawDiagnostic, positivity } from "../inspection.ts";
import { gasOf } from "./gas.ts";
import { deadGas, falseEntropy } from "./streamline_diagnostics.ts";

export function gasDiagnostics(gamma: number, { unsteady, dimension }: Domain): LawDiagnostic[] {
  const alongStreamlines = dimension === 1
    ? [hiddenShock(gamma)]
    : [falseEntropy(gamma), deadGas(gamma), smearedShock((state) => gasOf(gamma, state))];
  return [
    positivity(
      "density or pressure",
      "The flow nears a vacuum, or a very strong shock is not aligned.",
      (state) => [state[0], gasOf(gamma, state).pressure],
    ),
    // A steady flow has true layers of entropy behind its curved shocks, as thin as a smeared contact.
    unsteady ? smearedContact(gamma) : totalEnthalpy(gamma),
    ...unsteady ? [] : alongStreamlines,
  ];
}

/** In a duct, steady flow slows through the speed of sound only at a shock. A weak one hardly shows in R. */
function hiddenShock(gamma: number): LawDiagnostic {
  return {
    name: "hidden shock",
    description: "How far the Mach number falls to both sides of 1 within an element",
    limit: 0.02,
    advice: "A shock lies inside an element. Start from a finer mesh.",
    flaw: "hidden-shock",
    measure({ elements, pointwise }) {
      const machAt = pointwise(({ inner }) => {
        const { density, velocity, pressure } = gasOf(gamma, inner);
        return [div(velocity[0], sqrt(max(div(mul(gamma, pressure), density), 1e-300)))];
      });
      const byElement = Float64Array.from(elements, ({ nodalStates: [first, second = first] }) => {
        const left = machAt(first)[0], right = machAt(second)[0];
        // The Mach number has the velocity's sign, so gas that runs leftwards slows through −1.
        return Math.max(0, ...[1, -1].map((sonic) => Math.min(left - sonic, sonic - right)));
      });
      return { byElement, discounted: false };
    },
  };
}

/** log(P^(1/γ)/ρ): contacts carry it, sound waves leave it alone, and it changes as log ρ does. */
function entropy(gamma: number, state: Term[]): Term {
  return sub(mul(1 / gamma, log(max(gasOf(gamma, state).pressure, 1e-300))), log(state[0]));
}

function spread(values: number[]): number {
  return Math.max(...values) - Math.min(...values);
}

/** Elements thicker than this, the domain being of size 1, may hold a smooth layer of entropy. */
const THIN = 0.01;

/** A contact smeared over thin elements solves the equations as well as a sharp one: no residual shows it. */
function smearedContact(gamma: number): LawDiagnostic {
  return {
    name: "smeared contact",
    description: "Largest change of density at constant pressure inside a thin element",
    limit: 0.003,
    advice:
      "A contact is spread over thin elements, unless the flow truly has so steep a layer. Refine the mesh where the contact begins.",
    measure({ elements, pointwise }) {
      const entropyAt = pointwise(({ inner }) => [entropy(gamma, inner)]);
      const byElement = Float64Array.from(elements, ({ gaussStates, thickness }) => {
        const densities = gaussStates.map(([rho]) => rho);
        const change = spread(gaussStates.map((state) => entropyAt(state)[0]));
        // In a fan the density changes far more than the entropy, whose change there is mere error.
        const share = change / Math.max(change, spread(densities.map(Math.log)), Number.MIN_VALUE);
        return Math.min(...densities) * change * share * Math.min(1, THIN / thickness) ** 2;
      });
      return { byElement, discounted: true };
    },
  };
}

/**
 * The RMS of H/H∞ − 1. Steady flow keeps H along streamlines, even through shocks. Where the inflow
 * has a range of H, only departures from that range count; where it does not fix H, the mean stands
 * for H∞.
 */
function totalEnthalpy(gamma: number): LawDiagnostic {
  return {
    name: "total enthalpy",
    description: "RMS departure of total enthalpy from that of the inflow",
    limit: 0.01,
    advice: "The flow is under-resolved. Refine the mesh or raise the degree.",
    measure({ elements, conditions, data, pointwise }) {
      const enthalpyAt = pointwise(({ inner }) => [gasOf(gamma, inner).enthalpy]);
      const samples = elements.flatMap(({ samples, emphasis }) =>
        samples.map(({ weight, state }) => ({ weight: emphasis * weight, state }))
      );
      const found = samples.map(({ state }) => enthalpyAt(state)[0]);
      const mean = (f: (value: number) => number): number =>
        found.reduce((sum, value, k) => sum + samples[k].weight * f(value), 0) /
        samples.reduce((sum, { weight }) => sum + weight, 0);
      const given = conditions.some(({ type }) => type === "subsonic-inflow")
        ? [mean((value) => value)]
        : data.map((state) => Number(gasOf(gamma, state).enthalpy));
      const greatest = largest(given), least = smallest(given);
      const departure = (value: number): number =>
        Math.max(0, value / greatest - 1, 1 - value / least);
      return { value: Math.sqrt(mean((value) => departure(value) ** 2)) };
    },
  };
}
