import type { Chunks, WebStream } from "./chunks.js";

/** `chunks` as something to iterate. In some browsers a web stream has only a reader. */
export function iterableOf(chunks: Chunks): Exclude<Chunks, WebStream> {
  const { [Symbol.asyncIterator]: iterate, getReader } = Object(chunks) as Partial<AsyncIterable<unknown> & WebStream>;
  return iterate || !getReader ? (chunks as Exclude<Chunks, WebStream>) : readWebStream(chunks as WebStream);
}

/** As a stream's own iterator does, it cancels the stream if it is left early. */
async function* readWebStream(stream: WebStream): AsyncGenerator<string | Uint8Array, void, undefined> {
  const reader = stream.getReader();
  let isLeftEarly = false;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      isLeftEarly = true;
      yield next.value ?? "";
      isLeftEarly = false;
    }
  } finally {
    const cancelled = isLeftEarly && reader.cancel();
    reader.releaseLock();
    await cancelled;
  }
}

interface TimingHost {
  setTimeout?(callback: () => void, milliseconds: number): unknown;
  clearTimeout?(timer: unknown): void;
}

/** Whether `promise` is rejected, or still pending after that time. On a host without timers, it waits for the promise. */
export async function pausesOrFails(milliseconds: number, promise: Promise<unknown>): Promise<boolean> {
  const host = globalThis as unknown as TimingHost;
  let timer: unknown;
  const isLate = await new Promise<boolean>((resolve) => {
    timer = host.setTimeout?.(() => resolve(true), milliseconds);
    promise.then(
      () => resolve(false),
      () => resolve(true),
    );
  });
  host.clearTimeout?.(timer);
  return isLate;
}
