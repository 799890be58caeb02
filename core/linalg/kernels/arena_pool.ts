/** Makes arenas and reuses them, which saves the system from mapping and clearing new memory. */
import { moduleBytes, moduleTemplate } from "../../formula/wasm_binary.ts";
import { InputError } from "../../input_error.ts";
import {
  type Arena,
  type KernelChoice,
  MAX_ARENA_BYTES,
  MAX_NARROW_BYTES,
  openArena,
  PAGE_BYTES,
} from "./arena.ts";
import { PlainKernels } from "./plain_kernels.ts";
import { simdAssemblyKernels } from "./simd_assembly_kernels.ts";
import { simdBlockKernels } from "./simd_block_kernels.ts";
import { simdFactorKernels } from "./simd_factor_kernels.ts";
import { simdProductKernel } from "./simd_product_kernel.ts";
import { simdSolveKernels } from "./simd_solve_kernels.ts";

/** "shared" is "simd" in memory that other threads can see. */
export type ArenaKind = KernelChoice | "shared";

/** Room to spare, so that an arena still fits after a small change of mesh. */
const HEADROOM = 1.25;
/**
 * The least pages of a WebAssembly memory, which cost nothing until they are touched. The first that
 * grows makes the engine throw away its compiled code, and a small solve would feel that.
 */
const LEAST_PAGES = 512;

const modules = new Map<string, WebAssembly.Module>();

/** Only an arena that needs them has 64-bit addresses, since they are a little slower. */
const isWide = (bytes: number): boolean => bytes > MAX_NARROW_BYTES;
const maxPages = (wide: boolean): number =>
  (wide ? MAX_ARENA_BYTES : MAX_NARROW_BYTES) / PAGE_BYTES + 1;
/** A count of pages as a memory takes it. The types know only the narrow kind. */
const pageCount = (pages: number, wide: boolean): number =>
  (wide ? BigInt(pages) : pages) as number;

function kernelModule(shared: boolean, wide: boolean): WebAssembly.Module {
  const key = `${shared} ${wide}`;
  if (!modules.has(key)) {
    const functions = [
      simdProductKernel(),
      simdBlockKernels(),
      simdAssemblyKernels(),
      simdFactorKernels(),
      simdSolveKernels(),
    ].flat();
    modules.set(key, new WebAssembly.Module(moduleBytes(moduleTemplate(functions, shared), wide)));
  }
  return modules.get(key)!;
}

/** Refuses a size that no arena can have. */
export function requireRoom(bytes: number): void {
  if (bytes > MAX_ARENA_BYTES) {
    throw new InputError(
      `One matrix of this problem needs ${(bytes / 2 ** 30).toFixed(1)} GiB, and the limit is ` +
        `${Math.round(MAX_ARENA_BYTES / 2 ** 30)} GiB. Use a coarser mesh or a lower degree.`,
    );
  }
}

function pagesFor(bytes: number): number {
  requireRoom(bytes);
  return Math.min(Math.floor(HEADROOM * bytes / PAGE_BYTES) + 1, maxPages(isWide(bytes)));
}

/** A new arena of at least this size, all zero. */
export function createArena(kind: ArenaKind, bytes: number): Arena {
  const initial = pagesFor(bytes), shared = kind === "shared";
  if (kind === "plain") {
    const reals = new Float64Array(initial * PAGE_BYTES / 8);
    const integers = new Int32Array(reals.buffer);
    return { reals, integers, kernels: new PlainKernels(reals, integers) };
  }
  const wide = isWide(bytes);
  const memory = new WebAssembly.Memory({
    initial: pageCount(Math.max(initial, LEAST_PAGES), wide),
    ...shared && { maximum: pageCount(maxPages(wide), wide), shared },
    ...wide && { address: "i64" },
  });
  return openArena({ memory, module: kernelModule(shared, wide), wide });
}

/** Arenas are kept apart by their purpose, so that a small need never takes a large one. */
export class ArenaPool {
  private readonly free = new Map<string, Arena[]>();

  constructor(private readonly kind: ArenaKind) {}

  /** An arena of at least this size, with arbitrary contents. Releasing it is optional. */
  acquire(purpose: string, bytes: number): Arena {
    const free = this.free.get(purpose) ?? [];
    // The smallest that fits; or else the largest, to be grown.
    const fit = free.findIndex(({ reals }) => reals.byteLength >= bytes + 64);
    if (fit >= 0) return free.splice(fit, 1)[0];
    const arena = free.pop();
    if (!arena?.simd || arena.simd.wide !== isWide(bytes + 64)) {
      return createArena(this.kind, bytes);
    }
    const more = pagesFor(bytes + 64) - arena.reals.byteLength / PAGE_BYTES;
    arena.simd.memory.grow(pageCount(more, arena.simd.wide));
    return openArena(arena.simd);
  }

  release(purpose: string, arena: Arena): void {
    const free = [...this.free.get(purpose) ?? [], arena];
    this.free.set(purpose, free.sort((a, b) => a.reals.length - b.reals.length));
  }
}

const commonPools = new Map<KernelChoice, WeakRef<ArenaPool>>();

/** The pool of all the solves on this thread. It is held weakly, so an idle process gives it up. */
export function commonPool(kernels: KernelChoice): ArenaPool {
  const pool = commonPools.get(kernels)?.deref() ?? new ArenaPool(kernels);
  commonPools.set(kernels, new WeakRef(pool));
  return pool;
}
