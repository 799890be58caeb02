/**
 * Worker threads. A module is its own worker: it starts one with its `import.meta.url` and a role,
 * and calls `serveAs` with that role when it loads. So every packaged copy of the program holds it.
 */
import { builtin, IS_BROWSER } from "./runtime.ts";

/** Messages are copied as by `structuredClone`; shared memory stays shared. */
export interface WorkerHandle<Request, Reply> {
  post(request: Request): void;
  /** Replaces the listeners. `onFailure` hears of a worker that has died. */
  listen(onReply: (reply: Reply) => void, onFailure: (error: Error) => void): void;
  /** Lets the process end while this worker is still alive. */
  detach(): void;
  terminate(): void;
}

export const HAS_WORKERS: boolean = !IS_BROWSER;

/**
 * Deno searches a message for ports, through every entry of every array, which takes milliseconds for
 * a mesh. It does not look inside a set.
 */
const wrap = <Message>(message: Message): Set<Message> => new Set([message]);
const unwrap = <Message>([message]: Set<Message>): Message => message;

/** Resolves when the worker has loaded: Deno loses a message that is sent before then. */
export function startWorker<Request, Reply>(
  moduleUrl: string,
  role: string,
): Promise<WorkerHandle<Request, Reply>> {
  const { Worker } = builtin("worker_threads");
  const worker = new Worker(new URL(moduleUrl), { workerData: { role } });
  const listen: WorkerHandle<Request, Reply>["listen"] = (onReply, onFailure) => {
    worker.removeAllListeners("message").on("message", (reply) => onReply(unwrap(reply)));
    worker.removeAllListeners("error").on("error", onFailure);
  };
  const handle: WorkerHandle<Request, Reply> = {
    listen,
    post: (request) => worker.postMessage(wrap(request)),
    detach: () => void worker.unref(),
    terminate: () => void worker.terminate(),
  };
  return new Promise((resolve, reject) => listen(() => resolve(handle), reject));
}

/** In a worker that was started with this role, answers its requests. Elsewhere, does nothing. */
export function serveAs<Request, Reply>(
  role: string,
  answer: (request: Request, reply: (reply: Reply) => void) => void,
): void {
  if (!HAS_WORKERS) return;
  const { parentPort, workerData } = builtin("worker_threads");
  if (!parentPort || workerData?.role !== role) return;
  const send = (reply: unknown): void => parentPort.postMessage(wrap(reply));
  parentPort.on("message", (request) => answer(unwrap(request), send));
  send("ready");
}
