import { placeIn } from "../../runtime/core/frame.js";

/** Bytes that are not text in the encoding that they were read in. The message does not repeat the position. */
export class DecodeError extends Error {
  override readonly name = "DecodeError";
  /** From 1. */
  readonly line: number;
  /** From 1. */
  readonly column: number;

  /** `before` is the text that could be read. */
  constructor(message: string, before: string) {
    super(message);
    const { line, column } = placeIn(before, before.length);
    this.line = line;
    this.column = column;
  }
}

/** UTF-32LE's mark begins with UTF-16LE's, so it comes first. */
const BYTE_ORDER_MARKS = [
  { encoding: "utf-32", mark: [0xff, 0xfe, 0, 0] },
  { encoding: "utf-32", mark: [0, 0, 0xfe, 0xff] },
  { encoding: "utf-8", mark: [0xef, 0xbb, 0xbf] },
  { encoding: "utf-16le", mark: [0xff, 0xfe] },
  { encoding: "utf-16be", mark: [0xfe, 0xff] },
];

/**
 * The text in `bytes`, without its byte-order mark. The mark decides the encoding, else the label `encoding`;
 * else it is UTF-16 if the bytes look like it, or UTF-8. Throws a DecodeError rather than replace a character.
 */
export function decodeText(bytes: Uint8Array, encoding?: string): string {
  const chosen = chooseEncoding(bytes, encoding);
  if (chosen === "utf-32") throw new DecodeError("the text is in UTF-32, which is not supported", "");
  const decoder = new TextDecoder(chosen, { fatal: true });
  try {
    // Unless they stream, some releases of Node read windows-1252 as ISO 8859-1, and lose € and curly quotes.
    return chosen === "utf-8" ? decoder.decode(bytes) : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    throw error instanceof TypeError ? locateError(bytes, chosen) : error;
  }
}

/** The standard name of the encoding that `label` stands for. Spellings such as `latin-1` and `utf16le` count. */
export function encodingNamed(label: string): string | undefined {
  const bare = label.replace(/[-_ ]/g, "");
  for (const spelling of [label, label.replaceAll("_", "-"), bare, bare.replace(/^utf/i, "utf-")]) {
    try {
      return new TextDecoder(spelling).encoding;
    } catch {
      // Not under this spelling.
    }
  }
  return undefined;
}

export function chooseEncoding(bytes: Uint8Array, label: string | undefined): string {
  const named = label === undefined ? undefined : encodingNamed(label);
  if (label !== undefined && named === undefined) throw new RangeError(`unknown encoding "${label}"`);
  const marked = BYTE_ORDER_MARKS.find(({ mark }) => mark.every((byte, index) => bytes[index] === byte));
  return marked?.encoding ?? named ?? unmarkedUtf16(bytes) ?? "utf-8";
}

/** Latin text in UTF-16 has a zero in every other byte, which no other text has. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (bytes.length < 4 || bytes.length % 2 !== 0) return undefined;
  const sample = bytes.subarray(0, 4096);
  const zeroShare = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length / (sample.length / 2);
  const [even, odd] = [zeroShare(0), zeroShare(1)];
  if (odd > 0.5 && even < odd / 5) return "utf-16le";
  if (even > 0.5 && odd < even / 5) return "utf-16be";
  return undefined;
}

/** A decoder does not say where it failed, so this bisects for the longest prefix that it takes. */
function locateError(bytes: Uint8Array, encoding: string): DecodeError {
  let before = "";
  let good = 0;
  let bad = bytes.length + 1;
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    try {
      before = new TextDecoder(encoding, { fatal: true }).decode(bytes.subarray(0, middle), { stream: true });
      good = middle;
    } catch {
      bad = middle;
    }
  }
  return new DecodeError(`the bytes here are not ${encoding.toUpperCase()}`, before);
}
