import { afterCodePoint, matchRegex } from "./characters.js";
import { codesOfText, fillCodes } from "./codes.js";
import { errorFor } from "./explain.js";
import type { EntryRule, Skipper } from "./run.js";
import { enterParse, FAIL, leaveParse, type ParseOptions, type ParserState } from "./state.js";

export interface Match<Value> {
  readonly value: Value;
  readonly start: number;
  readonly end: number;
}

/** Here `skip` is what comes before its first token. */
export interface SearchRule<Value> extends EntryRule<Value> {
  /** Set if it also looks at the text that it skips, as `@lineStart` does. */
  readonly everywhere?: boolean;
  /** A global regex that finds each position where a match, or a skipped comment, can begin. */
  readonly jump?: RegExp;
  /** From a position without a match to the next that is worth trying. */
  readonly retry?: Skipper;
  /** A sticky regex for a run of all the characters that it can consume or skip. */
  readonly alphabet?: RegExp;
}

export function* scanText<Value>(
  state: ParserState,
  { match, skip, everywhere, jump, retry, alphabet }: SearchRule<Value>,
  text: string,
  options: ParseOptions & { readonly overlap?: boolean | undefined } = {},
): Generator<Match<Value>, void, undefined> {
  // A remembered match records no failures, so those are kept for as long as the tables.
  const tables: unknown[] = [];
  const failedAt = new Int32Array(state.failedAt.length);
  let bracket: [string, number, number] = ["", 0, -1];
  const codes = codesOfText(text, 0);
  let filled = 0;
  const nextMatch = (from: number): Match<Value> | undefined => {
    for (let at = Math.max(from, state.origin); at < text.length;) {
      if (jump) {
        jump.lastIndex = at;
        at = jump.exec(text)?.index ?? text.length;
      }
      if (at >= filled) {
        // An attempt sees at most one character before it and one beyond its alphabet, so rare matches need few codes.
        const probe = Math.min(at + 32, text.length);
        filled = alphabet ? matchRegex(alphabet, text, probe) + 1 : Infinity;
        fillCodes(codes, text, at && at - 1, Math.min(filled, text.length));
      }
      if (skip && !everywhere) at = skip(at);
      if (at === text.length) break;
      const value = match((state.origin = at));
      const end = state.pos;
      const start = value === FAIL ? end : (skip?.(at) ?? at);
      if (value !== FAIL && end > start) return { value, start, end };
      at = Math.max(afterCodePoint(text, at), retry?.(at) ?? 0);
    }
    return undefined;
  };
  for (let from = 0, found: Match<Value> | undefined; ; yield found) {
    // The state is given back before each yield: the caller may parse something else, or never return.
    const outer = enterParse(state, text, options, codes);
    const ownFailures = state.failedAt;
    [state.tables, state.failedAt] = [tables, failedAt];
    [state.opener, state.openedAt, state.openUntil] = bracket;
    try {
      found = nextMatch(from);
    } catch (thrown) {
      throw errorFor(state, thrown);
    } finally {
      bracket = [state.opener, state.openedAt, state.openUntil];
      state.failedAt = ownFailures;
      leaveParse(state, outer);
    }
    if (!found) return;
    from = options.overlap ? afterCodePoint(text, found.start) : found.end;
  }
}

/** Items are joined, and a record or a dict is written as JSON. */
function valueAsText(value: unknown): string {
  if (value === undefined) return "";
  if (typeof value !== "object" || value === null) return String(value);
  const { toJSON } = value as { toJSON?: unknown };
  const plain = typeof toJSON === "function" ? toJSON.call(value) : value;
  if (Array.isArray(plain)) return plain.map(valueAsText).join("");
  return typeof plain === "string" ? plain : JSON.stringify(plain);
}

export function replaceMatches<Value>(
  text: string,
  matches: Iterable<Match<Value>>,
  replace: (value: Value, match: Match<Value>) => unknown = (value) => value,
  asText: (value: unknown) => string = valueAsText,
): string {
  let [out, from] = ["", 0];
  for (const match of matches) {
    out += text.slice(from, match.start) + asText(replace(match.value, match));
    from = match.end;
  }
  return out + text.slice(from);
}
