// For the hand-written parsers: indexing a typed array is faster than charCodeAt, even counting
// the (native) copy, and a trailing 0 replaces bounds checks. Assumes a little-endian machine.
let buffer = new Uint16Array(0);

/** The char codes of text followed by a 0, in an array that the next call overwrites. */
export function charCodes(text) {
  if (buffer.length <= text.length) buffer = new Uint16Array(text.length + 1);
  Buffer.from(buffer.buffer).write(text, "utf16le");
  buffer[text.length] = 0;
  return buffer;
}
