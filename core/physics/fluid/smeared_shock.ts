/**
 * A shock in a fast stream can lie almost along it, and then changes the fluxes so little that the
 * general diagnostics pass it, though it is spread over several elements and the pressure rings.
 */
import { abs, add, div, dot, max, mul, sqrt, sub, type Term } from "../../formula/expression.ts";
import type { LawDiagnostic } from "../inspection.ts";
import type { Stream } from "./fluid.ts";

/** ⟦P⟧ + ρvₙ⟦vₙ⟧, which is zero across a shock or a slip line that lies on the face. */
function imbalance(a: Stream, b: Stream, normal: Term[]): Term {
  const length = sqrt(dot(normal, normal));
  const [before, after] = [a, b].map(({ velocity }) => div(dot(velocity, normal), length));
  const massFlux = mul(0.5, add(mul(a.density, before), mul(b.density, after)));
  return abs(add(sub(b.pressure, a.pressure), mul(massFlux, sub(after, before))));
}

/** For steady flow in two or three dimensions. */
export function smearedShock(fluidAt: (state: Term[], point: Term[]) => Stream): LawDiagnostic {
  return {
    name: "smeared shock",
    description:
      "Relative jump in pressure that no shock explains, squared and summed over the faces",
    limit: 1e-3,
    advice: "Part of a shock is spread over several elements. Start from a finer mesh.",
    measure({ elements, faces, pointwise }) {
      const probe = pointwise(({ inner, outer, point, normal }) => {
        const [a, b] = [inner, outer].map((state) => fluidAt(state, point));
        return [imbalance(a, b, normal), max(a.pressure, b.pressure)];
      });
      const measured = faces.filter((face) => face.elements.length === 2).map((face) => {
        const samples = face.samples();
        let size = 0, defect = 0, pressure = 0;
        for (const { weight, point, normal, states: [inner, outer] } of samples) {
          const found = probe(inner, outer, point, normal);
          size += weight;
          defect += weight * found[0];
          pressure += weight * found[1];
        }
        const emphasis = Math.min(...face.elements.map((k) => elements[k].emphasis));
        const { point } = samples[samples.length >> 1];
        return { weight: emphasis * size, defect: defect / size, pressure: pressure / size, point };
      });
      const pressures = Float64Array.from(measured, ({ pressure }) => pressure).sort();
      // Round a blunt corner the pressure all but vanishes, so it counts as at least its median.
      const median = pressures[pressures.length >> 1];
      let value = 0, worst = 0, point: number[] | undefined;
      for (const face of measured) {
        const part = face.weight * (face.defect / Math.max(face.pressure, median)) ** 2;
        value += part;
        if (part > worst) [worst, point] = [part, face.point];
      }
      return { value, point };
    },
  };
}
