import { Lane, type Reply, type Spawn } from "../../../tools/workers/lane.js";
import type { CompilerApi } from "../workers/compiler.js";

export function workerOf(file: string): Spawn {
  return (hear, fail) => {
    const worker = new Worker(file, { type: "module" });
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => hear(data));
    worker.addEventListener("error", ({ message }) => fail(message || `${file} cannot be loaded`));
    return { post: (request) => worker.postMessage(request), terminate: () => worker.terminate() };
  };
}

// Each is the same compiler. They are apart so that typing never waits for a build, nor a build for TypeScript.
export const building = new Lane<CompilerApi>(workerOf("compiler.js"), 2000);
export const assisting = new Lane<CompilerApi>(workerOf("compiler.js"), 2000);
export const typing = new Lane<CompilerApi>(workerOf("compiler.js"), 5000);
