import type { NameInfo } from "../../analysis/names.js";
import type { Type } from "../../analysis/type.js";
import type { CharBits } from "../../model/char-bits.js";
import type { PlannedExpression, RuleId, Skip } from "../../model/expression.js";
import type { LocalNames } from "../../types/namer.js";
import { when, type Block, type Statement, type Test } from "../code/statements.js";
import type { Conventions } from "../conventions.js";
import type { Emitter, Variant, Want } from "../emitter.js";

/**
 * A position in the input, as a variable plus a constant. Positions live in local constants, and results are built only
 * once a branch cannot fail, so backtracking restores nothing: a later alternative starts from the same cursor.
 */
export interface Cursor {
  readonly base: string;
  readonly offset: number;
  /** The next character is one of these. */
  readonly next?: CharBits | undefined;
  /** This skip has just run, so running it again would not move. */
  readonly justSkipped?: Skip;
  /** Where each skip leads from here, as far as the code above has computed it. */
  readonly afterSkip?: ReadonlyMap<RuleId, Cursor> | undefined;
}

/** Some of an expression's items, as code without side effects. */
export interface Part {
  /** `maybe` is a variable that is `undefined` for no item; `many` is an array. */
  readonly count: "one" | "maybe" | "many";
  readonly code: string;
  /** Nothing else refers to this array, so it may be extended or given away. */
  readonly owned?: boolean;
  /** This array is the seed of a left recursion, which may only be extended into the function's own result. */
  readonly isSeed?: boolean;
  /** The item is the input between these positions. */
  readonly range?: readonly [start: string, end: string];
  /** The item is a plain record with these fields. */
  readonly fields?: ReadonlyMap<string, string>;
}

/** A list name holds `parts`; any other holds `code`. */
export interface Binding {
  readonly info: NameInfo;
  readonly code: string;
  readonly parts: readonly Part[];
  /** The name of the `Fields` that hold it, if the loop that binds it has any. */
  readonly heldIn?: string | undefined;
}

export type Bindings = ReadonlyMap<string, Binding>;

/** Where matching stands. */
export interface MatchState {
  readonly at: Cursor;
  /** The names of the nearest scope. */
  readonly names: Bindings;
}

/** What a match leaves. Its items and names are only code so far, so a failure has nothing to undo. */
export interface Outcome extends MatchState {
  readonly parts: readonly Part[];
}

/** A container that takes items as they come. */
export interface Sink {
  add(part: Part): Statement[];
}

export interface Failure {
  /** What to record; a failure further on makes these needless. */
  readonly records: readonly { readonly skip: Skip; readonly call: string }[];
  readonly exit: Block;
}

/** What is the same all through one function. */
export interface Frame {
  readonly emitter: Emitter;
  readonly conventions: Conventions;
  readonly variant: Variant;
  /** Returns a fresh name for a variable or a label. */
  readonly local: (wanted: string) => string;
  readonly names: LocalNames;
  /** The expression that the whole function matches. */
  readonly root: PlannedExpression;
}

export interface Context {
  readonly frame: Frame;
  /** Where statements go. */
  readonly out: Statement[];
  readonly failure: Failure;
  readonly want: Want;
  /** If set, items may go here instead of into the outcome, but only once the expression cannot fail any more. */
  readonly sink?: Sink | undefined;
  /** A failure discards the sink, so items may go there at once. */
  readonly ownsSink?: boolean;
  /** The names of the nearest scope that something reads. */
  readonly wantedNames: ReadonlySet<string>;
  /** The names of the scopes around that one. */
  readonly outer: Bindings;
  /** What `shared` stands for. */
  readonly shared: ReadonlyMap<number, Outcome>;
  readonly quiet: boolean;
  /** The expression whose recogniser has just been asked. */
  readonly recognised?: PlannedExpression | undefined;
  readonly depth: number;
  readonly indent: string;
  /** A good name for a variable that holds this expression's value or reads its characters. */
  readonly hint?: string | undefined;
  /** The name of the rule that the expression was written in, for naming constants. */
  readonly topic: string;
}

/** What to do with a successful match. It ends in a jump or a return. */
export interface Continuation {
  (outcome: Outcome, context: Context): void;
  /** A type that the item is sure to have, and that is shorter to write than its own. */
  readonly itemType?: string | undefined;
  /** Set if it only stores the match in `fields` and goes on, so that another function can do the storing. */
  readonly round?: StoredRound | undefined;
}

/** An object that holds what a long loop has gathered, and that the functions for its rounds are given. */
export interface Fields {
  readonly name: string;
  readonly type: string;
}

export interface StoredRound {
  readonly fields: Fields;
  readonly store: (outcome: Outcome, context: Context) => void;
  /** The rest, given the end of the match. */
  readonly resume: (end: Cursor, context: Context) => void;
}

export function cursor(base: string): Cursor {
  return { base, offset: 0 };
}

export function positionOf({ base, offset }: Cursor, further = 0): string {
  const total = offset + further;
  return total === 0 ? base : `${base} ${total < 0 ? "-" : "+"} ${Math.abs(total)}`;
}

export function advance({ base, offset }: Cursor, units: number): Cursor {
  return { base, offset: offset + units };
}

export function one(code: string): Part {
  return { count: "one", code };
}

export function exitBy(...exit: Statement[]): Failure {
  return { records: [], exit };
}

export function failureCode({ failure: { records, exit }, frame }: Context): Statement[] {
  const calls = records.map(({ call }) => call);
  const [first] = exit;
  // `fail` returns FAIL.
  const last = first?.kind === "return" && first.value === frame.emitter.runtime("FAIL") ? calls.pop() : undefined;
  const ending: Block = last === undefined ? exit : [{ kind: "return", value: last }];
  return [...calls.map((code): Statement => ({ kind: "do", code })), ...ending];
}

export function failUnless(test: Test, context: Context): void {
  context.out.push(...when({ yes: test.no, no: test.yes }, failureCode(context)));
}

/** Declares a constant and returns its name. */
export function constant(
  wanted: string,
  value: string,
  context: Context,
  options: { type?: string; effect?: boolean; inline?: boolean } = {},
): string {
  const name = context.frame.local(wanted);
  context.out.push({ kind: "declare", name, value, ...options });
  return name;
}

/** The statements that `write` emits, as a block of their own. */
export function blockOf(context: Context, write: (inner: Context) => void): Statement[] {
  const out: Statement[] = [];
  write({ ...context, out });
  return out;
}

/** For a child whose items go nowhere but back to its parent. */
export function withWant(want: Want, context: Context): Context {
  return { ...context, want, sink: undefined, ownsSink: false };
}

export function callRuntime({ frame }: Context, name: string, ...args: (string | number)[]): string {
  return `${frame.emitter.runtime(name)}(${args.join(", ")})`;
}

export function stateOf({ frame }: Context): string {
  return frame.emitter.scope.state;
}

export function typeText(type: Type, { frame }: Context): string {
  return frame.emitter.scope.types.print(type);
}
