/**
 * A text as one byte for each UTF-16 unit, which engines read several times faster than a string. ASCII stands for
 * itself and 128 follows the text. The two letters that fold to ASCII, `ſ` and the Kelvin sign, are 129 and 130. All
 * else is above that.
 */
export interface Codes extends Uint8Array {
  [at: number]: UnitCode;
}

/** A number that TypeScript does not narrow, so that it has no objection to a test that an earlier one has decided. */
export type UnitCode = number & { readonly isCode?: never };

/** Native ways to copy text, where the host has them. */
interface CopyingHost {
  TextEncoder?: new () => { encodeInto(a: string, b: Codes): { read: number } };
  Buffer?: { from(a: object): { write(text: string, encoding: string): void } };
}

/** Whether each code of `part` is its unit, clamped to a byte, and the host is little-endian as `Buffer` writes. */
const canClamp = (part: string): boolean =>
  new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 && ![..."\x80\x81\x82\u017f\u212a"].some((c) => part.includes(c));

/** The codes of `text`. With `to`, only those before it are filled in. They go into `spare` if they fit, or else get room to spare. */
export function codesOfText(text: string, to: number = text.length, spare?: Codes): Codes {
  const fits = spare && text.length < spare.length;
  const codes = fits ? spare : new Uint8Array(text.length + to / 5 + 1);
  codes[text.length] = 128;
  fillCodes(codes, text, 0, to);
  return codes;
}

export function fillCodes(codes: Codes, text: string, at: number, to: number): void {
  for (let units: Uint16Array | undefined; at < to;) {
    const end = Math.min(at + 16384, to);
    if (end - at > 200) {
      const { TextEncoder, Buffer } = globalThis as CopyingHost;
      const part = text.slice(at, end);
      const encoder = !units && TextEncoder && new TextEncoder();
      // ASCII is its own UTF-8; anything else would not fit.
      const room = codes.subarray(at, end);
      if (encoder && encoder.encodeInto(part, room).read === end - at) at = end;
      else if (Buffer && canClamp(part)) {
        units ??= new Uint16Array(end - at);
        Buffer.from(units.buffer).write(part, "utf16le");
        const clamped = new Uint8ClampedArray(codes.buffer);
        clamped.set(units.subarray(0, end - at), at);
        at = end;
      }
    }
    for (; at < end; at++) {
      const unit = text.charCodeAt(at);
      codes[at] = unit < 128 ? unit : unit === 0x17f ? 129 : unit === 0x212a ? 130 : 255;
    }
  }
}
