import { ASCII, codesOf, END_OF_INPUT, isWithin, type CharBits } from "../../model/char-bits.js";
import type { Expected, Expression, Skip } from "../../model/expression.js";
import { ALWAYS, compare, type Test } from "../code/statements.js";
import { OWN_SKIPPING } from "../../analysis/first-sets.js";
import { tableOfBits } from "./characters.js";
import { callRuntime, constant, cursor, place, stateOf, type Context, type Cursor, type Failure } from "./context.js";

/** The place after `skip`, which is only computed if the code above has not. */
export function skipped(at: Cursor, skip: Skip, context: Context): Cursor {
  if (skip === undefined || skip === OWN_SKIPPING || at.settled === skip) return at;
  const known = at.afterSkip?.get(skip);
  if (known) return known;
  const effect = !context.frame.conventions.isPureSkip(skip);
  return { ...cursor(constant("p", skipping(skip, at, context), context, { effect })), settled: skip };
}

/** The control characters and the space. */
const BLANKS = (1n << 33n) - 1n;

/** The code for the place after `skip`. Where most characters cannot begin skipped text, it looks before it calls. */
export function skipping(skip: string, at: Cursor, context: Context): string {
  const { emitter, conventions } = context.frame;
  const { facts, input } = emitter;
  const call = `${conventions.skipFunction(skip)}(${place(at)})`;
  const { chars } = facts.start(facts.rule(skip).body);
  if (!input.options.optimize || !isWithin(chars, ASCII)) return call;
  // In a stream, it is left to the skip to note that the text ran out.
  const calling = facts.grammar.stream ? chars | END_OF_INPUT : chars;
  const next = `codes[${place(at)}]!`;
  const isToken = isWithin(calling, BLANKS)
    ? `${next} > ${codesOf(chars).at(-1) ?? -1}`
    : `${tableOfBits(calling, emitter, "skip start")}[${next}] === 0`;
  return `${isToken} ? ${place(at)} : ${call}`;
}

/** `at`, with the place after `skip` computed once for all the code that follows. */
export function prepared(at: Cursor, skip: Skip, context: Context): Cursor {
  return remembering(at, skip, skipped(at, skip, context));
}

/** `at`, prepared for the skip that `node` begins with, if there is just one. */
export function preparedFor(node: Expression, at: Cursor, context: Context): Cursor {
  const leads = context.frame.emitter.facts.tokenLeads(node);
  return leads.length === 1 ? prepared(at, leads[0], context) : at;
}

/** `at`, knowing that the character after `skip` is one of `chars`. */
export function knowing(at: Cursor, skip: Skip, chars: CharBits, context: Context): Cursor {
  const target = skipped(at, skip, context);
  const next = target.next === undefined ? chars : target.next & chars;
  return target === at ? { ...at, next } : remembering(at, skip, { ...target, next });
}

function remembering(at: Cursor, skip: Skip, target: Cursor): Cursor {
  return skip === undefined || target === at ? at : { ...at, afterSkip: new Map(at.afterSkip).set(skip, target) };
}

/** Where the first token of a match of `node` from `from` to `to` begins. `from` is prepared for `node`. */
export function startOfMatch(node: Expression, from: Cursor, to: Cursor, context: Context): string {
  const { facts } = context.frame.emitter;
  const leads = facts.tokenLeads(node);
  if (leads.length > 1 && context.frame.conventions.marksTokens) {
    return callRuntime(context, "markedToken", stateOf(context), place(from), place(to));
  }
  const start = leads.length === 1 ? skipped(from, leads[0], context) : from;
  return facts.nullable(node) && start !== from ? `Math.min(${place(start)}, ${place(to)})` : place(start);
}

/** Whether that match consumed anything but skipped text. */
export function progressed(node: Expression, from: Cursor, to: Cursor, context: Context): Test {
  const { facts } = context.frame.emitter;
  if (!facts.nullable(node)) return ALWAYS;
  const leads = facts.tokenLeads(node);
  const start = leads.length === 1 ? place(skipped(from, leads[0], context)) : startOfMatch(node, from, to, context);
  return compare(place(to), ">", start);
}

/** The calls that record `expected` at `at`, and `at` prepared for the skips that they need. */
export function recordsOf(expected: readonly Expected[], at: Cursor, context: Context): [Failure["records"], Cursor] {
  if (context.quiet) return [[], at];
  const ready = expected.reduce((each, { skip }) => prepared(each, skip, context), at);
  const records = expected.map(({ skip, items }) => {
    const id = context.frame.emitter.expectationId(items);
    return { skip, call: callRuntime(context, "fail", stateOf(context), place(skipped(ready, skip, context)), id) };
  });
  return [records, ready];
}
