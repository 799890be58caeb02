/** What is kept between steps for as long as the topology and degrees stay the same. */
import { FlowSystem } from "../dg/flow_system.ts";
import type { Flow, Model } from "../dg/model.ts";
import { timed, type Work } from "../dg/work.ts";
import { MeshMatrices } from "./mesh_matrix.ts";

export class Workspace {
  private flowSystem?: FlowSystem;
  private meshMatrices?: MeshMatrices;

  constructor(readonly model: Model, readonly work: Work) {}

  system(flow: Flow): FlowSystem {
    if (this.flowSystem?.fits(flow)) return this.flowSystem;
    this.release();
    return this.flowSystem = timed(
      this.work,
      "analysis",
      () => new FlowSystem(this.model, flow, this.work),
    );
  }

  matrices(flow: Flow): MeshMatrices {
    this.system(flow);
    return this.meshMatrices ??= timed(
      this.work,
      "analysis",
      () => new MeshMatrices(flow.mesh, this.model.kernels),
    );
  }

  release(): void {
    this.flowSystem?.release();
    this.meshMatrices?.factors.release();
    this.flowSystem = this.meshMatrices = undefined;
  }
}
