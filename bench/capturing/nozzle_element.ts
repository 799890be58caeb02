/** The modal element of the artificial-viscosity baseline, and the gas at a point of it. */
import { simplexQuadrature } from "../../core/element/quadrature.ts";

/** Quadratic elements, as in the paper's comparison. */
export const MODES = 3;
export const BLOCK = 3 * MODES;

/** Orthonormal Legendre polynomials on (0, 1), and their slopes. */
export function legendre(s: number): number[] {
  return [1, Math.sqrt(3) * (2 * s - 1), Math.sqrt(5) * (6 * s * (s - 1) + 1)];
}

function legendreSlopes(s: number): number[] {
  return [0, 2 * Math.sqrt(3), Math.sqrt(5) * (12 * s - 6)];
}

/** Where the state is needed: the Gauss points, and then an element's left and right ends. */
export const RULE = simplexQuadrature(1, MODES);
export const PLACES = [...RULE.points.map(([s]) => s), 0, 1], LEFT = MODES, RIGHT = MODES + 1;
export const VALUES = Float64Array.from(PLACES.flatMap(legendre));
export const SLOPES = Float64Array.from(PLACES.flatMap(legendreSlopes));

/** The state at one point, with its flux F, ∂F/∂q by rows, and ∂P/∂q. */
export class PointState {
  readonly q = new Float64Array(3);
  readonly flux = new Float64Array(3);
  readonly jacobian = new Float64Array(9);
  readonly pressureSlope = new Float64Array(3);
  pressure = NaN;
  /** |v| + c; NaN when the state is not physical. */
  speed = NaN;

  interpolate(modes: Float64Array, element: number, place: number, gamma: number): void {
    const a = VALUES[place * MODES + 1], b = VALUES[place * MODES + 2];
    for (let c = 0, at = element * BLOCK; c < 3; c++, at++) {
      this.q[c] = modes[at] + a * modes[at + 3] + b * modes[at + 6];
    }
    this.evaluate(gamma);
  }

  evaluate(gamma: number): void {
    const { q, flux, jacobian, pressureSlope } = this;
    const v = q[1] / q[0], pressure = (gamma - 1) * (q[2] - 0.5 * q[1] * v);
    const enthalpy = (q[2] + pressure) / q[0];
    this.pressure = pressure;
    this.speed = q[0] > 0 ? Math.abs(v) + Math.sqrt(gamma * pressure / q[0]) : NaN;
    flux[0] = q[1];
    flux[1] = q[1] * v + pressure;
    flux[2] = q[1] * enthalpy;
    pressureSlope[0] = 0.5 * (gamma - 1) * v * v;
    pressureSlope[1] = (1 - gamma) * v;
    pressureSlope[2] = gamma - 1;
    jacobian[1] = 1;
    jacobian[3] = pressureSlope[0] - v * v;
    jacobian[4] = pressureSlope[1] + 2 * v;
    jacobian[5] = pressureSlope[2];
    jacobian[6] = v * (pressureSlope[0] - enthalpy);
    jacobian[7] = v * pressureSlope[1] + enthalpy;
    jacobian[8] = gamma * v;
  }
}
