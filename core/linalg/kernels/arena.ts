import loadWabt from "wabt";
import type { Kernels } from "./kernels.ts";
import { PlainKernels } from "./plain_kernels.ts";
import { simdBlockKernels } from "./simd_block_kernels.ts";
import { simdFactorKernels } from "./simd_factor_kernels.ts";
import { simdProductKernel } from "./simd_product_kernel.ts";
import { simdSolveKernels } from "./simd_solve_kernels.ts";

/**
 * WebAssembly SIMD kernels, or their TypeScript twins. Both give the same bits. To time
 * either on a dense matrix product, use `DenseProduct` (dense_product.ts).
 */
export type KernelChoice = "simd" | "plain";

/** One buffer, seen as reals and as integers, with the kernels that work on it. */
export interface Arena {
  readonly choice: KernelChoice;
  readonly reals: Float64Array;
  readonly integers: Int32Array;
  readonly kernels: Kernels;
}

const PAGE_BYTES = 2 ** 16;
/** All that WebAssembly can address, less a page for kernels that read just past a panel. */
export const MAX_ARENA_BYTES = 2 ** 32 - PAGE_BYTES;
/** Room to spare, so that an arena still fits after a small change of mesh. */
const HEADROOM = 1.25;
const POOL_SIZE = 4;

const wabt = await loadWabt();
let simdModule: WebAssembly.Module | undefined;
/** Released arenas, smallest first. Held weakly, so that an idle process gives them up. */
let pool = new WeakRef<Arena[]>([]);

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

/** A new arena of at least this size, all zero. */
export function createArena(choice: KernelChoice, bytes: number): Arena {
  const pages = Math.floor(Math.min(HEADROOM * bytes, MAX_ARENA_BYTES) / PAGE_BYTES) + 1;
  const memory = choice === "simd" ? new WebAssembly.Memory({ initial: pages }) : undefined;
  const buffer = memory?.buffer ?? new ArrayBuffer(pages * PAGE_BYTES);
  const reals = new Float64Array(buffer), integers = new Int32Array(buffer);
  if (!memory) return { choice, reals, integers, kernels: new PlainKernels(reals, integers) };
  const { exports } = new WebAssembly.Instance(simdModule ??= assemble(), { host: { memory } });
  return { choice, reals, integers, kernels: exports as unknown as Kernels };
}

/** An arena of at least this size, with arbitrary contents. Releasing it is optional. */
export function acquireArena(choice: KernelChoice, bytes: number): Arena {
  const free = pool.deref() ?? [];
  const fit = free.findIndex((it) => it.choice === choice && it.reals.byteLength >= bytes + 64);
  if (fit >= 0) return free.splice(fit, 1)[0];
  free.pop(); // The largest has been outgrown: do not keep it beside its successor.
  return createArena(choice, bytes);
}

/** Offers an arena for reuse, which saves the system from mapping and clearing a new one. */
export function releaseArena(arena: Arena): void {
  const free = pool.deref() ?? [];
  if (free.length === 0) pool = new WeakRef(free);
  if (free.length === POOL_SIZE) free.shift();
  free.push(arena);
  free.sort((a, b) => a.reals.length - b.reals.length);
}
