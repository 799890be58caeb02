/**
 * The DG residuals on one mesh topology. Only the enriched residual R is assembled: the test
 * functions of degree p are combinations of those of degree p + 1, so r is a restriction of it.
 */
import { degreeChange, restriction } from "../element/operators.ts";
import { ArenaMap } from "../linalg/kernels/arena_map.ts";
import { multiplyEach } from "../linalg/multiply_each.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import { Assembler, planAssembly } from "./assembly/assembler.ts";
import { connect, type Connections } from "./assembly/connections.ts";
import { type Face, listFaces } from "./faces.ts";
import type { InteriorFlux, OtherFlux } from "./integrands.ts";
import type { Flow, Model } from "./model.ts";

export class Discretisation {
  readonly elements: number;
  readonly components: number;
  /** Unknowns, enriched test functions and node coordinates of one element. */
  readonly unknowns: number;
  readonly tests: number;
  readonly coordinates: number;
  /** The length of `mesh.nodes`. */
  readonly coordinateCount: number;
  readonly faces: Face[];
  readonly connections: Connections;
  /** Where each element's coordinates stand in `mesh.nodes`, at [element * coordinates + k]. */
  readonly coordinateIndices: Int32Array;
  /** Nodal values of degree p + 1 from those of degree p. */
  readonly lift: Float64Array;
  private readonly assemblers = new Map<InteriorFlux, Assembler>();
  /** The flow whose upwind fluxes the faces' slots now hold, if `faceFlux` put them there. */
  private fluxesOf?: Flow;

  constructor(readonly model: Model, readonly mesh: Mesh, readonly degree: number) {
    const d = mesh.dimension, m = model.components;
    this.faces = listFaces(mesh);
    const { size } = this.connections = connect(mesh, degree, this.faces);
    this.elements = elementCount(mesh);
    this.components = m;
    this.unknowns = size.trial * m;
    this.tests = size.test * m;
    this.coordinates = size.geometry * d;
    this.coordinateCount = mesh.nodes.length;
    this.lift = degreeChange(d, degree, degree + 1);
    this.coordinateIndices = new Int32Array(mesh.elements.length * d);
    for (let k = 0, at = 0; k < mesh.elements.length; k++) {
      for (let axis = 0; axis < d; axis++) {
        this.coordinateIndices[at++] = mesh.elements[k] * d + axis;
      }
    }
  }

  /** R with the upwind flux. It is NaN on elements that are inverted or hold an unphysical state. */
  enrichedResidual(flow: Flow): Float64Array {
    this.fluxesOf = undefined;
    return this.assemble(flow, "upwind");
  }

  /** R with another flux between elements, from the same flow's upwind one. */
  changeFlux(flow: Flow, flux: OtherFlux, upwind: Float64Array): Float64Array {
    return this.assemble(flow, flux, upwind);
  }

  /** The residual against test functions of degree p, from that against degree p + 1. */
  restrict(
    enriched: Float64Array,
    out: Float64Array = new Float64Array(this.elements * this.unknowns),
  ): Float64Array {
    const { values } = restriction(this.mesh.dimension, this.degree);
    out.set(this.timesNodal(values, enriched));
    return out;
  }

  /** The transpose of `restrict`. Valid until the next product with a nodal matrix. */
  prolong(multipliers: Float64Array): Float64Array {
    return this.timesNodal(this.lift, multipliers);
  }

  /** A nodal matrix times every element's part of a field. Valid until the next such product. */
  timesNodal(values: Float64Array, field: Float64Array): Float64Array {
    const m = this.components, columns = field.length / this.elements / m;
    return multiplyEach(
      this.model.team,
      { values, rows: values.length / columns, columns },
      field,
      m,
    );
  }

  /** The numerical flux out of a face's inner element. The first call for a flow finds them all. */
  faceFlux(flow: Flow, face: number): Float64Array {
    const assembler = this.assembler("upwind"), { plan, arenas: [{ reals }] } = assembler;
    if (this.fluxesOf !== flow) assembler.integrateFaces(flow);
    this.fluxesOf = flow;
    const flux = new Float64Array(this.components), n = this.connections.faceSize.test;
    for (let a = 0, at = plan.slots + face * plan.slotSize; a < flux.length; a++) {
      for (let i = 0; i < n; i++) flux[a] += reals[at++];
    }
    return flux;
  }

  /** Hands the memory back for reuse. More is found if it is needed again. */
  release(): void {
    for (const { arenas } of this.assemblers.values()) {
      this.model.team.release("residual", arenas[0]);
    }
    this.assemblers.clear();
    this.fluxesOf = undefined;
  }

  private assemble(flow: Flow, flux: InteriorFlux, start?: Float64Array): Float64Array {
    const assembler = this.assembler(flux), { plan: { residual }, arenas: [{ reals }] } = assembler;
    // A step mostly starts at the last trial of the one before.
    if (!assembler.holds(flow)) {
      if (start) reals.set(start, residual);
      assembler.assemble(flow);
    }
    return reals.slice(residual, residual + this.elements * this.tests);
  }

  private assembler(flux: InteriorFlux): Assembler {
    if (!this.assemblers.has(flux)) {
      const { model, model: { team } } = this, map = new ArenaMap(team.size);
      const plan = planAssembly(map, this, model.integrals(this.degree, this.mesh.degree, flux));
      this.assemblers.set(flux, new Assembler(team, plan, [team.acquire("residual", map)]));
    }
    return this.assemblers.get(flux)!;
  }
}
