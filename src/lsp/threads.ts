import { parentPort, Worker } from "node:worker_threads";
import { answer, type Request, type Spawn } from "../tools/workers/lane.js";

/** A worker that needs more is ended, and the server goes on. With more, the engine would let garbage pile up far higher. */
const MOST_MEGABYTES = 1000;

/** Starts the module `name` of this folder. What it writes goes to standard error, as the output is the client's. */
export function threadOf(name: string): Spawn {
  return (hear, fail) => {
    const worker = new Worker(new URL(name, import.meta.url), {
      stdout: true,
      resourceLimits: { maxOldGenerationSizeMb: MOST_MEGABYTES },
    });
    worker.stdout.on("data", (chunk: Uint8Array) => process.stderr.write(chunk));
    worker.on("message", hear);
    worker.on("error", (error) => fail(error instanceof Error ? error.message : String(error)));
    worker.on("exit", () => fail("it ended its own thread"));
    return { post: (request) => worker.postMessage(request), terminate: () => void worker.terminate() };
  };
}

export function serveInThread(api: Parameters<typeof answer>[0]): void {
  parentPort?.on(
    "message",
    (request: Request) => void answer(api, request).then((reply) => parentPort?.postMessage(reply)),
  );
}
