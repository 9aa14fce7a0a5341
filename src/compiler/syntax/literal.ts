import type { Report } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";

const SIMPLE_ESCAPES = new Map(Object.entries({ b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", "\n": "" }));

/** The text of a quoted literal, by JavaScript's escapes. */
export function decodeLiteral(quoted: string, span: Span, report: Report): string {
  const escapes = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F]+)\}|(0(?!\d))|([^]))/gu;
  return quoted.slice(1, -1).replace(escapes, (escape, ...rest: (string | number | undefined)[]) => {
    const [byte, unit, point, zero, other, offset] = rest;
    const code = parseInt(String(byte ?? unit ?? point ?? zero), 16);
    if (other === undefined && code <= 0x10ffff) return String.fromCodePoint(code);
    if (typeof other === "string" && !/[xu\d]/.test(other)) return SIMPLE_ESCAPES.get(other) ?? other;
    const start = span.start + 1 + Number(offset);
    const fix = "write `\\xNN`, `\\uNNNN` or `\\u{N}` for a character, or `\\\\` for a backslash";
    report("bad-literal", { ...span, start, end: start + escape.length }, `\`${escape}\` is not a valid escape`, fix);
    return "";
  });
}
