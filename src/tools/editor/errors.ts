/** How an editor shows a parse error: under the word at it, and without the position, which the mark shows. */
export function markOf(
  { message, offset }: { message: string; offset: number },
  text: string,
): { from: number; to: number; message: string } {
  const word = /^(?:[\p{L}\p{N}_]+|\S)/u.exec(text.slice(offset, offset + 100))?.[0] ?? "";
  return { from: offset, to: offset + word.length, message: message.replace(/^.*?\d+:\d+: /, "") };
}
