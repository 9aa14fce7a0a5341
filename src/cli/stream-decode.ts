import { placeIn, type Place } from "../../runtime/core/frame.js";
import { chooseEncoding } from "../node/decode.js";
import { Failure, Status } from "./failure.js";
import type { Decoding } from "./files.js";
import { formatPosition } from "./report.js";

/** `decodeFile` for an input that comes in chunks. The text before a bad byte is yielded all the same. */
export async function* decodeChunks(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
  decoding: Decoding,
): AsyncGenerator<string> {
  let decoder: ChunkDecoder | undefined;
  let waiting: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    waiting = waiting.length > 0 ? Buffer.concat([waiting, chunk]) : chunk;
    if (!decoder && !tellsEncoding(waiting)) continue;
    decoder ??= new ChunkDecoder(waiting, name, decoding);
    yield* decoder.decode(waiting);
    waiting = new Uint8Array();
  }
  decoder ??= new ChunkDecoder(waiting, name, decoding);
  yield* decoder.decode(waiting);
  decoder.end();
}

/** A short first line must not wait for the next, unless it may begin a byte-order mark or UTF-16. */
function tellsEncoding(head: Uint8Array): boolean {
  return head.length >= 4 || (head.length >= 2 && head.every((byte) => byte > 0 && byte < 0xef));
}

class ChunkDecoder {
  readonly #name: string;
  readonly #fix: string;
  readonly #decoder: InstanceType<typeof TextDecoder>;
  /** Tries each chunk first, since a decoder that fails neither says where nor can go back. */
  readonly #trialDecoder: InstanceType<typeof TextDecoder>;
  #position: Place = { offset: 0, line: 1, column: 1 };
  #afterReturn = false;

  constructor(head: Uint8Array, name: string, { encoding, fix }: Decoding) {
    this.#name = name;
    this.#fix = fix;
    // A chunk may end in the middle of a UTF-16 unit.
    const chosen = chooseEncoding(head.length > 4 ? head.subarray(0, head.length & ~1) : head, encoding);
    if (chosen === "utf-32") throw this.#failure("the text is in UTF-32, which is not supported");
    this.#decoder = new TextDecoder(chosen, { fatal: true });
    this.#trialDecoder = new TextDecoder(chosen, { fatal: true });
  }

  *decode(bytes: Uint8Array): Generator<string> {
    const isValid = succeeds(() => this.#trialDecoder.decode(bytes, { stream: true }));
    let text = "";
    const add = (part: Uint8Array): string => (text += this.#decoder.decode(part, { stream: true }));
    if (isValid) add(bytes);
    else for (const byte of bytes) if (!succeeds(() => add(Uint8Array.of(byte)))) break;
    this.#passOver(text);
    yield text;
    if (!isValid) throw this.#badBytes();
  }

  end(): void {
    if (!succeeds(() => this.#decoder.decode())) throw this.#badBytes();
  }

  #passOver(text: string): void {
    if (text === "") return;
    const rest = this.#afterReturn ? text.replace(/^\n/, "") : text;
    this.#position = { ...placeIn(rest, rest.length, this.#position), offset: 0 };
    this.#afterReturn = text.endsWith("\r");
  }

  #badBytes(): Failure {
    return this.#failure(`the bytes here are not ${this.#decoder.encoding.toUpperCase()}`);
  }

  #failure(message: string): Failure {
    return new Failure(`${message}; ${this.#fix}`, Status.unusable, formatPosition(this.#name, this.#position));
  }
}

function succeeds(step: () => unknown): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
  }
}
