import type { Codes } from "./codes.js";
import { errorFor, Halt, type Locator } from "./explain.js";
import type { ParseError } from "./parse-error.js";
import { enterParse, FAIL, fail, leaveParse, type Fail, type ParseOptions, type ParserState } from "./state.js";

/** From a position to the end of the skipped text there. */
export type Skipper = (at: number) => number;

export interface EntryRule<Value> {
  readonly match: (at: number) => Value | Fail;
  readonly skip?: Skipper;
}

/** `end` is where the match ends. */
export type ParseResult<Value> =
  | { readonly ok: true; readonly value: Value; readonly end: number }
  | {
      readonly ok: false;
      readonly error: ParseError;
      /** What could be read around the errors, if the grammar recovered from all of them. */
      readonly value?: Value;
    };

/** The member of `entries` that `options` names, else the first. */
export function chooseEntry<All extends object, Key extends keyof All & string>(
  entries: All,
  first: keyof All & string,
  options: ParseOptions<Key> | undefined,
): All[Key] {
  const start = options?.start;
  if (start !== undefined && !Object.hasOwn(entries, start)) {
    const names = Object.keys(entries).join(", ");
    throw new TypeError(`"${start}" is not an entry rule; there are: ${names}`);
  }
  return entries[start ?? (first as Key)];
}

export function runParser<Value>(
  state: ParserState,
  entry: EntryRule<Value>,
  text: string,
  options: ParseOptions = {},
  recovery?: { readonly codes?: Codes; readonly locate?: Locator },
): ParseResult<Value> {
  const outer = enterParse(state, text, options, recovery?.codes);
  state.recovery = recovery;
  try {
    const value = entry.match((state.pos = state.origin));
    if (value !== FAIL) {
      const end = state.pos;
      const rest = options.partial ? text.length : (entry.skip?.(end) ?? end);
      if (rest === text.length) return { ok: true, value, end };
      fail(state, rest, 0);
    }
    throw new Halt();
  } catch (thrown) {
    return { ok: false, error: errorFor(state, thrown, recovery?.locate) };
  } finally {
    leaveParse(state, outer);
  }
}

export function valueOrThrow<Value>(result: ParseResult<Value>): Value {
  if (result.ok === false) throw result.error;
  return result.value;
}
