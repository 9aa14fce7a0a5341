/**
 * A text as one byte for each UTF-16 unit, which engines read several times faster than a string. ASCII stands for
 * itself and 255 follows the text. All else is 128, but for the two letters that fold to ASCII: `ſ` is 129, and the
 * Kelvin sign 130.
 */
export type Codes = Uint8Array;

interface Utf8Encoder {
  encodeInto(text: string, target: Uint8Array): { read: number; written: number };
}

/** The codes of `text`. With `to`, only those before it are filled in. */
export function codesOfText(text: string, to: number = text.length): Codes {
  const codes = new Uint8Array(text.length + 1);
  codes[text.length] = 255;
  fillCodes(codes, text, 0, to);
  return codes;
}

function codeAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code < 128 ? code : code === 0x17f ? 129 : code === 0x212a ? 130 : 128;
}

export function fillCodes(codes: Codes, text: string, at: number, to: number): void {
  // ASCII is its own UTF-8, so a TextEncoder, where the host has one, does most of the work.
  const Encoder = to - at > 80 && (globalThis as { TextEncoder?: new () => Utf8Encoder }).TextEncoder;
  while (Encoder && to - at > 80) {
    const { read, written } = new Encoder().encodeInto(text.slice(at, to), codes.subarray(at, to));
    if (read < written) shrinkToCodes(codes, text, at, at + written);
    at += read;
  }
  for (; at < to; at++) codes[at] = codeAt(text, at);
}

/** Turns the UTF-8 of the text at `at` into codes, in place: a longer sequence becomes one, or two for a pair. */
function shrinkToCodes(codes: Codes, text: string, at: number, end: number): void {
  const view = new DataView(codes.buffer);
  for (let byte = at; byte < end;) {
    const from = byte;
    while (byte + 8 < end && !((view.getInt32(byte) | view.getInt32(byte + 4)) & 0x80808080)) byte += 8;
    if (byte > from) codes.copyWithin(at, from, byte);
    at += byte - from;
    const lead = view.getUint8(byte);
    byte += lead < 128 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead >= 0xf0) codes[at++] = 128;
    codes[at] = codeAt(text, at++);
  }
}
