import type { CharSet } from "refa";
import { RegExpParser, JS } from "./regex-libraries.cjs";
import { WeakCache } from "./weak-cache.js";

export interface CharClass {
  /** The class as a Unicode-mode regex, with its brackets. */
  readonly source: string;
  readonly set: CharSet;
}

const classes = new WeakCache<CharClass>();

/** Reads a bracketed Unicode-mode class. Throws a SyntaxError if it is not one. */
export function charClass(source: string): CharClass {
  let known = classes.get(source);
  if (!known) {
    const pattern = new RegExpParser().parsePattern(source, 0, source.length, { unicode: true });
    const [element, ...rest] = pattern.alternatives.flatMap((alternative) => alternative.elements);
    if (element?.type !== "CharacterClass" || element.unicodeSets || rest.length > 0)
      throw new SyntaxError("it is not one class");
    known = { source, set: JS.parseCharSet(element, { unicode: true }) };
    classes.set(source, known);
  }
  return known;
}

/** The class of exactly these code points. */
export function classOfSet(set: CharSet): CharClass {
  const negated = set.has(set.maximum);
  const ranges = (negated ? set.negate() : set).ranges.map(({ min, max }) =>
    min === max ? escapeInClass(min) : `${escapeInClass(min)}${max > min + 1 ? "-" : ""}${escapeInClass(max)}`,
  );
  return { source: `[${negated ? "^" : ""}${ranges.join("")}]`, set };
}

function escapeInClass(code: number): string {
  const character = String.fromCodePoint(code);
  if (code < 32 || code > 126) return { 9: "\\t", 10: "\\n", 13: "\\r" }[code] ?? `\\u{${code.toString(16)}}`;
  return "\\]^-[".includes(character) ? `\\${character}` : character;
}

export const ANY_CHARACTER: CharClass = charClass("[^]");

/** Drops the backslashes that Unicode mode would refuse but that can only mean the character itself. */
export function forgiveEscapes(source: string): string {
  let inClass = false;
  return source.replace(/\\([^])|[[\]]/gu, (whole, escaped: string | undefined) => {
    if (escaped === undefined) {
      inClass = whole === "[";
      return whole;
    }
    const meaningful = /[A-Za-z0-9^$\\.*+?()[\]{}|/]/.test(escaped) || (inClass && escaped === "-");
    return meaningful ? whole : escaped;
  });
}

/** `text` as a Unicode-mode regex that matches just that. */
export function escapeRegex(text: string): string {
  return text.replace(/[\^$\\.*+?()[\]{}|]/g, "\\$&");
}
