// The elements that have no children.

import type { RegexText } from "../../compiler/model/regex.js";
import { builtin, characterClass, literal, membersText, primary, rangesOf, run, sequence } from "../notation.js";
import { keywordText, NO_MATCH, type Piece } from "../notation.js";
import { actionOf, dropped, eitherOf, node, type Expression, type Terminal } from "./expression.js";
import type { Element, Kind, Unquoting } from "./graph.js";
import { regexOfText, translateRegex, WORD_MEMBERS } from "./regex.js";

export function membersOf(characters = ""): string {
  return membersText(rangesOf(Array.from(characters, (each) => each.codePointAt(0) ?? 0)));
}

export function terminal(piece: Piece, source: string, fields: Partial<Terminal> = {}): Expression {
  return node({ op: "terminal", piece, regex: { source, flags: "" }, yields: "string", ...fields });
}

function regexPiece({ source, flags }: RegexText): Piece {
  const [, members, suffix] = /^(\[(?!\^?\])(?:[^\]\\]|\\.)*\])([*+]?)$/u.exec(source) ?? [];
  if (members === undefined || flags !== "") return primary(`/${source}/${flags}`);
  const characters: Piece = { text: members, level: "primary", isClass: true };
  return run(characters, suffix === "*" ? 0 : 1, suffix ? Infinity : 1);
}

function regexTerminal(source: string, flags = "", fields: Partial<Terminal> = {}): Expression {
  const regex = { source, flags };
  return terminal(regexPiece(regex), source, { regex, ...fields });
}

/** Yields nothing, and keeps what was skipped before it. */
export function assertion(source: string): Expression {
  return dropped(regexTerminal(source));
}

export const NEVER: Expression = terminal(NO_MATCH, "[]");
const END: Expression = terminal(primary("@end"), "$", { yields: undefined });
export const ANY_CHARACTER: Expression = terminal(characterClass("", true), "[^]");
export const AT_LINE_START: Expression = assertion("(?<![^\\n])");
export const AT_START: Expression = assertion("(?<![^])");

export function literalTerminal(text: string, isCaseless = false): Expression {
  const flags = isCaseless && text.toLowerCase() !== text.toUpperCase() ? "i" : "";
  const regex = { source: regexOfText(text), flags };
  return terminal(literal(text, flags === "i"), "", { regex, literal: { text, isKeyword: false } });
}

function boundsOf(min: number, max: number): string {
  return run(primary(""), min, max).text;
}

export function runTerminal(members: string, min: number, max: number, isNegated = false): Expression {
  const source = `[${isNegated ? "^" : ""}${members}]${boundsOf(min, max)}`;
  return terminal(run(characterClass(members, isNegated), min, max), source);
}

function word({ first, rest, min = 1, max = Infinity, startsWord, endsWord }: Element): Expression {
  const [head, tail] = [membersOf(first), membersOf(rest)];
  const isRun = head === tail || max === 1;
  const source = isRun ? `[${head}]${boundsOf(min, max)}` : `[${head}][${tail}]${boundsOf(min - 1, max - 1)}`;
  if (endsWord) return regexTerminal(`${startsWord ? `(?<![${tail}])` : ""}${source}(?![${tail}])`);
  if (isRun) return runTerminal(head, min, max);
  const start = [...(first ?? "")].length === 1 ? literal(first ?? "") : characterClass(head);
  return terminal(builtin("token", sequence([start, run(characterClass(tail), min - 1, max - 1)])), source);
}

/** What may not touch it, if it is made of keywords. */
export function wordMembersOf({ kind, characters = "", isCaseless, oneOf }: Element): string | undefined {
  if (kind === "Keyword") return membersOf(isCaseless ? characters + characters.toLowerCase() : characters);
  const isWord = (symbol: string): boolean => /^[\p{L}\p{N}_](?:.*[\p{L}\p{N}_])?$/su.test(symbol);
  return oneOf?.asKeyword && oneOf.symbols.every(isWord) ? WORD_MEMBERS : undefined;
}

function keyword(text: string, isCaseless: boolean, members: string, options: TerminalOptions): Expression {
  if (members === "") return literalTerminal(text, isCaseless);
  const flags = isCaseless && text.toLowerCase() !== text.toUpperCase() ? "i" : "";
  const regex = { source: `(?<![${members}])${regexOfText(text)}(?![${members}])`, flags };
  if (members === options.wordMembers)
    return terminal(keywordText(text, flags === "i"), "", { regex, literal: { text, isKeyword: true } });
  const match = regexTerminal(regex.source, flags);
  return flags ? actionOf(match, literal(text).text, "string") : match;
}

function unquotingCode(
  { open, close, escape, escapedQuote, hasBlanks, isOnePass, codes }: Unquoting,
  dot: string,
): string {
  let code = `$value.slice(${open.length}, ${-close.length})`;
  const escapedCharacter = escape === "" ? [] : [`${regexOfText(escape)}(?<itself>${dot})`];
  const kinds = [
    ...(hasBlanks ? ["\\\\(?<blank>[tnfr])"] : []),
    ...(codes ? [`(?<code>${translateRegex(codes, "").source})`] : []),
    ...escapedCharacter,
  ];
  for (const source of isOnePass && kinds.length > 0 ? [kinds.join("|")] : kinds)
    code = `decodeEscapes(${code}, /${source}/gu)`;
  if (escapedQuote !== "") code += `.split(${JSON.stringify(escapedQuote)}).join(${JSON.stringify(close)})`;
  return `(${code})`;
}

function regex(element: Element, options: TerminalOptions): Expression {
  const { pattern = "", flags = "", oneOf, unquoting } = element;
  const members = wordMembersOf(element);
  if (oneOf && !oneOf.asKeyword) return eitherOf(...oneOf.symbols.map((each) => literalTerminal(each, oneOf.caseless)));
  if (oneOf && members !== undefined)
    return eitherOf(...oneOf.symbols.map((each) => keyword(each, oneOf.caseless, members, options)));
  if (oneOf?.caseless) {
    const { source: boundary } = translateRegex("\\b", "");
    const bounded = (each: string): Expression => regexTerminal(boundary + regexOfText(each) + boundary, "i");
    return eitherOf(...oneOf.symbols.map((each) => actionOf(bounded(each), literal(each).text, "string")));
  }
  const [, inside] = /^\(\?i:((?:[^()]|\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))*)\)$/.exec(pattern) ?? [];
  const result = translateRegex(inside ?? pattern, inside === undefined ? flags : `${flags}i`, options.hasAsciiDigits);
  const { names, namedSource } = result;
  const groups = { names, piece: regexPiece({ source: namedSource, flags: result.flags }) };
  const match = regexTerminal(result.source, result.flags, names.length > 0 && options.keepsNames ? { groups } : {});
  return unquoting
    ? actionOf(match, unquotingCode(unquoting, flags.includes("s") ? "[^]" : "[^\\n]"), "string")
    : match;
}

export interface TerminalOptions {
  /** Those of `%wordChars`. */
  readonly wordMembers: string | undefined;
  readonly hasAsciiDigits: boolean;
  readonly keepsNames: boolean;
}

/** What it matches, with no skipping yet; undefined if it is no terminal. It may throw `Untranslatable`. */
export function matchOfTerminal(element: Element, options: TerminalOptions): Expression | undefined {
  const { text = "", isCaseless = false, min = 1, max = Infinity } = element;
  const members = membersOf(element.characters);
  const matches: Partial<Record<Kind, () => Expression>> = {
    NoMatch: () => NEVER,
    Literal: () => literalTerminal(text, isCaseless),
    Keyword: () => keyword(text, isCaseless, wordMembersOf(element) ?? "", options),
    Word: () => word(element),
    Regex: () => regex(element, options),
    CharsNotIn: () => runTerminal(members, min, max, true),
    White: () => runTerminal(members, min, max),
    LineEnd: () =>
      eitherOf(literalTerminal("\n"), terminal(primary("@end"), "$", { yields: undefined, isLineEnd: true })),
    StringEnd: () => END,
    WordStart: () => assertion(`^|(?<![${members}])(?=[${members}])`),
    WordEnd: () => assertion(`$|(?<=[${members}])(?![${members}])`),
  };
  return matches[element.kind]?.();
}

/** What LineStart matches if it is asked to skip. */
export function lineStartAfterSkipping({ characters }: Element): Expression {
  const members = membersOf(characters);
  return assertion(`^|[${members}]*(?![${members}])(?<=\\n)`);
}
