import { codeFrame, type Place } from "./frame.js";

/** What `ParseError` is made from. */
export type Fault = Place & Pick<ParseError, "code" | "expected" | "found">;

/** Input that the grammar rejects. */
export class ParseError extends Error {
  override name = "ParseError";
  /** `"syntax"`, `"too-deep"`, `"too-large"` (an item of a stream) or `"action"` (`$fail` was called). */
  declare readonly code: string;
  /** A UTF-16 index into the input. */
  declare readonly offset: number;
  /** From 1. */
  declare readonly line: number;
  /** From 1, in UTF-16 units. */
  declare readonly column: number;
  /** What could have come here, in the words of the message. */
  declare readonly expected: readonly string[];
  /** What came instead, in the words of the message. */
  declare readonly found: string;
  /** Every error in order, where the grammar recovers; otherwise just this one. */
  declare readonly errors: readonly ParseError[];
  /** The line, with a caret under the position. */
  declare readonly frame: () => string;

  constructor(message: string, fields: Fault, text: string, index?: number) {
    super(message);
    const at = index ?? fields.offset;
    const show = (): string => codeFrame(text, at);
    const { replace, split } = "";
    // Loggers recurse into `errors`, so it holds a copy. Vite takes `frame` for a string, and Vitest reads `toJSON`.
    let all: unknown;
    let own: unknown = Object.assign(show, { toString: show, replace, split });
    const copy = () => new ParseError(this.message, this, text, at);
    const leaf = () => Object.assign(copy(), { errors: [], stack: this.stack });
    Object.defineProperties(Object.assign(this, fields), {
      errors: { get: () => (all ??= [leaf()]), set: (value) => (all = value) },
      frame: { get: () => own, set: (value) => (own = `${value}`) },
      toJSON: { value: () => ({ ...this }) },
    });
  }
}
