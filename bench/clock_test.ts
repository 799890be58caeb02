import assert from "node:assert/strict";
import { type Plan, repeat } from "./clock.ts";

/** Which calls are kept, when each takes this long on a pretend clock. */
function keptCalls(seconds: number, plan: Plan) {
  let calls = 0;
  const clock = () => calls * seconds;
  return repeat(() => ++calls, plan, { now: clock, cpu: clock });
}

Deno.test("repeats follow a warm-up, and stay within the budget", async () => {
  assert.deepEqual(await keptCalls(0.5, { budget: 20 }), [5, 6, 7, 8, 9, 10, 11, 12, 13]);
  assert.deepEqual(await keptCalls(6, { budget: 20 }), [2, 3]);
  assert.deepEqual(await keptCalls(15, { budget: 20 }), [1]);
  assert.deepEqual(await keptCalls(15, { budget: 20, repeats: 3 }), [2, 3, 4]);
  assert.deepEqual(await keptCalls(0, { budget: 0 }), [1]);
});

// In a process of its own, since tests that run beside this one free memory as it measures.
Deno.test("the memory gauge sees an allocation", async () => {
  const script = `
    import { MemoryGauge } from ${JSON.stringify(import.meta.resolve("./clock.ts"))};
    const gauge = new MemoryGauge(), block = new Uint8Array(80e6).fill(1);
    console.log(String((gauge.read() - gauge.idle) / block.length));`;
  const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["eval", script] }).output();
  assert.ok(Number(new TextDecoder().decode(stdout)) > 0.5);
});
