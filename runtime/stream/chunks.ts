/** As much of a `ReadableStream` as every browser has. */
export interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: string | Uint8Array | undefined }>;
    cancel(): Promise<unknown>;
    releaseLock(): void;
  };
}

export type Chunks = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array> | WebStream;

interface DecodingHost {
  TextDecoder: new (label: string, options: object) => { decode(bytes: Uint8Array): string };
}

/** For a host with no `TextDecoder`, or none that rejects invalid bytes. */
function decodeWithoutHost(bytes: Uint8Array): string {
  let escaped = "";
  for (const byte of bytes) escaped += byte < 128 && byte !== 37 ? String.fromCharCode(byte) : `%${byte.toString(16)}`;
  return decodeURIComponent(escaped);
}

/** Something that decodes whole characters, keeps a byte-order mark, and throws at invalid bytes. */
function strictDecoder(): InstanceType<DecodingHost["TextDecoder"]> {
  try {
    return new (globalThis as unknown as DecodingHost).TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  } catch {
    return { decode: decodeWithoutHost };
  }
}

/** Decodes UTF-8 that may be cut anywhere. It hands the host whole characters, which is faster than streaming there. */
export class ChunkDecoder {
  readonly #invalid: () => Error;
  #decoder: InstanceType<DecodingHost["TextDecoder"]> | undefined;
  /** The beginning of a character. */
  #held: Uint8Array = new Uint8Array();

  constructor(invalid: () => Error) {
    this.#invalid = invalid;
  }

  decode(chunk: Uint8Array): string {
    let bytes = chunk;
    if (this.#held.length > 0) {
      bytes = new Uint8Array(this.#held.length + chunk.length);
      bytes.set(this.#held);
      bytes.set(chunk, this.#held.length);
    }
    let last = bytes.length - 1;
    while (last > bytes.length - 3 && (bytes[last] ?? 0) >> 6 === 2) last--;
    const lead = bytes[last] ?? 0;
    const end = last + (lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4) > bytes.length ? last : bytes.length;
    // A copy, as the source may fill its buffer again.
    this.#held = Uint8Array.from(bytes.subarray(end));
    this.#decoder ??= strictDecoder();
    try {
      return this.#decoder.decode(bytes.subarray(0, end));
    } catch {
      throw this.#invalid();
    }
  }

  finish(): string {
    if (this.#held.length > 0) throw this.#invalid();
    return "";
  }
}

/** The items of `batches`, one by one. Those of the batch at hand bypass the generator, whose `yield` is slow. */
export function itemsOfBatches<Item>(batches: AsyncIterable<Item[]>): AsyncGenerator<Item, void, undefined> {
  let batch: Item[] = [];
  let taken = 0;
  let asked = 0;
  let answered = 0;
  const generator = (async function* (): AsyncGenerator<Item, void, undefined> {
    for await (batch of batches) {
      for (taken = 0; taken < batch.length;) {
        answered++;
        yield batch[taken++] as Item;
      }
    }
  })();
  const { next, return: finish, throw: interrupt } = generator;
  // Calls are answered in order, so the short way is only taken while none is waiting.
  return Object.assign(generator, {
    next() {
      if (asked === answered && taken < batch.length) return Promise.resolve({ value: batch[taken++], done: false });
      asked++;
      return next.call(generator);
    },
    return(value: undefined) {
      asked = Infinity;
      return finish.call(generator, value);
    },
    throw(error: unknown) {
      asked = Infinity;
      return interrupt.call(generator, error);
    },
  });
}
