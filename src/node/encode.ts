import { chooseEncoding } from "./decode.js";

/** The bytes of each character that an encoding writes in one byte or two. */
function tableOf(encoding: string): Map<string, number[]> {
  const table = new Map<string, number[]>();
  const add = (...bytes: number[]): boolean => {
    const decoder = new TextDecoder(encoding);
    const character = decoder.decode(Uint8Array.from(bytes), { stream: true });
    if ([...character].length === 1 && character !== "\ufffd" && !table.has(character)) table.set(character, bytes);
    return character !== "";
  };
  const leads = Array.from({ length: 256 }, (_none, byte) => byte).filter((byte) => !add(byte));
  for (const lead of leads) for (let byte = 0x30; byte < 256; byte++) add(lead, byte);
  return table;
}

/**
 * `text` in the encoding that `decodeText` reads `original` in, with a byte-order mark if that has one. Throws a
 * RangeError if the encoding lacks one of its characters.
 */
export function encodeLike(original: Uint8Array, text: string, label?: string): Uint8Array {
  const encoding = chooseEncoding(original, label);
  if (encoding.startsWith("utf-")) {
    const hasMark = new TextDecoder(encoding, { ignoreBOM: true }).decode(original.subarray(0, 3)).startsWith("\ufeff");
    const bytes = Buffer.from((hasMark ? "\ufeff" : "") + text, encoding === "utf-8" ? "utf8" : "utf16le");
    return encoding === "utf-16be" ? bytes.swap16() : bytes;
  }
  const table = tableOf(encoding);
  const bytesOf = (character: string): number[] => {
    const bytes = table.get(character);
    if (!bytes) throw new RangeError(`${JSON.stringify(character)} cannot be written in ${encoding}`);
    return bytes;
  };
  return Uint8Array.from([...text].flatMap(bytesOf));
}
