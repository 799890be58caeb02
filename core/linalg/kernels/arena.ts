import type { Kernels } from "./kernels.ts";

/**
 * WebAssembly SIMD kernels, or their TypeScript twins. Both give the same bits. To time
 * either on a dense matrix product, use `DenseProduct` (dense_product.ts).
 */
export type KernelChoice = "simd" | "plain";

/** WebAssembly's memory and the kernels' code. If the memory is shared, it can go to a thread. */
export interface SimdMemory {
  memory: WebAssembly.Memory;
  module: WebAssembly.Module;
  /** Whether its addresses have 64 bits. */
  wide: boolean;
}

/** One buffer, seen as reals and as integers, with the kernels that work on it. */
export interface Arena {
  readonly reals: Float64Array;
  readonly integers: Int32Array;
  readonly kernels: Kernels;
  /** Absent with the plain kernels. */
  readonly simd?: SimdMemory;
}

export const PAGE_BYTES = 2 ** 16;
/** All that 32-bit addresses reach, less a page for kernels that read just past a panel. */
export const MAX_NARROW_BYTES = 2 ** 32 - PAGE_BYTES;

/** A module of nothing but an empty memory with 64-bit addresses, which older engines refuse. */
const WIDE_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 5, 3, 1, 4, 0);
/** With those, engines allow 16 GiB. That is also as far as an integer can index the reals. */
export const MAX_ARENA_BYTES: number = WebAssembly.validate(WIDE_MODULE)
  ? 2 ** 34 - PAGE_BYTES
  : MAX_NARROW_BYTES;

/** The arena over a memory, as large as that memory now is. */
export function openArena(simd: SimdMemory): Arena {
  const { memory, module } = simd;
  const { exports } = new WebAssembly.Instance(module, { host: { memory } });
  return {
    reals: new Float64Array(memory.buffer),
    integers: new Int32Array(memory.buffer),
    // Each instance's exports have a shape of their own, which would slow every call. Copies share one.
    kernels: { ...exports } as unknown as Kernels,
    simd,
  };
}
