/** The registry of conservation laws. */
import { mul } from "../formula/expression.ts";
import type { LawSpec } from "../problem.ts";
import { eulerLaw } from "./euler.ts";
import { fieldAt } from "./formula_field.ts";
import type { Domain, Law } from "./law.ts";
import { nozzleLaw } from "./nozzle.ts";
import { scalarLaw } from "./scalar.ts";

export function createLaw(spec: LawSpec, domain: Domain): Law {
  const length = domain.dimension - Number(domain.unsteady);
  switch (spec.type) {
    case "advection":
      return scalarLaw(domain, (u, at) => spec.velocity.map((v) => mul(fieldAt(v, domain, at), u)));
    case "burgers":
      return scalarLaw(domain, (u) => Array.from({ length }, () => mul(0.5, u, u)));
    case "scalar":
      return scalarLaw(domain, (u, at) => spec.flux.map((f) => fieldAt(f, domain, at, { u })));
    case "euler":
      return eulerLaw(domain, spec.gamma);
    case "nozzle":
      return nozzleLaw(domain, spec.gamma, spec.area);
  }
}
