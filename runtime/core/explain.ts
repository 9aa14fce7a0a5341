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

export function furthestFailure({ failedAt, origin }: ParserState): number {
  return failedAt.reduce((furthest, at) => Math.max(furthest, at - 1), origin);
}

/** Gives the position in the whole input of an offset into the text at hand. */
export type Locator = (text: string, offset: number) => Place;

/** The error for the failures recorded at `offset`, or for `halt`. */
export function errorAt(state: ParserState, offset: number, halt?: Halt, locate: Locator = placeIn): ParseError {
  const { text, grammar, options } = state;
  const weak: string[] = [];
  const strong: string[] = [];
  let reason = halt?.reason;
  grammar.expected.forEach((items, id) => {
    for (const item of !halt && state.failedAt[id] === offset + 1 ? items : []) {
      if (typeof item === "string") strong.push(item);
      else if ("weak" in item) weak.push(item.weak);
      else reason ??= item.message;
    }
  });
  const labels = grammar.labels?.filter(([label]) => strong.includes(label!));
  const shown = strong.filter((item) => !labels?.some((parts) => parts.includes(item, 1)));
  const best = [shown, strong, weak].find((items) => items[0]);
  const expected = [...new Set(best ?? (reason ? [] : ["other input"]))].sort();

  const rest = text.slice(offset, offset + 50).replace(/[\r\n].*/s, "");
  const ahead = /^[\p{L}\p{N}_]{1,24}|./u.exec(rest)?.[0];
  const found = ahead ? printable(JSON.stringify(ahead)) : `end of ${offset < text.length ? "line" : "input"}`;
  const where = ({ line, column }: Place): string => `${line}:${column}`;
  if (!reason) {
    const listed = [...expected];
    if (listed[10]) listed.push(`${listed.splice(8).length} more`);
    const last = listed.pop();
    reason = `expected ${listed[0] ? `${listed.join(", ")} or ` : ""}${last}, found ${found}`;

    const words = strong.flatMap((item) => /^"(\p{L}[\p{L}\w-]+)"$/u.exec(item)?.[1] ?? []);
    const keyword = ahead && closestWord(ahead, words);
    if (keyword) reason += `; did you mean "${keyword}"?`;

    let { opener, openedAt } = state;
    const isWrongBracket = !ahead || (")]}".includes(ahead) && !/\(\)|\[]|{}/.test(opener + ahead));
    if (state.openUntil !== offset || !isWrongBracket) opener = "";
    for (const [open, close] of grammar.pairs ?? []) {
      const at = text.lastIndexOf(open, offset);
      const end = at + open.length;
      // In a stream, the closing mark may be yet to come.
      if (at < 0 || end <= offset || state.stream?.isFinal === false) continue;
      if (!text.includes(close, end)) [opener, openedAt] = [open, at];
    }
    if (opener) reason += `; the ${opener} opened at ${where(locate(text, openedAt))} is not closed`;
  }
  const position = locate(text, offset);
  const message = `${options?.source ? `${options.source}:` : ""}${where(position)}: ${reason}`;
  const fields = { code: halt?.code ?? "syntax", ...position, expected, found };
  return new ParseError(message, fields, text, offset);
}

/** The error for what was thrown during a parse. An action's own exception is given its position, and rethrown. */
export function errorFor(state: ParserState, thrown: unknown, locate: Locator = placeIn): ParseError {
  const furthest = furthestFailure(state);
  // Engines differ in how they report that the stack ran out.
  const overflow = /^(Maximum call stack|too much recursion)/;
  if (thrown instanceof Error && overflow.test(thrown.message)) {
    thrown = tooDeep(Math.max(furthest, Math.min(state.pos, state.text.length)));
  }
  if (thrown instanceof Halt) {
    const halt = thrown.reason ? thrown : undefined;
    return errorAt(state, halt?.offset ?? furthest, halt, locate);
  }
  if (thrown instanceof Object && !("offset" in thrown)) {
    const fields = Object.entries(locate(state.text, state.actionAt));
    for (const field of fields) Reflect.set(thrown, ...field);
  }
  throw thrown;
}
