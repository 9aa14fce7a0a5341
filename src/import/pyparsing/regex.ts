// Python's regexes in JavaScript's Unicode dialect.

import type { RegexText } from "../../compiler/model/regex.js";
import { escaped } from "../notation.js";

export interface Translation extends RegexText {
  /** The same with its named groups. */
  readonly namedSource: string;
  readonly names: readonly string[];
}

/** JavaScript has nothing like a part of the regex. */
export class Untranslatable extends Error {}

const UNICODE_SETS = { d: "\\p{Nd}", w: "\\p{L}\\p{N}_", s: "\\p{White_Space}\\u001c-\\u001f" };
const ASCII_SETS = { d: "0-9", w: "a-zA-Z0-9_", s: " \\t\\n\\r\\f\\v" };
const CONTROLS: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

export const WORD_MEMBERS = UNICODE_SETS.w;

export function regexOfText(text: string): string {
  return escaped(text, "^$.*+?()[]{}|/");
}

function member(character: string): string {
  return escaped(character, "[]^-");
}

class Translator {
  readonly names: string[] = [];
  readonly #pattern: string;
  readonly #hasAsciiDigits: boolean;
  /** Case is ignored by a flag, and not by writing both cases. */
  readonly #isCaseless: boolean;
  readonly #groups: (string | undefined)[] = [];
  #position = 0;

  constructor(pattern: string, isCaseless: boolean, hasAsciiDigits: boolean) {
    this.#pattern = pattern;
    this.#isCaseless = isCaseless;
    this.#hasAsciiDigits = hasAsciiDigits;
  }

  #take(regex: RegExp): RegExpExecArray | null {
    regex.lastIndex = this.#position;
    const match = regex.exec(this.#pattern);
    if (match) this.#position = regex.lastIndex;
    return match;
  }

  /** Up to the end, or to the parenthesis that closes the group. A group's name is written between two NULs. */
  alternatives(flags: string): string {
    let text = "";
    while (this.#position < this.#pattern.length && !this.#take(/\)/y)) text += this.#next(flags);
    return text;
  }

  #next(flags: string): string {
    if (this.#take(/\(\?#[^)]*\)|\(\?[aiLmsux]+\)/y)) return "";
    if (flags.includes("x") && this.#take(/[ \t-\r]+|#[^\n]*/y)) return "";
    const [, quantifier, mode] = this.#take(/([*+?]|\{(?:\d+|\d*,\d*)\})([?+]?)/y) ?? [];
    if (mode === "+") throw new Untranslatable("a possessive quantifier");
    if (quantifier) return quantifier.replace("{,", "{0,") + mode;
    if (this.#take(/\(/y)) return this.#group(flags);
    if (this.#take(/\[/y)) return this.#class(flags);
    if (this.#take(/\|/y)) return "|";
    if (this.#take(/\./y)) return flags.includes("s") ? "[^]" : "[^\\n]";
    if (this.#take(/\^/y)) return flags.includes("m") ? "(?<![^\\n])" : "^";
    if (this.#take(/\$/y)) return flags.includes("m") ? "(?![^\\n])" : "(?=\\n?$)";
    const [, reference] = this.#take(/\\(?![0-7]{3})([1-9]\d?)/y) ?? [];
    if (reference) return `(?:\\${reference})`;
    const [, letter] = this.#take(/\\([AZzbBdDwWsS])/y) ?? [];
    if (letter) return this.#shorthand(letter, flags);
    const character = this.#character();
    const other = this.#otherCases(character, character, flags);
    return other ? `[${member(character)}${other}]` : regexOfText(character);
  }

  #group(flags: string): string {
    const [, reference] = this.#take(/\?P=([^)]+)\)/y) ?? [];
    if (reference) return `(?:\\${this.#groups.indexOf(reference) + 1})`;
    const [lookaround] = this.#take(/\?<?[=!]/y) ?? [];
    if (lookaround) return `(${lookaround}${this.alternatives(flags)})`;
    const [scoped, on = "", off = ""] = this.#take(/\?([aiLmsux]*)(?:-([imsx]+))?:/y) ?? [];
    if (scoped) {
      const inside = this.alternatives([...(flags + on)].filter((each) => !off.includes(each)).join(""));
      const isRepeated = /^\s*[*+?{#]/.test(this.#pattern.slice(this.#position));
      const isNeedless = isRepeated ? /^\[(?:[^\]\\]|\\.)*\]$/u.test(inside) : !inside.includes("|");
      return isNeedless ? inside : `(?:${inside})`;
    }
    const [, name] = this.#take(/\?P<([^>]+)>/y) ?? [];
    if (this.#take(/\?/y)) throw new Untranslatable("an atomic or conditional group");
    this.#groups.push(name);
    if (name) this.names.push(name);
    return `(${name ? `\0${name}\0` : ""}${this.alternatives(flags)})`;
  }

  #members(letter: string, flags: string): string {
    const isAscii = flags.includes("a") || (this.#hasAsciiDigits && /d/i.test(letter));
    return (isAscii ? ASCII_SETS : UNICODE_SETS)[letter.toLowerCase() as keyof typeof ASCII_SETS];
  }

  #shorthand(letter: string, flags: string): string {
    if (/[AZz]/.test(letter)) return letter === "A" ? "^" : "$";
    if (!/b/i.test(letter)) {
      const members = this.#members(letter, flags);
      return letter === "d" && members === UNICODE_SETS.d ? members : `[${/[DWS]/.test(letter) ? "^" : ""}${members}]`;
    }
    if (flags.includes("a")) return `\\${letter}`;
    const word = `[${WORD_MEMBERS}]`;
    const [afterWord, afterOther] = letter === "b" ? ["!", "="] : ["=", "!"];
    return `(?:(?<=${word})(?${afterWord}${word})|(?<!${word})(?${afterOther}${word}))`;
  }

  #character(): string {
    const [, hex] = this.#take(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})/y) ?? [];
    if (hex) return String.fromCodePoint(parseInt(hex.slice(1), 16));
    const [, octal] = this.#take(/\\([0-7]{1,3})/y) ?? [];
    if (octal) return String.fromCodePoint(parseInt(octal, 8));
    if (this.#take(/\\[Np]\{/iy)) throw new Untranslatable("a character by its name");
    const [, backslash, character = ""] = this.#take(/(\\?)(.)/suy) ?? [];
    return backslash ? (CONTROLS[character] ?? character) : character;
  }

  #otherCases(first: string, last: string, flags: string): string {
    if (!flags.includes("i") || this.#isCaseless) return "";
    const [from = 0, to = 0] = [first.codePointAt(0), last.codePointAt(0)];
    const own = Array.from({ length: to - from + 1 }, (_, index) => String.fromCodePoint(from + index));
    const others = own.flatMap((each) => [each.toLowerCase(), each.toUpperCase()]);
    return others
      .filter((each) => [...each].length === 1 && (each < first || each > last))
      .map(member)
      .join("");
  }

  #class(flags: string): string {
    const isNegated = this.#take(/\^/y) !== null;
    const letters: string[] = [];
    let members = "";
    do {
      const [, letter] = this.#take(/\\([dDwWsS])/y) ?? [];
      if (letter) {
        letters.push(letter);
        if (/[dws]/.test(letter)) members += this.#members(letter, flags);
        continue;
      }
      const first = this.#character();
      const last = this.#take(/-(?!\])/y) ? this.#character() : first;
      members += member(first) + (last === first ? "" : `-${member(last)}`) + this.#otherCases(first, last, flags);
    } while (this.#position < this.#pattern.length && !this.#take(/\]/y));

    // A class cannot hold the complement of several ranges.
    const opposites = letters.filter((each) => /[DWS]/.test(each));
    if (opposites.length === 0) return `[${isNegated ? "^" : ""}${members}]`;
    if (opposites.some((each) => letters.includes(each.toLowerCase()))) return isNegated ? "[]" : "[^]";
    const any = [`[${members}]`, ...opposites.map((each) => this.#shorthand(each, flags))].join("|");
    return isNegated ? `(?:(?!${any})[^])` : `(?:${any})`;
  }
}

/** `flags` are Python's letters. With `hasAsciiDigits`, `\d` is only what JavaScript's `Number` can read. */
export function translateRegex(pattern: string, flags: string, hasAsciiDigits = false): Translation {
  const isCaseless = flags.includes("i") && !/\(\?[a-zA-Z]*-[msx]*i/.test(pattern);
  const translator = new Translator(pattern, isCaseless, hasAsciiDigits);
  const marked = translator.alternatives(flags);
  const source = marked.replace(/\0[^\0]*\0/g, "") || "(?:)";
  try {
    new RegExp(source, "u");
  } catch {
    throw new Untranslatable("syntax that JavaScript refuses");
  }
  const namedSource = marked.replace(/\0([^\0]*)\0/g, "?<$1>");
  return { source, namedSource, flags: isCaseless ? "i" : "", names: translator.names };
}
