/** Quasi-one-dimensional flow: the Euler equations for Aρ, Aρv, AρE, with the wall's push. */
import { slopeAt } from "../formula/slope.ts";
import { div, mul } from "../formula/expression.ts";
import type { Field } from "../problem.ts";
import { eulerLaw } from "./euler.ts";
import { fieldAt } from "./formula_field.ts";
import { gasOf } from "./gas.ts";
import type { Domain, Law } from "./law.ts";

export function nozzleLaw(domain: Domain, gamma: number, area: Field): Law {
  return {
    ...eulerLaw(domain, gamma, area),
    source(state, [x, ...rest]) {
      const areaSlope = slopeAt((along) => fieldAt(area, domain, [along, ...rest]), x);
      const pressure = div(gasOf(gamma, state).pressure, fieldAt(area, domain, [x, ...rest]));
      return [0, mul(pressure, areaSlope), 0];
    },
  };
}
