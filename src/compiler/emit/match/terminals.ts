import type { AST } from "@eslint-community/regexpp";
import { firstSetOfRegex } from "../../analysis/regex-first-set.js";
import { STRING } from "../../analysis/type.js";
import { codesOf, hasAllNonAscii, isWithin } from "../../model/char-bits.js";
import type { CharClass } from "../../model/char-class.js";
import type { PlannedNode } from "../../model/expression.js";
import { patternOf, regexOfLiteral, type RegexText } from "../../model/regex.js";
import { WORD_BOUNDARY } from "../../plan/rejections.js";
import { propertyKey, quote } from "../../text/typescript.js";
import { all, ALWAYS, compare, holds, not, run, when, type Test } from "../code/statements.js";
import { detached, noteReach, noteRegexReach } from "./stream.js";
import { codeText, isAtEnd, nextIsIn, peekAt, stickyRegex } from "./characters.js";
import { matchChars, touchesWord } from "./classes.js";
import {
  advance,
  callRuntime,
  constant,
  cursor,
  failureCode,
  failUnless,
  one,
  positionOf,
  stateOf,
  type Context,
  type Cursor,
  type Outcome,
  type Part,
  type MatchState,
} from "./context.js";
import { match } from "./match.js";
import { lookUp } from "./names.js";

/** Up to this length, comparing codes is faster than `startsWith`. */
const SHORT_LITERAL = 8;

export function slice(start: string, end: string, context: Context): Part {
  return { count: "one", code: detached(`text.slice(${start}, ${end})`, context), range: [start, end] };
}

function terminalOutcome(part: Part, { names }: MatchState, at: Cursor, context: Context): Outcome {
  return { at, names, parts: context.want === "nothing" ? [] : [part] };
}

/** Whether the engine may need stack for each round of a repetition. With the flag `u`, even a class can. */
function mayOverflow(regex: RegexText): boolean {
  const repeats = ({ elements }: AST.Alternative): boolean =>
    elements.some((each) => {
      if (each.type === "Quantifier" && each.max > 1000) return true;
      const inner = each.type === "Quantifier" ? each.element : each;
      return "alternatives" in inner && inner.alternatives.some((part) => part.type === "Alternative" && repeats(part));
    });
  return patternOf(regex).alternatives.some(repeats);
}

function regexEnd(regex: RegexText, at: Cursor, context: Context): Cursor {
  const pattern = stickyRegex(regex, context.frame.emitter, context.topic);
  noteRegexReach(regex, at, context);
  const end = constant(
    "p",
    callRuntime(context, mayOverflow(regex) ? "matchLongRegex" : "matchRegex", pattern, "text", positionOf(at)),
    context,
  );
  failUnless(compare(end, ">=", 0), context);
  return cursor(end);
}

/** In a stream, a comparison that fails may only have run out of text. */
function streamAwareTest(test: string, wanted: string, at: Cursor, context: Context): Test {
  if (!context.frame.emitter.facts.grammar.stream) return holds(test);
  return holds(`(${test} || ${callRuntime(context, "notePrefix", stateOf(context), wanted, positionOf(at))})`);
}

function literalTest({ text, caseless }: PlannedNode<"literal">, at: Cursor, context: Context): Test {
  const first = firstSetOfRegex(regexOfLiteral({ text: [...text][0] ?? "", caseless })).chars;
  const isExact = !hasAllNonAscii(first);
  if (text === "") return ALWAYS;
  if (text.length === 1 && isExact) return nextIsIn(first, at, context);
  const from = isExact && at.next !== undefined && isWithin(at.next, first) && codesOf(first).length > 0 ? 1 : 0;
  if (caseless && /[a-z]/i.test(text)) {
    const rest = quote(text.slice(from).toLowerCase());
    return streamAwareTest(
      callRuntime(context, "startsWithFolded", "codes", rest, positionOf(at, from)),
      rest,
      advance(at, from),
      context,
    );
  }
  if (text.length > SHORT_LITERAL || /\P{ASCII}/u.test(text))
    return streamAwareTest(`text.startsWith(${quote(text)}, ${positionOf(at)})`, quote(text), at, context);
  const indexes = Array.from(text.split("").keys()).slice(from);
  return all(...indexes.map((index) => compare(peekAt(at, context, index), "===", codeText(text.charCodeAt(index)))));
}

/** Tests that no word ends at `at`. If one does, the error must not ask for the keyword that is there. */
function beginsWord(wordChars: CharClass, at: Cursor, context: Context): Test {
  const touches = touchesWord("before", wordChars, at, context);
  const { emitter } = context.frame;
  if (context.quiet || !emitter.keywordMayTouchWord(wordChars)) return not(touches);
  const name = emitter.once(`word boundary ${wordChars.source}`, "helpers", "beginsWord", (declared) => {
    const record = callRuntime(
      context,
      "fail",
      stateOf(context),
      "p",
      emitter.expectationId([{ text: WORD_BOUNDARY }]),
    );
    const { no } = touchesWord("before", wordChars, cursor("p"), context);
    return `const ${declared} = (p: number): boolean => {\nif (${no}) return true;\n${record};\nreturn false;\n};`;
  });
  return holds(`${name}(${positionOf(at)})`);
}

export function matchLiteral(node: PlannedNode<"literal">, state: MatchState, context: Context): Outcome {
  const { text, caseless, wordChars } = node;
  const { at } = state;
  const needsRegex = caseless && /\P{ASCII}/u.test(text);
  const end = needsRegex ? regexEnd(regexOfLiteral(node), at, context) : advance(at, text.length);
  const endsWord = wordChars ? not(touchesWord("after", wordChars, end, context)) : ALWAYS;
  const isThere = all(needsRegex ? ALWAYS : literalTest(node, at, context), endsWord);
  failUnless(all(isThere, wordChars ? beginsWord(wordChars, at, context) : ALWAYS), context);
  return terminalOutcome(one(quote(text)), state, end, context);
}

export function matchClass(node: PlannedNode<"chars">, state: MatchState, context: Context): Outcome {
  const counted = (): Cursor => {
    const body = { ...node, min: 1, max: 1 };
    const loop = { kind: "repeat", span: node.span, body, min: node.min, max: node.max } as const;
    return match(loop, state, { ...context, want: "nothing", sink: undefined }).at;
  };
  const end = matchChars(node, state.at, context) ?? counted();
  return terminalOutcome(slice(positionOf(state.at), positionOf(end), context), state, end, context);
}

export function matchRegex(node: PlannedNode<"regex">, state: MatchState, context: Context): Outcome {
  const { at } = state;
  const wanted = node.groups.filter(({ name }) => context.wantedNames.has(name));
  if (wanted.length === 0) {
    const end = regexEnd(node, at, context);
    return terminalOutcome(slice(positionOf(at), positionOf(end), context), state, end, context);
  }
  const pattern = stickyRegex(node, context.frame.emitter, context.topic);
  const type = wanted
    .map(({ name, optional }) => `${propertyKey(name)}: string${optional ? " | undefined" : ""}`)
    .join("; ");
  noteRegexReach(node, at, context);
  const groups = constant(
    "groups",
    `${context.frame.emitter.runtime("matchGroups")}<{ ${type} }>(${pattern}, text, ${positionOf(at)})`,
    context,
  );
  failUnless(compare(groups, "!==", "undefined"), context);
  const end = cursor(constant("p", `${pattern}.lastIndex`, context));
  const names = new Map(state.names);
  for (const { name, optional } of wanted) {
    const info = { type: STRING, list: false, definite: !optional, full: false };
    names.set(name, { info, code: constant(name, detached(`${groups}.${name}`, context), context), parts: [] });
  }
  return terminalOutcome(slice(positionOf(at), positionOf(end), context), { ...state, names }, end, context);
}

export function matchSame(node: PlannedNode<"same">, state: MatchState, context: Context): Outcome {
  const { at } = state;
  const earlier = constant("earlier", lookUp(node.name, state, context), context, { type: "string | undefined" });
  const isRepeated = streamAwareTest(`text.startsWith(${earlier}, ${positionOf(at)})`, earlier, at, context);
  const id = context.frame.emitter.expectationId([{ text: `the same ${node.name} as before` }]);
  const record = context.quiet
    ? []
    : [run(callRuntime(context, "failToRepeat", stateOf(context), positionOf(at), id, earlier))];
  context.out.push(
    ...when(not(all(compare(earlier, "!==", "undefined"), isRepeated)), [...record, ...failureCode(context)]),
  );
  return terminalOutcome(
    one(earlier),
    state,
    cursor(constant("p", `${positionOf(at)} + ${earlier}.length`, context, { type: "number" })),
    context,
  );
}

export function matchAnchor(node: PlannedNode<"anchor">, state: MatchState, context: Context): Outcome {
  const { at } = state;
  const unmoved = { ...state, parts: [] };
  if (node.at === "end") {
    failUnless(isAtEnd(at, context), context);
    return unmoved;
  }
  noteReach(positionOf(at), context);
  if (node.at === "lineStart") {
    failUnless(holds(callRuntime(context, "isLineStart", "text", positionOf(at))), context);
    return unmoved;
  }
  const end = constant("p", callRuntime(context, "afterLineEnd", "text", positionOf(at)), context);
  failUnless(compare(end, ">=", 0), context);
  return { ...unmoved, at: cursor(end) };
}

/** The call that records a whole message, which replaces the list of what was expected. */
export function recordMessage(message: string, at: string, context: Context): string {
  const id = context.frame.emitter.expectationId([{ text: message, message: true }], `message ${message}`);
  return callRuntime(context, "fail", stateOf(context), at, id);
}

export function matchError(node: PlannedNode<"error">, state: MatchState, context: Context): Outcome {
  if (!context.quiet) context.out.push(run(recordMessage(node.message, positionOf(state.at), context)));
  context.out.push(...failureCode(context));
  return { ...state, parts: [] };
}
