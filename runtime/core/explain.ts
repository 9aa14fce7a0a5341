import { placeIn, printable, type Place } from "./frame.js";
import { ParseError } from "./parse-error.js";
import { closestWord } from "./spelling.js";
import type { MessageDraft, ParserState } from "./state.js";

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

/** Called at each depth of nesting that this parse has not reached before. */
export function goDeeper(state: ParserState, depth: number, at: number): void {
  if (depth > state.maxDepth) throw tooDeep(at);
  state.depth = depth;
}

export function furthestFailure({ failedAt, origin }: ParserState): number {
  return failedAt.reduce((furthest, at) => Math.max(furthest, at - 1), origin);
}

/** Gives the position in the whole input of an offset into the text at hand. */
export type Locator = (text: string, offset: number) => Place;

/** The error for the failures recorded at `offset`, or for `halt`. */
export function errorAt(state: ParserState, offset: number, halt?: Halt, locate: Locator = placeIn): ParseError {
  const { text, grammar, options } = state;
  const [weak, strong]: [string[], string[]] = [[], []];
  let reason = halt?.reason;
  const isHere = (id: number) => !halt && state.failedAt[id] === offset + 1;
  for (const item of grammar.expected.filter((_, id) => isHere(id)).flat()) {
    if (typeof item === "string") strong.push(item);
    else if ("weak" in item) weak.push(item.weak);
    else reason ??= item.message;
  }
  const labels = grammar.labels?.filter(([label]) => strong.includes(label!));
  const hidden = labels?.flatMap((parts) => parts.slice(1)) ?? [];
  const shown = strong.filter((item) => !hidden.includes(item));
  const best = [shown, strong, weak].find((items) => items[0]);

  const token = RegExp(String.raw`^(?:[\p{L}\p{N}_]{1,24}|[^\r\n])`, "u");
  const ahead = token.exec(text.slice(offset))?.[0] ?? "";
  const ending = `end of ${text[offset] ? "line" : "input"}`;
  const isWrongBracket = ")]}".includes(ahead) && !/\(\)|\[]|{}/.test(state.opener + ahead);
  const draft: MessageDraft = {
    offset,
    listed: [...new Set(best ?? (reason ? [] : ["other input"]))].sort(),
    found: ahead ? printable(JSON.stringify(ahead)) : ending,
    opener: state.openUntil === offset && isWrongBracket ? state.opener : "",
    openedAt: state.openedAt,
  };
  for (const [open, close] of grammar.pairs ?? []) {
    const upToHere = text.slice(0, offset + open.length);
    const at = upToHere.indexOf(open, offset - open.length + 1);
    // In a stream, the closing mark may be yet to come.
    if (at < 0 || state.stream?.isFinal === false) continue;
    if (!text.includes(close, at + open.length)) [draft.opener, draft.openedAt] = [open, at];
  }
  for (const hint of grammar.hints ?? []) hint(draft, state);
  const { found, opener, openedAt } = draft;
  const isSole = !reason && !draft.listed[1];
  // What is there has matched, as in a lookahead, so it is not what is missing.
  const listed = draft.listed.filter((s) => s !== found || isSole);
  const expected = [...listed].sort();
  const where = ({ line, column }: Place): string => `${line}:${column}`;
  if (!reason) {
    if (listed[10]) listed.push(`${listed.splice(8).length} more`);
    const last = listed.pop();
    reason = `expected ${listed[0] ? `${listed.join(", ")} or ` : ""}${last}, found ${found}`;
    const word = RegExp('^["`](\\p{L}[\\p{L}\\w-]+)["`]$', "u");
    const words = [...strong, ...hidden].flatMap((s) => word.exec(s)?.[1] ?? []);
    const keyword = closestWord(ahead, words);
    if (keyword) reason += `; did you mean "${keyword}"?`;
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
  // With little nesting it was an action's recursion. Parsers of format 1 do not tell.
  const isNested = state.depth > 99 || state.grammar.format < 2;
  if (isNested && thrown instanceof Error && overflow.test(thrown.message)) {
    const reached = Math.min(state.pos, state.text.length);
    thrown = tooDeep(Math.max(furthest, reached));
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
