/** Kernels that evaluate one expression graph at many points, which lie side by side in memory. */
import { PORTABLE } from "../../portable_math.ts";
import { moduleBytes } from "../wasm_binary.ts";

/**
 * Every argument but `count`, which is 2 or more, is an index into an array of reals. Input k at
 * point n is read from input + k·count + n, and outputs are written likewise. The inputs that are
 * the same at every point are listed from `uniforms` on.
 */
export type LaneFunction = (input: number, uniforms: number, output: number, count: number) => void;

/** WebAssembly that takes two points at a time, with the template for a wide memory's; or its plain twin, which gives the same bits. */
export type LaneKernel =
  | { module: WebAssembly.Module; template: Uint16Array }
  | { over(reals: Float64Array): LaneFunction };

/** An array of reals, with the WebAssembly memory that holds it if there is one. */
export interface LaneMemory {
  reals: Float64Array;
  simd?: { memory: WebAssembly.Memory; wide: boolean };
}

/** The functions that WebAssembly lacks, by the name of their operation. */
const MATH = new Proxy(PORTABLE, {
  get: (portable, name) => Reflect.get(portable, name) ?? Reflect.get(Math, name),
});

const opened = new WeakMap<WebAssembly.Memory, WeakMap<WebAssembly.Module, LaneFunction>>();

export function openLanes(kernel: LaneKernel, { reals, simd }: LaneMemory): LaneFunction {
  if ("over" in kernel) return kernel.over(reals);
  const { memory, wide } = simd!, functions = opened.get(memory) ?? new WeakMap();
  if (!functions.has(kernel.module)) {
    const module = wide
      ? new WebAssembly.Module(moduleBytes(kernel.template, true))
      : kernel.module;
    const { exports } = new WebAssembly.Instance(module, { host: { memory }, math: MATH });
    opened.set(memory, functions.set(kernel.module, exports.run as LaneFunction));
  }
  return functions.get(kernel.module)!;
}
