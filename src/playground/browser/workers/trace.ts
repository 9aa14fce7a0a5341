import type { Tracer } from "../../../../runtime/trace/trace.js";
import { markOf } from "../../../tools/editor/errors.js";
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
  readonly #hidden: ReadonlySet<string>;
  readonly #error: ReturnType<typeof markOf> | undefined;
  /** Where the last token before the error ends. */
  readonly #beforeError: number;
  readonly #open: Attempt[] = [{ rule: "", at: 0, children: [], wasReached: false, leadsToError: false }];
  #hiddenDepth = 0;
  #isReached = false;
  #count = 0;

  /** The rules in `hidden` get no rows. `error` is the one that the parse will end in. */
  constructor(
    text: string,
    hidden: ReadonlySet<string>,
    error: { message: string; offset?: number | undefined } | undefined,
  ) {
    this.#text = text;
    this.#hidden = hidden;
    this.#error = error && markOf({ message: error.message, offset: error.offset ?? 0 }, text);
    this.#beforeError = this.#error ? text.slice(0, this.#error.from).trimEnd().length : Infinity;
  }

  get rows(): Row[] {
    return this.#withError(this.#open[0]?.children ?? []);
  }

  enter(rule: string, at: number): void {
    if (this.#hiddenDepth > 0 || this.#hidden.has(rule)) return void this.#hiddenDepth++;
    this.#open.push({ rule, at, children: [], wasReached: this.#isReached, leadsToError: at >= this.#beforeError });
  }

  leave(_rule: string, _at: number, end: number, _value?: unknown, furthest = -1): void {
    if (this.#hiddenDepth > 0) return void this.#hiddenDepth--;
    const own = this.#open.pop();
    const parent = this.#open.at(-1);
    if (!parent || !own) return;
    this.#isReached ||= furthest >= (this.#error?.from ?? Infinity);
    own.leadsToError ||= this.#isReached && !own.wasReached;
    parent.leadsToError ||= own.leadsToError;
    const hasRoom = ++this.#count <= MOST_ROWS || (own.leadsToError && parent.children.length <= MOST_ROWS + 100);
    if (hasRoom && this.#open.length <= MOST_DEPTH) parent.children.push(this.#rowOf(own, end));
    else if (parent.children.at(-1)?.kind !== "note") parent.children.push(leftOut());
  }

  #rowOf({ rule, at, children, leadsToError }: Attempt, end: number): Row {
    const text = this.#text;
    const start = at + (/^\s*/.exec(text.slice(at, end < 0 ? at + 200 : Math.min(end, at + 200)))?.[0].length ?? 0);
    const isOpen = leadsToError && at < this.#beforeError;
    const stop = end >= 0 ? end : isOpen ? this.#beforeError : start + 1;
    const next = start < text.length ? quoted(text.slice(start, start + 25), 24) : "the end";
    const inside = isOpen ? this.#withError(children) : children;
    return {
      text: rule,
      kind: end >= 0 ? "matched" : isOpen ? "cause" : "failed",
      note:
        end >= 0
          ? quoted(text.slice(start, end))
          : isOpen
            ? `fails after ${quoted(text.slice(start, stop), 30)}`
            : `does not match at ${next}`,
      range: { start, end: Math.min(stop, text.length) },
      ...(inside.length > 0 && { children: inside }),
      ...(this.#error && { isOpen }),
    };
  }

  /** The error is the last row of the innermost rules that lead to it. */
  #withError(rows: Row[]): Row[] {
    if (!this.#error || rows.some(({ isOpen }) => isOpen)) return rows;
    const { message: text, from: start, to: end } = this.#error;
    return [...rows, { kind: "cause", text, range: { start, end } }];
  }
}
