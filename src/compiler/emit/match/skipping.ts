import { ASCII, codesOf, END_OF_INPUT, isWithin, type CharBits } from "../../model/char-bits.js";
import type { Expected, PlannedExpression, Skip } from "../../model/expression.js";
import { elementsOf } from "../../model/walk.js";
import { all, ALWAYS, compare, when, type Statement, type Test } from "../code/statements.js";
import { INDENTED_SKIP } from "../../analysis/first-sets.js";
import { codeText, tableOfBits } from "./characters.js";
import {
  callRuntime,
  constant,
  cursor,
  positionOf,
  stateOf,
  type Context,
  type Cursor,
  type Failure,
} from "./context.js";

/** The position after `skip`, which is only computed if the code above has not. */
export function afterSkip(at: Cursor, skip: Skip, context: Context): Cursor {
  if (skip === undefined || skip === INDENTED_SKIP || at.justSkipped === skip) return at;
  const known = at.afterSkip?.get(skip);
  if (known) return known;
  const effect = !context.frame.conventions.isPureSkip(skip);
  return { ...cursor(constant("p", skipCall(skip, at, context), context, { effect })), justSkipped: skip };
}

/** The control characters and the space. */
const BLANKS = (1n << 33n) - 1n;

/** The code for the position after `skip`. Where most characters cannot begin skipped text, it looks before it calls. */
export function skipCall(skip: string, at: Cursor, context: Context): string {
  const { emitter, conventions } = context.frame;
  const { facts, input } = emitter;
  const usual = { rule: skip, want: "nothing", quiet: true } as const;
  const call = `${conventions.functionFor(context.frame.variant.recognises ? conventions.inRecogniser(usual) : usual)}(${positionOf(at)})`;
  const { chars } = facts.first(facts.rule(skip).body);
  if (!input.options.optimize || !isWithin(chars, ASCII)) return call;
  // In a stream, it is left to the skip to note that the text ran out.
  const calling = facts.grammar.stream ? chars | END_OF_INPUT : chars;
  const next = `codes[${positionOf(at)}]!`;
  const isToken = isWithin(calling, BLANKS)
    ? `${next} > ${codesOf(chars).at(-1) ?? -1}`
    : `${tableOfBits(calling, emitter, "skip start")}[${next}] === 0`;
  return `${isToken} ? ${positionOf(at)} : ${call}`;
}

/** `at`, with the position after `skip` computed once for all the code that follows. */
export function withSkipHoisted(at: Cursor, skip: Skip, context: Context): Cursor {
  return withSkipResult(at, skip, afterSkip(at, skip, context));
}

/** `at`, with the skip that `node` begins with hoisted, if there is just one. */
export function withLeadingSkipHoisted(node: PlannedExpression, at: Cursor, context: Context): Cursor {
  const skips = context.frame.emitter.facts.skipsBeforeFirstToken(node);
  return skips.length === 1 ? withSkipHoisted(at, skips[0], context) : at;
}

/** `at`, knowing that the character after `skip` is one of `chars`. */
export function withNextChars(at: Cursor, skip: Skip, chars: CharBits, context: Context): Cursor {
  const target = afterSkip(at, skip, context);
  const next = target.next === undefined ? chars : target.next & chars;
  return target === at ? { ...at, next } : withSkipResult(at, skip, { ...target, next });
}

function withSkipResult(at: Cursor, skip: Skip, target: Cursor): Cursor {
  return skip === undefined || target === at ? at : { ...at, afterSkip: new Map(at.afterSkip).set(skip, target) };
}

/** Where the first token of a match of `node` from `from` to `to` begins. Its leading skip has been hoisted in `from`. */
export function startOfMatch(node: PlannedExpression, from: Cursor, to: Cursor, context: Context): string {
  const { facts } = context.frame.emitter;
  const skips = facts.skipsBeforeFirstToken(node);
  if (skips.length > 1 && context.frame.conventions.marksTokens) {
    return callRuntime(context, "markedToken", stateOf(context), positionOf(from), positionOf(to));
  }
  const start = skips.length === 1 ? afterSkip(from, skips[0], context) : from;
  return facts.nullable(node) && start !== from
    ? `Math.min(${positionOf(start)}, ${positionOf(to)})`
    : positionOf(start);
}

/** Whether that match consumed anything but skipped text. */
export function madeProgress(node: PlannedExpression, from: Cursor, to: Cursor, context: Context): Test {
  const { facts } = context.frame.emitter;
  if (!facts.nullable(node)) return ALWAYS;
  const skips = facts.skipsBeforeFirstToken(node);
  const start =
    skips.length === 1 ? positionOf(afterSkip(from, skips[0], context)) : startOfMatch(node, from, to, context);
  return compare(positionOf(to), ">", start);
}

/** The calls that record `expected` at `at`, and `at` with the skips that they need hoisted. */
export function failureRecords(
  expected: readonly Expected[],
  at: Cursor,
  context: Context,
): [Failure["records"], Cursor] {
  if (context.quiet) return [[], at];
  const ready = expected.reduce((each, { skip }) => withSkipHoisted(each, skip, context), at);
  const records = expected.map(({ skip, items }) => {
    const id = context.frame.emitter.expectationId(items);
    return {
      skip,
      call: callRuntime(context, "fail", stateOf(context), positionOf(afterSkip(ready, skip, context)), id),
    };
  });
  return [records, ready];
}

/** The start of the function for the skip `body`: most often one space is all that there is to skip. */
export function pastOneSpace(body: PlannedExpression, context: Context): Statement[] {
  const { emitter, variant } = context.frame;
  const { chars } = emitter.facts.first(body);
  const [run] = elementsOf(body);
  const takesSpaces = run?.kind === "chars" && run.max === Infinity && run.class.set.has(32);
  if (!takesSpaces || !isWithin(chars, ASCII) || variant.recognises) return [];
  const isToken = compare(`${tableOfBits(chars, emitter, "skip start")}[codes[p + 1]!]`, "===", 0);
  return when(all(compare("codes[p]", "===", codeText(32)), isToken), [{ kind: "return", value: "p + 1" }]);
}
