interface UnitsHost {
  Buffer?: { from(memory: object, offset: number, length: number): { toString(encoding: string): string } };
}

let isLittleEndian: boolean | undefined;

/** The string of these UTF-16 units. `bits` has every bit that any of them has. */
export function textOfUnits(units: Uint16Array, start: number, end: number, bits = 0xffff): string {
  let text = "";
  if (end - start < 32) {
    for (let at = start; at < end; at++) text += String.fromCharCode(units[at]!);
    return text;
  }
  isLittleEndian ??= new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  const { Buffer } = end - start > 200 && isLittleEndian ? (globalThis as UnitsHost) : {};
  const part = units.subarray(start, end);
  // A long text is kept outside the heap, where the host does not look whether a byte a character would do.
  if (Buffer && bits < 256 && part.length > 500_000)
    return Buffer.from(new Uint8Array(part).buffer, 0, part.length).toString("latin1");
  if (Buffer) return Buffer.from(part.buffer, part.byteOffset, part.byteLength).toString("utf16le");
  for (let at = 0; at < part.length; at += 8192)
    text += String.fromCharCode.apply(null, part.subarray(at, at + 8192) as never);
  return text;
}
