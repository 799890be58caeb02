/**
 * The steady nozzle equations in DG form with the artificial viscosity of Persson & Peraire (AIAA
 * 2006-112): their residual r and its Jacobian. The unknowns q are Legendre coefficients of
 * (ρ, ρv, ρE) on equal elements, at [(element * MODES + mode) * 3 + component]. Faces use
 * Rusanov's flux and an interior penalty.
 */
import { type BlockTridiagonal, blockTridiagonal } from "./block_tridiagonal.ts";
import {
  BLOCK,
  LEFT,
  MODES,
  PLACES,
  PointState,
  RIGHT,
  RULE,
  SLOPES,
  VALUES,
} from "./nozzle_element.ts";

const WIDTH = 3 * BLOCK + 1, RESIDUAL = 3 * BLOCK;
const PENALTY = 4;

export interface Nozzle {
  gamma: number;
  length: number;
  area(x: number): number;
  inlet: { density: number; pressure: number };
  exitPressure: number;
}

/** The viscosity rises from 0 to ε₀ as the sensor s goes from s₀ − κ to s₀ + κ. */
export interface Viscosity {
  /** ε₀, in units of the inlet's sound speed times h/p. */
  strength: number;
  /** s₀ */
  threshold: number;
  /** κ */
  halfWidth: number;
}

export class ViscousNozzle {
  /** ∂r/∂q, with r as its right-hand side. Rusanov's wave speed is held fixed in it. */
  readonly system: BlockTridiagonal;
  readonly width: number;
  /** The area at each element's places, and h·dA/dx at its Gauss points. */
  private readonly areas: Float64Array;
  private readonly flares: Float64Array;
  private readonly own = new PointState();
  private readonly other = new PointState();
  private readonly viscositySlope = new Float64Array(MODES);

  constructor(readonly nozzle: Nozzle, readonly elements: number, readonly viscosity: Viscosity) {
    this.system = blockTridiagonal(elements, BLOCK);
    this.width = nozzle.length / elements;
    this.areas = new Float64Array(elements * PLACES.length);
    this.flares = new Float64Array(elements * MODES);
    for (let e = 0; e < elements; e++) {
      const [left, middle, right] = [0, 0.5, 1].map((s) => nozzle.area((e + s) * this.width));
      const bend = 2 * (left - 2 * middle + right);
      PLACES.forEach((s, place) => {
        this.areas[e * PLACES.length + place] = left + s * (right - left + bend * (s - 1));
        if (place < MODES) this.flares[e * MODES + place] = right - left + bend * (2 * s - 1);
      });
    }
  }

  /** Fills `system`, and returns ‖r‖: NaN when a density or pressure is negative. */
  assemble(q: Float64Array): number {
    const { rows } = this.system;
    rows.fill(0);
    for (let e = 0; e < this.elements; e++) {
      for (let point = 0; point < MODES; point++) this.addVolume(q, e, point);
      if (e > 0) this.addFace(q, e);
      this.addViscosity(q, e);
    }
    this.addInlet(q);
    this.addExit(q);
    let sum = 0;
    for (let at = RESIDUAL; at < rows.length; at += WIDTH) sum += rows[at] * rows[at];
    return Math.sqrt(sum);
  }

  /** Adds the mass matrix over a pseudo-time step with this Courant number. */
  addPseudoTime(courant: number): void {
    for (let i = 0; i < this.elements * BLOCK; i++) {
      const area = this.areas[Math.floor(i / BLOCK) * PLACES.length + 1];
      this.system.rows[i * WIDTH + BLOCK + i % BLOCK] += area * this.inletSound() / courant;
    }
  }

  private inletSound(): number {
    return Math.sqrt(this.nozzle.gamma * this.nozzle.inlet.pressure / this.nozzle.inlet.density);
  }

  /** Adds `value` to one row of r, and the slopes times the basis at `place` to its Jacobian. */
  private add(
    row: number,
    column: number,
    place: number,
    value: number,
    slope0: number,
    slope1: number,
    slope2: number,
  ): void {
    const { rows } = this.system;
    rows[row * WIDTH + RESIDUAL] += value;
    for (let mode = 0, at = row * WIDTH + column; mode < MODES; mode++, at += 3) {
      const shape = VALUES[place * MODES + mode];
      rows[at] += shape * slope0;
      rows[at + 1] += shape * slope1;
      rows[at + 2] += shape * slope2;
    }
  }

  /** −∫ φ′ A F + φ P A′ */
  private addVolume(q: Float64Array, e: number, point: number): void {
    this.own.interpolate(q, e, point, this.nozzle.gamma);
    const { flux, jacobian: a, pressure, pressureSlope: b, speed } = this.own;
    const weight = speed > 0 ? -RULE.weights[point] : NaN;
    for (let mode = 0; mode < MODES; mode++) {
      const f = weight * SLOPES[point * MODES + mode] * this.areas[e * PLACES.length + point];
      const s = weight * VALUES[point * MODES + mode] * this.flares[e * MODES + point];
      const row = e * BLOCK + 3 * mode;
      this.add(row + 1, BLOCK, point, s * pressure, s * b[0], s * b[1], s * b[2]);
      for (let c = 0; mode > 0 && c < 3; c++) {
        this.add(
          row + c,
          BLOCK,
          point,
          f * flux[c],
          f * a[3 * c],
          f * a[3 * c + 1],
          f * a[3 * c + 2],
        );
      }
    }
  }

  /** Tests `share`·(F + `damping`·q) of the state at `source`'s `place` on an end of element e. */
  private addFlux(
    e: number,
    end: number,
    source: number,
    { q, flux, jacobian: a }: PointState,
    share: number,
    damping: number,
  ): void {
    const place = source === e ? end : LEFT + RIGHT - end, column = (source - e + 1) * BLOCK;
    const outward = (end === RIGHT ? share : -share) * this.areas[e * PLACES.length + end];
    for (let c = 0; c < 3; c++) {
      const value = flux[c] + damping * q[c], a0 = a[3 * c] + (c === 0 ? damping : 0);
      const a1 = a[3 * c + 1] + (c === 1 ? damping : 0),
        a2 = a[3 * c + 2] + (c === 2 ? damping : 0);
      for (let mode = 0; mode < MODES; mode++) {
        const w = outward * VALUES[end * MODES + mode];
        this.add(e * BLOCK + 3 * mode + c, column, place, w * value, w * a0, w * a1, w * a2);
      }
    }
  }

  /** The face on the left of element e. */
  private addFace(q: Float64Array, e: number): void {
    const { own, other } = this;
    own.interpolate(q, e, LEFT, this.nozzle.gamma);
    other.interpolate(q, e - 1, RIGHT, this.nozzle.gamma);
    const speed = 0.5 * (own.speed + other.speed);
    this.addFlux(e, LEFT, e, own, 0.5, -speed);
    this.addFlux(e, LEFT, e - 1, other, 0.5, speed);
    this.addFlux(e - 1, RIGHT, e, own, 0.5, -speed);
    this.addFlux(e - 1, RIGHT, e - 1, other, 0.5, speed);
  }

  /** The flux of a boundary state that has this pressure, and the inner velocity. */
  private addBoundary(e: number, end: number, pressure: number, density?: number): void {
    const { own, other, nozzle: { gamma } } = this;
    const v = own.q[1] / own.q[0], rho = density ?? own.q[0];
    other.q.set([rho, rho * v, pressure / (gamma - 1) + 0.5 * rho * v * v]);
    other.evaluate(gamma);
    const byDensity = [v, v * v, 0.5 * v ** 3];
    const byVelocity = [rho, 2 * rho * v, other.q[2] + pressure + rho * v * v];
    byVelocity.forEach((slope, c) => {
      const first = (density === undefined ? byDensity[c] : 0) - slope * v / own.q[0];
      other.jacobian.set([first, slope / own.q[0], 0], 3 * c);
    });
    this.addFlux(e, end, e, other, 1, 0);
    other.jacobian.fill(0);
  }

  private addInlet(q: Float64Array): void {
    this.own.interpolate(q, 0, LEFT, this.nozzle.gamma);
    this.addBoundary(0, LEFT, this.nozzle.inlet.pressure, this.nozzle.inlet.density);
  }

  private addExit(q: Float64Array): void {
    this.own.interpolate(q, this.elements - 1, RIGHT, this.nozzle.gamma);
    this.addBoundary(this.elements - 1, RIGHT, this.nozzle.exitPressure);
  }

  /** ε/h, from the share of the density's energy in its top mode. Also sets `viscositySlope`. */
  private sense(q: Float64Array, e: number): number {
    const { strength, threshold, halfWidth } = this.viscosity, at = e * BLOCK;
    const top = q[at + 6], total = q[at] ** 2 + q[at + 3] ** 2 + top * top;
    const ramp = (Math.log10(top * top / total) - threshold) / halfWidth;
    if (!(ramp > -1)) return 0;
    const half = 0.5 * strength * this.inletSound() / (MODES - 1);
    const angle = Math.min(ramp, 1) * Math.PI / 2;
    const bySensor = half * Math.cos(angle) * Math.PI / (halfWidth * Math.LN10);
    for (let mode = 0; mode < MODES; mode++) {
      this.viscositySlope[mode] = -bySensor * q[at + 3 * mode] / total;
    }
    this.viscositySlope[MODES - 1] += bySensor / top;
    return half * (1 + Math.sin(angle));
  }

  /** Every term in element e's viscosity: ∫ φ′ A ε q′, and its half of both faces' fluxes. */
  private addViscosity(q: Float64Array, e: number): void {
    const viscosity = this.sense(q, e);
    if (viscosity === 0) return;
    for (let i = 0; i < MODES; i++) {
      for (let j = 0; j < MODES; j++) {
        for (let place = 0; place < PLACES.length; place++) {
          const area = this.areas[e * PLACES.length + place], slope = SLOPES[place * MODES + j];
          if (place < MODES) {
            const stiffness = RULE.weights[place] * area * SLOPES[place * MODES + i] * slope;
            this.addDiffusion(q, e, viscosity, e, i, e, j, stiffness);
            continue;
          }
          const side = place === RIGHT ? 1 : -1, next = e + side, far = LEFT + RIGHT - place;
          if (next < 0 || next === this.elements) continue;
          const inner = 0.5 * area * (PENALTY * VALUES[place * MODES + j] - side * slope);
          const outer = -0.5 * area * PENALTY * VALUES[far * MODES + j];
          const here = VALUES[place * MODES + i], there = -VALUES[far * MODES + i];
          this.addDiffusion(q, e, viscosity, e, i, e, j, here * inner);
          this.addDiffusion(q, e, viscosity, e, i, next, j, here * outer);
          this.addDiffusion(q, e, viscosity, next, i, e, j, there * inner);
          this.addDiffusion(q, e, viscosity, next, i, next, j, there * outer);
        }
      }
    }
  }

  /** Adds ε·`weight`·(mode j of `trial`) to mode i of `test`, where ε is element e's. */
  private addDiffusion(
    q: Float64Array,
    e: number,
    viscosity: number,
    test: number,
    i: number,
    trial: number,
    j: number,
    weight: number,
  ): void {
    const { rows } = this.system;
    for (let c = 0; c < 3; c++) {
      const row = (test * BLOCK + 3 * i + c) * WIDTH, term = weight * q[trial * BLOCK + 3 * j + c];
      rows[row + RESIDUAL] += viscosity * term;
      rows[row + (trial - test + 1) * BLOCK + 3 * j + c] += viscosity * weight;
      for (let mode = 0; mode < MODES; mode++) {
        rows[row + (e - test + 1) * BLOCK + 3 * mode] += this.viscositySlope[mode] * term;
      }
    }
  }
}
