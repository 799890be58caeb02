/**
 * The unknowns of all the regions in one vector, region after region, as their factors number them. A
 * node that regions share has a place in each. So one product with ∂R/∂z serves all the regions, and
 * each sees all else held still.
 */
import type { Discretisation } from "../../dg/discretisation.ts";
import type { JointPlaces } from "../../dg/linearisation.ts";
import { lowerBound } from "../../linalg/block_sparse.ts";
import type { Motion } from "../../mesh/motion.ts";
import type { Region } from "./regions.ts";
import type { Displacement } from "./step.ts";

export class RegionalVector {
  /** Its last entry stands for all the flow beyond a region. */
  readonly joint: Float64Array;
  /** Each region's part of it. */
  readonly parts: Float64Array[];
  readonly places: JointPlaces;
  /** Where each element's flow starts, and each region's nodes. */
  private readonly flowStarts: Int32Array;
  private readonly nodeStarts: number[] = [];

  constructor(private readonly grid: Discretisation, private readonly regions: Region[]) {
    const { unknowns, mesh: { dimension: d } } = grid;
    const flowStarts = this.flowStarts = new Int32Array(grid.elements);
    const owners = new Int32Array(grid.elements);
    let end = 0;
    const spans = regions.map(({ elements, nodes }, number) => {
      const first = end;
      for (const element of elements) {
        owners[element] = number, flowStarts[element] = end;
        end += unknowns;
      }
      this.nodeStarts.push(end);
      return [first, end += nodes.length * d];
    });
    this.joint = new Float64Array(end + 1);
    this.parts = spans.map((span) => this.joint.subarray(...span));
    this.places = {
      flow(element, index): number {
        const other = Math.floor(index / unknowns);
        return owners[other] === owners[element] ? flowStarts[other] + index % unknowns : end;
      },
      mesh: (element, index) => this.nodeStart(owners[element], Math.floor(index / d)) + index % d,
    };
  }

  /** Gives every region its share of a vector over the whole mesh. */
  spread({ flow, mesh }: Displacement): void {
    const { joint, flowStarts, grid: { unknowns, mesh: { dimension: d } } } = this;
    for (let element = 0; element < flowStarts.length; element++) {
      joint.set(flow.subarray(element * unknowns, (element + 1) * unknowns), flowStarts[element]);
    }
    this.regions.forEach(({ nodes }, number) => {
      for (let k = 0, at = this.nodeStarts[number]; k < nodes.length; k++) {
        for (let axis = 0; axis < d; axis++) joint[at++] = mesh[nodes[k] * d + axis];
      }
    });
  }

  /** Writes a vector over the whole mesh, with each node as the region that owns it has it. */
  collect({ flow, mesh }: Displacement): void {
    const { joint, flowStarts, grid: { unknowns, mesh: { dimension: d } } } = this;
    flowStarts.forEach((at, element) =>
      flow.set(joint.subarray(at, at + unknowns), element * unknowns)
    );
    this.regions.forEach(({ ownNodes }, number) => {
      for (const node of ownNodes) {
        const at = this.nodeStart(number, node);
        for (let axis = 0; axis < d; axis++) mesh[node * d + axis] = joint[at + axis];
      }
    });
  }

  /** Removes what no region may change: the forbidden motions of nodes, and the flow beyond it. */
  confine(motion: Motion): void {
    const { joint, nodeStarts } = this;
    this.regions.forEach(({ nodes }, k) =>
      motion.projectListed(joint.subarray(nodeStarts[k]), nodes)
    );
    joint[joint.length - 1] = 0;
  }

  private nodeStart(region: number, node: number): number {
    const { nodes } = this.regions[region], d = this.grid.mesh.dimension;
    return this.nodeStarts[region] + d * lowerBound(nodes, node, 0, nodes.length);
  }
}
