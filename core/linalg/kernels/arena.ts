import loadWabt from "wabt";
import { PlainKernels } from "./plain_kernels.ts";
import { simdBlockKernels } from "./simd_block_kernels.ts";
import { simdFactorKernels } from "./simd_factor_kernels.ts";
import { simdProductKernel } from "./simd_product_kernel.ts";
import { simdSolveKernels } from "./simd_solve_kernels.ts";
import type { Kernels } from "./strips.ts";

/**
 * WebAssembly SIMD kernels, or their TypeScript twins. Both give the same bits. To time
 * either on a dense matrix product, use `DenseProduct` (dense_product.ts).
 */
export type KernelChoice = "simd" | "plain";

/** One buffer, seen as reals and as integers, with the kernels that work on it. */
export interface Workspace {
  readonly choice: KernelChoice;
  readonly reals: Float64Array;
  readonly integers: Int32Array;
  readonly kernels: Kernels;
}

const PAGE_BYTES = 2 ** 16;
/** All that WebAssembly can address, less a page for kernels that read just past a panel. */
export const MAX_WORKSPACE_BYTES = 2 ** 32 - PAGE_BYTES;
/** Room to spare, so that a workspace still fits after a small change of mesh. */
const HEADROOM = 1.25;
const POOL_SIZE = 4;

const wabt = await loadWabt();
let simdModule: WebAssembly.Module | undefined;
/** Released workspaces, smallest first. Held weakly, so that an idle process gives them up. */
let pool = new WeakRef<Workspace[]>([]);

function assemble(): WebAssembly.Module {
  const functions = [
    simdProductKernel(),
    simdBlockKernels(),
    simdFactorKernels(),
    simdSolveKernels(),
  ].flat().join("\n");
  const text = `(module (import "host" "memory" (memory 1)) ${functions})`;
  const parsed = wabt.parseWat("kernels.wat", text, { simd: true });
  const bytes = new Uint8Array(parsed.toBinary({}).buffer);
  parsed.destroy();
  return new WebAssembly.Module(bytes);
}

/** A new workspace of at least this size, all zero. */
export function createWorkspace(choice: KernelChoice, bytes: number): Workspace {
  const pages = Math.floor(Math.min(HEADROOM * bytes, MAX_WORKSPACE_BYTES) / PAGE_BYTES) + 1;
  const memory = choice === "simd" ? new WebAssembly.Memory({ initial: pages }) : undefined;
  const buffer = memory?.buffer ?? new ArrayBuffer(pages * PAGE_BYTES);
  const reals = new Float64Array(buffer), integers = new Int32Array(buffer);
  if (!memory) return { choice, reals, integers, kernels: new PlainKernels(reals, integers) };
  const { exports } = new WebAssembly.Instance(simdModule ??= assemble(), { host: { memory } });
  return { choice, reals, integers, kernels: exports as unknown as Kernels };
}

/** A workspace of at least this size, with arbitrary contents. Releasing it is optional. */
export function acquireWorkspace(choice: KernelChoice, bytes: number): Workspace {
  const free = pool.deref() ?? [];
  const fit = free.findIndex((it) => it.choice === choice && it.reals.byteLength >= bytes + 64);
  if (fit >= 0) return free.splice(fit, 1)[0];
  free.pop(); // The largest has been outgrown: do not keep it beside its successor.
  return createWorkspace(choice, bytes);
}

/** Offers a workspace for reuse, which saves the system from mapping and clearing a new one. */
export function releaseWorkspace(workspace: Workspace): void {
  const free = pool.deref() ?? [];
  if (free.length === 0) pool = new WeakRef(free);
  if (free.length === POOL_SIZE) free.shift();
  free.push(workspace);
  free.sort((a, b) => a.reals.length - b.reals.length);
}
