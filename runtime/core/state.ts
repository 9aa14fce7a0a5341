import { codesOfText, type Codes } from "./codes.js";

/** The version of what generated parsers rely on. A parser works with a runtime of its own format or a later one. */
export const RUNTIME_FORMAT = 2;

/** What a rule returns when it does not match. */
export const FAIL: unique symbol = /* @__PURE__ */ Symbol();

export type Fail = typeof FAIL;

/** What could have come at a position. A weak one is named only if nothing else could; a message replaces the list. */
export type Expectation = string | { readonly weak: string } | { readonly message: string };

/** What a generated parser tells the runtime about its grammar. */
export interface GrammarTables {
  readonly format: number;
  /** By the number that `fail` is given. The first is the end of input. */
  readonly expected: readonly (readonly Expectation[])[];
  /** Each label, followed by what it stands for and so hides. */
  readonly labels?: readonly (readonly string[])[];
  /** Opening and closing marks of comments and strings whose insides record no failures. */
  readonly pairs?: readonly (readonly [string, string])[];
  /** Each improves a message, with the help of the tables after it. */
  readonly hints?: readonly ((draft: MessageDraft, state: ParserState) => void)[];
  readonly closers?: readonly string[];
  readonly quotes?: readonly string[];
}

/** What a message will list, and the mark that it will call unclosed. */
export type MessageDraft = { offset: number; listed: string[]; found: string; opener: string; openedAt: number };

export interface ParseOptions<Start extends string = string, Context = unknown> {
  /** The entry rule to start at. */
  readonly start?: Start | undefined;
  /** Whether text may be left over after the match. */
  readonly partial?: boolean | undefined;
  /** What actions and conditions see as `$context`. */
  readonly context?: Context | undefined;
  /** A file name for messages. */
  readonly source?: string | undefined;
  /** How deeply the input may nest. Default 2,000. */
  readonly maxDepth?: number | undefined;
}

/** One parser's working state. Between parses it refers to no input and no result. */
export interface ParserState {
  readonly grammar: GrammarTables;
  text: string;
  codes: Codes;
  /** Room for the codes of a short text, which would take longer to allocate than to parse. */
  readonly spare: Codes;
  /** The same for a long text, until the engine wants the memory back. Fresh memory is slow to touch. */
  large: { deref(): Codes | undefined } | undefined;
  /** Undefined between parses. */
  options: ParseOptions | undefined;
  maxDepth: number;
  /** The deepest nesting so far. */
  depth: number;
  /** Where this parse, or this attempt of a scan, began. */
  origin: number;
  /** Where the match of the last rule that returned a value ends. */
  pos: number;
  /** The furthest position at which each set of expectations failed, plus one. */
  failedAt: Int32Array;
  furthest: number;
  /** The bracket that was open at the furthest failure. */
  opener: string;
  openedAt: number;
  openUntil: number;
  /** Where the match of the running action begins. */
  actionAt: number;
  /** The last stretch of skipped text. */
  skipFrom: number;
  skipTo: number;
  /** Caches, by numbers that the generated parser gives out. */
  tables: unknown[];
  // What the other features keep for one parse.
  recovery: unknown;
  stream: { readonly isFinal: boolean } | undefined;
  keys: unknown;
  operator: unknown;
}

export function createState(grammar: GrammarTables): ParserState {
  if (grammar.format > RUNTIME_FORMAT) {
    const fix = "run descant build again";
    throw new Error(`The Descant runtime is too old for this parser: ${fix}`);
  }
  const spare = new Uint8Array(1024);
  // prettier-ignore
  return {
    grammar, text: "", codes: spare, spare, large: undefined, options: undefined,
    maxDepth: 0, depth: 0, origin: 0, pos: 0,
    failedAt: new Int32Array(grammar.expected.length), furthest: 0,
    opener: "", openedAt: 0, openUntil: 0,
    actionAt: 0, skipFrom: 0, skipTo: 0, tables: [],
    recovery: undefined, stream: undefined, keys: undefined, operator: undefined,
  };
}

/** Readies `state` for `text`. If an action of the same parser is running, it returns what `leaveParse` restores. */
export function enterParse(
  state: ParserState,
  text: string,
  options: ParseOptions,
  codes?: Codes,
): ParserState | undefined {
  if (typeof text !== "string") throw new TypeError("The text to parse must be a string");
  const { failedAt } = state;
  const outer = state.options && { ...state, failedAt: failedAt.slice() };
  const spare = text.length < 1024 ? state.spare : state.large?.deref();
  const room = outer ? undefined : spare;
  state.text = text;
  state.codes = codes ?? codesOfText(text, text.length, room);
  if (!codes && !outer && state.codes !== spare && globalThis.WeakRef) state.large = new WeakRef(state.codes);
  state.options = options;
  state.maxDepth = options.maxDepth ?? 2000;
  state.origin = state.actionAt = text[0] === "\ufeff" ? 1 : 0;
  state.depth = state.furthest = state.openUntil = state.skipFrom = -1;
  if (failedAt.length > 32) failedAt.fill(0);
  else for (let id = 0; id < failedAt.length; id++) failedAt[id] = 0;
  if (outer) forgetCaches(state);
  return outer;
}

export function leaveParse(state: ParserState, outer?: ParserState): void {
  state.text = "";
  state.codes = state.spare;
  state.options = undefined;
  forgetCaches(state);
  if (outer) Object.assign(state, outer);
}

function forgetCaches(state: ParserState): void {
  state.recovery = state.stream = state.keys = state.operator = undefined;
  state.tables = [];
}

/** Records that the expectations numbered `id` were not met at `at`. */
export function fail(state: ParserState, at: number, id: number): Fail {
  if (at >= state.furthest) {
    state.furthest = at;
    if (at >= state.failedAt[id]!) state.failedAt[id] = at + 1;
  }
  return FAIL;
}

/** Notes that a match failed between brackets. `before` is the furthest failure from before they were opened. */
export function leftOpen(state: ParserState, opener: string, at: number, before: number): void {
  if (state.furthest > before && state.furthest > state.openUntil) {
    state.opener = opener;
    state.openedAt = at;
    state.openUntil = state.furthest;
  }
}
