/** Turns an expression graph into a `LaneKernel`. */
import { compile } from "../compile.ts";
import type { Expression, Term } from "../expression.ts";
import { moduleBytes } from "../wasm_binary.ts";
import { inArithmetic } from "./in_arithmetic.ts";
import type { LaneKernel } from "./lane_kernel.ts";
import { laneTemplate } from "./lane_module.ts";
import { straightLine } from "./straight_line.ts";

/** A function of inputs that vary from point to point, and of others that do not. */
export interface LaneFormula {
  varying: readonly Expression[];
  uniform: readonly Expression[];
  outputs: readonly Term[];
}

const CACHED_MODULES = 128;
const modules = new Map<string, WebAssembly.Module>();

/** "shared" is "simd" for memory that threads share, which needs a module of its own. */
export function compileLanes(formula: LaneFormula, kind: "simd" | "shared" | "plain"): LaneKernel {
  const { varying, uniform } = formula, outputs = inArithmetic(formula.outputs);
  if (kind === "plain") return plainTwin({ varying, uniform, outputs });
  const steps = straightLine([...varying, ...uniform], outputs);
  const template = laneTemplate(steps, varying.length, kind === "shared");
  const bytes = moduleBytes(template, false);
  // Graphs of one structure share a module, so what the engine has optimised stays optimised.
  const key = new TextDecoder("latin1").decode(bytes);
  const module = modules.get(key) ?? new WebAssembly.Module(bytes);
  modules.delete(key);
  modules.set(key, module);
  if (modules.size > CACHED_MODULES) modules.delete(modules.keys().next().value!);
  return { module, template };
}

function plainTwin({ varying, uniform, outputs }: LaneFormula): LaneKernel {
  const kernel = compile([...varying, ...uniform], outputs);
  const given = new Float64Array(varying.length + uniform.length);
  const found = new Float64Array(outputs.length);
  return {
    over: (reals) => (input, uniforms, output, count) => {
      for (let k = 0; k < uniform.length; k++) given[varying.length + k] = reals[uniforms + k];
      for (let n = 0; n < count; n++) {
        for (let k = 0; k < varying.length; k++) given[k] = reals[input + k * count + n];
        kernel(given, found);
        for (let k = 0; k < found.length; k++) reals[output + k * count + n] = found[k];
      }
    },
  };
}
