import type { AST } from "@eslint-community/regexpp";
import type { CharSet } from "refa";
import { escapeRegex } from "./char-class.js";
import { RegExpParser, JS } from "./regex-libraries.cjs";
import { WeakCache } from "./weak-cache.js";

export interface RegexText {
  readonly source: string;
  readonly flags: string;
}

const patterns = new WeakCache<AST.Pattern>();

export function patternOf({ source }: RegexText): AST.Pattern {
  const pattern = patterns.get(source) ?? new RegExpParser().parsePattern(source, 0, source.length, { unicode: true });
  patterns.set(source, pattern);
  return pattern;
}

/** The code points that `element` matches, if it matches exactly one. */
export function setOfElement(element: AST.Element, flags: string): CharSet | undefined {
  const options = { unicode: true, ignoreCase: flags.includes("i"), dotAll: flags.includes("s") } as const;
  if (element.type === "Character") return JS.parseCharSet(element, options);
  if (element.type === "CharacterClass" && !element.unicodeSets) return JS.parseCharSet(element, options);
  if (element.type === "CharacterSet" && !(element.kind === "property" && element.strings)) {
    return JS.parseCharSet(element, options);
  }
  return undefined;
}

/** The regex that matches what a literal does, word boundaries aside. */
export function regexOfLiteral(literal: { readonly text: string; readonly caseless: boolean }): RegexText {
  return { source: escapeRegex(literal.text), flags: literal.caseless ? "i" : "" };
}
