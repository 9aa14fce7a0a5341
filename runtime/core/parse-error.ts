import { codeFrame, type Place } from "./frame.js";

/** What `ParseError` is made from. */
export interface Fault extends Place {
  readonly code: string;
  readonly expected: readonly string[];
  readonly found: string;
}

/** Input that the grammar rejects. */
export class ParseError extends Error implements Fault {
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

  constructor(message: string, fields: Fault, text: string, index: number = fields.offset) {
    super(message);
    Object.assign(this, fields);
    // Neither is enumerable, so that logging or serialising an error shows no cycle and no input.
    Object.defineProperties(this, {
      errors: { value: [this], writable: true },
      frame: { value: () => codeFrame(text, index) },
    });
  }
}
