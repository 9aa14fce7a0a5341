import type { Tracer } from "../../../../runtime/trace/trace.js";
import { leftOut, MOST_DEPTH, MOST_ROWS, quoted, type Row } from "./outline.js";

interface Attempt {
  readonly rule: string;
  readonly at: number;
  readonly children: Row[];
  /** Whether the parser had failed at the error before this began. */
  readonly wasReached: boolean;
  leadsToError: boolean;
}

/** Makes a row of each rule that is tried. Those that lead to the error are open, and are kept however many others there are. */
export class TraceRows implements Tracer {
  readonly #text: string;
  readonly #error: number;
  /** Where the last token before the error ends. */
  readonly #beforeError: number;
  readonly #open: Attempt[] = [{ rule: "", at: 0, children: [], wasReached: false, leadsToError: false }];
  #isReached = false;
  #count = 0;

  /** `error` is the offset at which the parse will fail. */
  constructor(text: string, error = Infinity) {
    this.#text = text;
    this.#error = error;
    this.#beforeError = error === Infinity ? error : text.slice(0, error).trimEnd().length;
  }

  get rows(): Row[] {
    return this.#open[0]?.children ?? [];
  }

  enter(rule: string, at: number): void {
    this.#open.push({ rule, at, children: [], wasReached: this.#isReached, leadsToError: at >= this.#beforeError });
  }

  leave(_rule: string, _at: number, end: number, _value?: unknown, furthest = -1): void {
    const [parent, own] = this.#open.slice(-2);
    this.#open.pop();
    if (!parent || !own) return;
    this.#isReached ||= furthest >= this.#error;
    const leadsToError = own.leadsToError || (this.#isReached && !own.wasReached);
    parent.leadsToError ||= leadsToError;
    if (
      ++this.#count > MOST_ROWS * (leadsToError ? Infinity : 1) ||
      this.#open.length > MOST_DEPTH ||
      (leadsToError && parent.children.length > MOST_ROWS)
    ) {
      if (parent.children.at(-1)?.kind !== "note") parent.children.push(leftOut());
      return;
    }
    const isHere = own.at >= this.#beforeError;
    const start =
      own.at +
      (/^\s*/.exec(this.#text.slice(own.at, end < 0 ? own.at + 200 : Math.min(end, own.at + 200)))?.[0].length ?? 0);
    const stop = end >= 0 ? end : leadsToError ? Math.max(this.#error, start) + 1 : start + 1;
    const rest = start < this.#text.length ? quoted(this.#text.slice(start, start + 25), 24) : "the end";
    const isCause = leadsToError && !isHere && !own.children.some((child) => child.isOpen);
    const stuck = isCause
      ? `; then it cannot go on at ${this.#error < this.#text.length ? quoted(this.#text.slice(this.#error, this.#error + 13), 12) : "the end"}`
      : "";
    parent.children.push({
      text: own.rule,
      kind: end >= 0 ? "matched" : leadsToError ? "cause" : "failed",
      note:
        (end >= 0
          ? quoted(this.#text.slice(start, end))
          : `${leadsToError && !isHere ? "began" : "does not match"} at ${rest}`) + stuck,
      range: { start, end: Math.min(stop, this.#text.length) },
      ...(own.children.length > 0 && { children: own.children }),
      ...(this.#error < Infinity && { isOpen: leadsToError && !isHere }),
    });
  }
}
