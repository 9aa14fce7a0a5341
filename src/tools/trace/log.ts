import { printable } from "../../../runtime/core/frame.js";
import type { Tracer } from "../../../runtime/trace/trace.js";

const QUOTED = 24;
/** Beyond this, a line states its depth: indentation would grow with the square of it. */
const DEEPEST_INDENT = 40;

/** Writes a line for each rule that is tried, and another for its outcome if other rules came between. */
export class TraceLog implements Tracer {
  readonly #text: string;
  readonly #lineStarts: readonly number[];
  readonly #write: (line: string) => void;
  readonly #isShown: (rule: string) => boolean;
  #depth = 0;
  /** The line of the rule last entered, while its outcome may still join it. */
  #pending: string | undefined;

  constructor(text: string, write: (line: string) => void, isShown: (rule: string) => boolean) {
    this.#text = text;
    this.#write = write;
    this.#isShown = isShown;
    const ends = Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length);
    this.#lineStarts = [text.startsWith("\ufeff") ? 1 : 0, ...ends];
  }

  enter(rule: string, at: number): void {
    if (!this.#isShown(rule)) return;
    if (this.#pending !== undefined) this.#write(this.#pending);
    this.#pending = `${this.#heading(rule, at)} ${this.#quote(at, this.#text.length)}`;
    this.#depth++;
  }

  leave(rule: string, at: number, end: number): void {
    if (!this.#isShown(rule)) return;
    this.#depth--;
    const outcome = end < 0 ? "failed" : `matched ${this.#quote(at, end)}`;
    this.#write(`${this.#pending ?? this.#heading(rule, at)} ${outcome}`);
    this.#pending = undefined;
  }

  #heading(rule: string, at: number): string {
    const indent = "  ".repeat(Math.min(this.#depth, DEEPEST_INDENT));
    return `${indent}${this.#depth > DEEPEST_INDENT ? `(${this.#depth}) ` : ""}${printable(rule)} ${this.#position(at)}`;
  }

  #position(at: number): string {
    let [low, high] = [0, this.#lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.#lineStarts[middle] ?? 0) <= at) low = middle;
      else high = middle - 1;
    }
    return `${low + 1}:${at - (this.#lineStarts[low] ?? 0) + 1}`;
  }

  #quote(start: number, end: number): string {
    const isCut = end - start > QUOTED;
    const shown = isCut
      ? this.#text.slice(start, start + QUOTED).replace(/\p{Cs}$/u, "")
      : this.#text.slice(start, end);
    return printable(JSON.stringify(shown)) + (isCut ? "…" : "");
  }
}
