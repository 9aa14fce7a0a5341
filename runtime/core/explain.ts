import { placeIn, printable, type Place } from "./frame.js";
import { ParseError } from "./parse-error.js";
import { closestWord } from "./spelling.js";
import type { ParserState } from "./state.js";

/** Thrown to end a parse from any depth. Without a reason, it stands for the furthest failure. */
export class Halt {
  declare readonly code: string;
  declare readonly offset: number;
  declare readonly reason: string;

  constructor(code = "syntax", offset = 0, reason = "") {
    Object.assign(this, { code, offset, reason });
  }
}

export function tooDeep(at: number): Halt {
  return new Halt("too-deep", at, "the input is nested too deeply");
}

/** The `$fail` of an action whose match begins at `at`. */
export function failFrom(at: number): (message: string) => never {
  return (message) => {
    throw new Halt("action", at, message || "rejected");
  };
}

/** Rethrows all but a failure after `@commit`. */
export function catchCommit(thrown: unknown): void {
  if (!(thrown instanceof Halt) || thrown.reason) throw thrown;
}

export function furthestFailure(state: ParserState): number {
  return state.failedAt.reduce((furthest, at) => Math.max(furthest, at - 1), state.origin);
}

/** Gives the place in the whole input of an offset into the text at hand. */
export type Locator = (text: string, offset: number) => Place;

/** The error for the failures recorded at `offset`, or for `halt`. */
export function errorAt(state: ParserState, offset: number, halt?: Halt, locate: Locator = placeIn): ParseError {
  const { text, grammar, options } = state;
  const recorded = halt ? [] : grammar.expected.filter((_items, id) => state.failedAt[id] === offset + 1).flat();
  const hidden = grammar.labels?.flatMap(([label = "", ...parts]) => (recorded.includes(label) ? parts : []));
  const weak: string[] = [];
  const strong: string[] = [];
  let reason = halt?.reason;
  for (const item of recorded) {
    if (typeof item === "string") strong.push(item);
    else if ("weak" in item) weak.push(item.weak);
    else reason ??= item.message;
  }
  const shown = strong.filter((item) => !hidden?.includes(item));
  const expected = [
    ...new Set([shown, strong, weak].find((items) => items[0]) ?? (reason ? [] : ["other input"])),
  ].sort();

  const ahead = /^[\p{L}\p{N}_]{1,24}|./u.exec(text.slice(offset, offset + 50).split(/[\r\n]/)[0] ?? "")?.[0];
  const found = ahead ? printable(JSON.stringify(ahead)) : `end of ${offset < text.length ? "line" : "input"}`;
  const where = (at: number): string => {
    const { line, column } = locate(text, at);
    return `${line}:${column}`;
  };
  if (!reason) {
    const listed = expected.length > 10 ? [...expected.slice(0, 8), `${expected.length - 8} more`] : [...expected];
    const last = listed.pop();
    reason = `expected ${listed[0] ? `${listed.join(", ")} or ` : ""}${last}, found ${found}`;

    const keyword =
      ahead &&
      closestWord(
        ahead,
        strong.flatMap((item) => /^"(\p{L}[\p{L}\w-]+)"$/u.exec(item)?.[1] ?? []),
      );
    if (keyword) reason += `; did you mean "${keyword}"?`;

    let { opener, openedAt } = state;
    let unclosed =
      state.openUntil === offset && (!ahead || (")]}".includes(ahead) && !/\(\)|\[]|{}/.test(opener + ahead)));
    // In a stream, the closing mark may be yet to come.
    for (const [open, close] of (state.stream?.isFinal !== false && grammar.pairs) || []) {
      const at = text.lastIndexOf(open, offset);
      if (at >= 0 && at + open.length > offset && !text.includes(close, at + open.length)) {
        [unclosed, opener, openedAt] = [true, open, at];
      }
    }
    if (unclosed) reason += `; the ${opener} opened at ${where(openedAt)} is not closed`;
  }
  const place = locate(text, offset);
  const message = `${options?.source ? `${options.source}:` : ""}${place.line}:${place.column}: ${reason}`;
  return new ParseError(message, { code: halt?.code ?? "syntax", ...place, expected, found }, text, offset);
}

/** The error for what was thrown during a parse. An action's own exception is given its place, and rethrown. */
export function errorFor(state: ParserState, thrown: unknown, locate: Locator = placeIn): ParseError {
  // Engines differ in how they report that the stack ran out.
  const overflowed = thrown instanceof Error && /^(Maximum call stack|too much recursion)/.test(thrown.message);
  const halt = overflowed ? tooDeep(Math.max(furthestFailure(state), Math.min(state.pos, state.text.length))) : thrown;
  if (halt instanceof Halt) {
    return halt.reason
      ? errorAt(state, halt.offset, halt, locate)
      : errorAt(state, furthestFailure(state), undefined, locate);
  }
  if (thrown instanceof Object && !("offset" in thrown)) {
    for (const [key, value] of Object.entries(locate(state.text, state.actionAt))) Reflect.set(thrown, key, value);
  }
  throw thrown;
}
