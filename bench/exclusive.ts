/** Keeps two benches on one machine from timing their work at once. */
import { tmpdir } from "node:os";
import { join } from "node:path";

function openLock(): Deno.FsFile {
  const path = join(tmpdir(), "shocktrack-bench.lock");
  try {
    return Deno.openSync(path); // Another user may own it, and reading is enough to lock it.
  } catch {
    return Deno.openSync(path, { write: true, create: true });
  }
}

/** The system frees the lock however the process ends. */
export async function exclusively<T>(onWait: () => void, work: () => T | Promise<T>): Promise<T> {
  const lock = openLock();
  try {
    if (!lock.tryLockSync(true)) {
      onWait();
      await lock.lock(true);
    }
    return await work();
  } finally {
    lock.close();
  }
}
