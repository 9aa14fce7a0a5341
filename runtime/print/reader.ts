import { afterCodePoint, matchRegex } from "../core/characters.js";
import { afterLineEnd, isLineStart } from "../helpers/text.js";
import { formOfPrintRule, type PrintForm, type PrintLiteral, type PrintLoop, type PrintRule } from "./forms.js";
import { outlineOfInfix } from "./operators.js";

/** What a `PrintReader` gives instead of the end of a match. */
export const READ_FAILED = -1;

/** Only the parser can tell. */
export const READ_UNSURE = -2;

/** It failed after `@commit`. */
export const READ_ABORTED = -3;

function mightSkipAt(skip: PrintForm, text: string, at: number): boolean {
  return skip.kind !== "repeat" || skip.starts === undefined || skip.starts.includes(text.charAt(at));
}

/**
 * Tells where any part of a grammar would stop in a short text. The parser has functions for whole rules only, and the
 * printer must ask about single alternatives. It runs none of the user's code; the parser has the last word.
 */
export class PrintReader {
  /** Whether the last reading depended on something having to follow. */
  peeked = false;
  /** Whether it took a condition to hold. */
  guessed = false;
  readonly #usualSkip: PrintRule | undefined;
  readonly #names = new Map<string, string>();
  readonly #gaps = new Map<PrintRule, Map<string, boolean>>();
  #known: Map<PrintRule, Map<number, number>> | undefined;
  #text = "";
  #furthest = 0;
  #depth = 0;

  constructor(usualSkip: PrintRule | undefined) {
    this.#usualSkip = usualSkip;
  }

  /** What is skipped before the token of `form`. */
  skipOf(form: PrintForm): PrintRule | undefined {
    return "skip" in form ? (form.skip ?? undefined) : this.#usualSkip;
  }

  /** The end of the match of `form` at the start of `text`. With `cut`, more text follows that is not known. */
  read(form: PrintForm, text: string, tight: boolean, cut = false): number {
    this.#text = text;
    this.#known = undefined;
    this.#furthest = this.#depth = 0;
    this.peeked = this.guessed = false;
    try {
      const end = this.#match(form, 0, tight);
      return cut && this.#furthest > text.length - 16 ? READ_UNSURE : end;
    } catch (error) {
      if (error instanceof RangeError) return READ_UNSURE;
      throw error;
    }
  }

  /** How much of the start of `text` is skipped. */
  skipped(skip: PrintRule | undefined, text: string): number {
    const form = skip && formOfPrintRule(skip);
    return form && mightSkipAt(form, text, 0) ? Math.max(this.read(form, text, true), 0) : 0;
  }

  /** Whether all of `gap` is skipped. */
  allows(skip: PrintRule | undefined, gap: string): boolean {
    if (!skip || gap === "") return gap === "";
    let gaps = this.#gaps.get(skip);
    if (!gaps) this.#gaps.set(skip, (gaps = new Map()));
    if (!gaps.has(gap)) gaps.set(gap, this.skipped(skip, gap) === gap.length);
    return gaps.get(gap) === true;
  }

  #pastSkip(form: PrintForm, at: number, tight: boolean): number {
    const skip = tight ? undefined : this.skipOf(form);
    const loop = skip && formOfPrintRule(skip);
    return loop && mightSkipAt(loop, this.#text, at) ? Math.max(this.#match(loop, at, true), at) : at;
  }

  #match(form: PrintForm, at: number, tight: boolean): number {
    const text = this.#text;
    if (at > this.#furthest) this.#furthest = at;
    switch (form.kind) {
      case "literal":
        return this.#literal(form, this.#pastSkip(form, at, tight));
      case "pattern": {
        // What a regex looks back at is not written yet.
        if (form.looks === "behind") return READ_UNSURE;
        this.peeked ||= form.looks === "ahead";
        const end = matchRegex(form.regex, text, this.#pastSkip(form, at, tight));
        this.#furthest = Math.max(this.#furthest, end);
        return end;
      }
      case "token":
      case "combine":
        return this.#match(form.body, this.#pastSkip(form, at, tight), true);
      case "same": {
        const [start, earlier] = [this.#pastSkip(form, at, tight), this.#names.get(form.name)];
        if (earlier === undefined) return READ_UNSURE;
        return text.startsWith(earlier, start) ? start + earlier.length : READ_FAILED;
      }
      case "skipTo":
        return this.#skipTo(form.target, form.over, this.#pastSkip(form, at, tight), tight);
      case "lineEnd":
        return afterLineEnd(text, this.#pastSkip(form, at, tight));
      case "end":
        return this.#pastSkip(form, at, tight) === text.length ? at : READ_FAILED;
      case "call":
        return this.#call(form.rule, at, tight);
      case "sequence": {
        let committed = false;
        for (const item of form.items) {
          committed ||= item.kind === "commit";
          at = this.#match(item, at, tight);
          if (at < 0) return committed && at === READ_FAILED ? READ_ABORTED : at;
        }
        return at;
      }
      case "choice": {
        let best = READ_FAILED;
        for (const alternative of form.alternatives) {
          const end = this.#match(alternative, at, tight);
          if (end < READ_FAILED || (end >= 0 && form.winner !== "longest")) return end;
          best = Math.max(best, end);
        }
        return best;
      }
      case "repeat":
        return form.layout === "indented" ? READ_UNSURE : this.#loop(form, at, tight);
      case "lookahead": {
        const end = this.#match(form.body, at, tight);
        this.peeked ||= !form.negative;
        return end === READ_UNSURE ? end : end >= 0 === !form.negative ? at : READ_FAILED;
      }
      case "bind": {
        const end = this.#match(form.body, at, tight);
        if (end >= 0) this.#names.set(form.name, tight ? text.slice(at, end) : text.slice(at, end).trim());
        return end;
      }
      case "infix":
        return this.#match(outlineOfInfix(form).whole, at, tight);
      case "lineStart":
      case "condition":
        if (form.kind === "lineStart" && at > 0) return isLineStart(text, at) ? at : READ_FAILED;
        this.guessed = true;
        return at;
      case "opaque":
        return form.reads ? this.#match(form.reads, at, tight) : READ_UNSURE;
      case "wins":
      case "mark":
      case "commit":
        return at;
      case "scope":
      case "custom":
      case "text":
      case "constant":
      case "convert":
      case "dict":
      case "drop":
      case "group":
      case "ungroup":
      case "action":
        return this.#match(form.body, at, tight);
    }
  }

  #literal({ text: wanted, caseless, word }: PrintLiteral, at: number): number {
    const text = this.#text;
    const end = at + wanted.length;
    const [code, first] = [text.charCodeAt(at), wanted.charCodeAt(0)];
    if ((code | first) < 128 && wanted !== "" && (code | 32) !== (first | 32)) return READ_FAILED;
    const found = caseless ? text.slice(at, end).toLowerCase() === wanted.toLowerCase() : text.startsWith(wanted, at);
    if (!found) return READ_FAILED;
    const touches = word && (matchRegex(word, text, end) >= 0 || (at > 0 && matchRegex(word, text, at - 1) >= 0));
    return touches ? READ_FAILED : end;
  }

  #call(rule: PrintRule, at: number, tight: boolean): number {
    if (this.#depth > 200) return READ_UNSURE;
    // Tokens are read often and nest little, so they are not worth remembering.
    let known: Map<number, number> | undefined;
    if (!tight || this.#depth > 8) {
      known = (this.#known ??= new Map()).get(rule);
      if (!known) this.#known.set(rule, (known = new Map()));
    }
    const key = tight ? ~at : at;
    const before = known?.get(key);
    if (before !== undefined) return before;
    // This is what left recursion finds.
    known?.set(key, READ_UNSURE);
    this.#depth++;
    const end = this.#match(formOfPrintRule(rule), at, tight);
    this.#depth--;
    known?.set(key, end);
    return end;
  }

  #loop({ body, separator, trailing, count, min, max = Infinity }: PrintLoop, at: number, tight: boolean): number {
    if (count !== undefined) min = max = Number(this.#names.get(count));
    if (!(min <= this.#text.length + 1000)) return READ_UNSURE;
    for (let rounds = 0; rounds < max; rounds++) {
      const start = separator && rounds > 0 ? this.#match(separator, at, tight) : at;
      const end = start < 0 ? start : this.#match(body, start, tight);
      if (end < READ_FAILED || (end < 0 && rounds < min)) return end;
      if (end < 0) return trailing && start >= 0 ? start : at;
      if (end === at && rounds >= min) break;
      at = end;
    }
    return at;
  }

  /** The end of the text passes for the target, which may not be written yet. */
  #skipTo(target: PrintForm, over: PrintForm | undefined, at: number, tight: boolean): number {
    for (;;) {
      at = this.#pastSkip(target, at, tight);
      if (at >= this.#text.length) return at;
      const past = over ? this.#match(over, at, tight) : READ_FAILED;
      const end = past > at ? READ_FAILED : this.#match(target, at, tight);
      if (past === READ_UNSURE || end === READ_UNSURE) return READ_UNSURE;
      if (end >= 0) return at;
      at = past > at ? past : afterCodePoint(this.#text, at);
    }
  }
}
