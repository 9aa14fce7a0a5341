import { NEVER } from "../../analysis/counts.js";
import type { PlannedExpression, PlannedNode } from "../../model/expression.js";
import { isShaping } from "../../model/kinds.js";
import { compare, run, when } from "../code/statements.js";
import { matchAnyOrder } from "./any-order.js";
import { matchCall } from "./calls.js";
import { choose, matchChoice, matchLongest } from "./choice.js";
import { matchContainer } from "./containers.js";
import {
  callRuntime,
  failureCode,
  positionOf,
  stateOf,
  withWant,
  type Context,
  type Continuation,
  type Outcome,
  type Part,
  type MatchState,
} from "./context.js";
import { matchBracket, matchCommit, matchCondition, matchLookahead, withNearMiss } from "./control.js";
import { matchMark } from "./editor.js";
import { matchRecover } from "./recover.js";
import { matchSkipTo } from "./skip-to.js";
import { matchInfix } from "./infix.js";
import { matchGrow, matchList, matchOptional, matchRepeat } from "./loops.js";
import { matchBind } from "./names.js";
import { isOutlined, matchOutlined, matchOutlinedRound } from "./outlined.js";
import { failIfRecogniserDoes, matchUnlessRecognised, rereaderAt, yieldsOnlyEnd } from "./recognisers.js";
import { matchScope, readsNames } from "./scopes.js";
import { withLeadingSkipHoisted, failureRecords, afterSkip } from "./skipping.js";
import { matchAnchor, matchClass, matchError, matchLiteral, matchRegex, matchSame } from "./terminals.js";
import { reusableParts } from "./items.js";
import { matchAligned, matchIndented } from "./indentation.js";

/** Emits code that matches `node` and goes on below, or fails in the context's way. */
export function match(node: PlannedExpression, state: MatchState, context: Context, itemType?: string): Outcome {
  const rereader = rereaderAt(node, state, context);
  if (rereader?.isLookahead && yieldsOnlyEnd(node, context))
    return matchUnlessRecognised(node, rereader, state, context);
  if (rereader) return match(node, state, failIfRecogniserDoes(node, rereader, state, context), itemType);
  const { facts } = context.frame.emitter;
  const yieldsNothing = context.want !== "nothing" && facts.shape(node) === "none";
  const inner = yieldsNothing ? withWant("nothing", context) : context;
  const outcome = isOutlined(node, state, context)
    ? matchOutlined(node, state, inner, itemType)
    : matchByKind(node, state, inner);
  // TypeScript cannot know that a rule never matches, and would check the code that follows.
  if (facts.count(node) === NEVER) context.out.push(...failureCode(context));
  return outcome;
}

/** Like `match`, but each alternative of a choice gets its own copy of what follows, instead of a join. */
export function matchThen(node: PlannedExpression, state: MatchState, context: Context, then: Continuation): void {
  const rereader = rereaderAt(node, state, context);
  if (rereader?.isLookahead && yieldsOnlyEnd(node, context)) return then(match(node, state, context), context);
  if (rereader) return matchThen(node, state, failIfRecogniserDoes(node, rereader, state, context), then);
  if (isOutlined(node, state, context)) {
    if (then.round) return matchOutlinedRound(node, state, context, then.round);
    return then(match(node, state, context, then.itemType), context);
  }
  if (node.kind === "choice") {
    const arms = node.alternatives.map((alternative) => ({ node: alternative, then }));
    return choose(arms, state, { ...context, ownsSink: false });
  }
  if (node.kind === "expect") return matchThen(node.body, ...withExpectation(node, state, context), then);
  if (node.kind === "nested") return matchThen(node.body, ...withDepthCheck(node, state, context), then);
  if (node.kind === "share") return matchThen(node.body, ...withSharedPrefix(node, state, context), then);
  if (node.kind === "lexeme" && !context.frame.conventions.marksTokens) {
    return matchThen(node.body, { ...state, at: afterSkip(state.at, node.skip, context) }, context, then);
  }
  then(match(node, state, context), context);
}

function matchByKind(node: PlannedExpression, state: MatchState, context: Context): Outcome {
  if (isShaping(node)) return matchContainer(node, state, context);
  switch (node.kind) {
    case "literal":
      return matchLiteral(node, state, context);
    case "chars":
      return matchClass(node, state, context);
    case "regex":
      return matchRegex(node, state, context);
    case "same":
      return matchSame(node, state, context);
    case "anchor":
      return matchAnchor(node, state, context);
    case "error":
      return matchError(node, state, context);
    case "lexeme":
      return matchLexeme(node, state, context);
    case "call":
      return matchCall(node, state, context);
    case "sequence":
      return matchSequence(node, state, context);
    case "choice":
      return matchChoice(node, state, context);
    case "longest":
      return matchLongest(node, state, context);
    case "anyOrder":
      return matchAnyOrder(node, state, context);
    case "optional":
      return matchOptional(node, state, context);
    case "repeat":
      return matchRepeat(node, state, context);
    case "list":
      return matchList(node, state, context);
    case "indented":
      return matchIndented(node, state, context);
    case "aligned":
      return matchAligned(node, state, context);
    case "grow":
      return matchGrow(node, state, context);
    case "infix":
      return matchInfix(node, state, context);
    case "skipTo":
      return matchSkipTo(node, state, context);
    case "lookahead":
      return matchLookahead(node, state, context);
    case "condition":
      return matchCondition(node, state, context);
    case "commit":
      return matchCommit(node, state, context);
    case "recover":
      return matchRecover(node, state, context);
    case "bracket":
      return matchBracket(node, state, context);
    case "mark":
      return matchMark(node, state, context);
    case "drop":
      return match(node.body, state, withWant("nothing", context));
    case "bind":
      return matchBind(node, state, context);
    case "scope":
      return matchScope(node, state, context);
    case "expect":
      return match(node.body, ...withExpectation(node, state, context));
    case "nested":
      return match(node.body, ...withDepthCheck(node, state, context));
    case "share":
      return match(node.body, ...withSharedPrefix(node, state, context));
    case "shared": {
      const outcome = context.shared.get(node.id);
      if (!outcome) throw new Error("internal error: nothing is shared here");
      return { at: outcome.at, names: state.names, parts: context.want === "nothing" ? [] : outcome.parts };
    }
  }
}

function matchLexeme(node: PlannedNode<"lexeme">, state: MatchState, context: Context): Outcome {
  const at = afterSkip(state.at, node.skip, context);
  const outcome = match(node.body, { ...state, at }, context);
  if (context.frame.conventions.marksTokens && !context.quiet) {
    context.out.push(run(callRuntime(context, "markToken", stateOf(context), positionOf(state.at), positionOf(at))));
  }
  return outcome;
}

function matchSequence({ elements }: PlannedNode<"sequence">, start: MatchState, context: Context): Outcome {
  const { facts } = context.frame.emitter;
  const { sink, ownsSink } = context;
  const lastThatMayFail = elements.findLastIndex((element) => !facts.alwaysMatches(element));
  const hint = elements.filter((element) => facts.shape(element) !== "none").length === 1 ? context.hint : undefined;
  let state = start;
  let parts: Part[] = [];
  for (const [index, element] of elements.entries()) {
    const isFinal = !!ownsSink || index >= lastThatMayFail;
    const outcome = match(element, state, { ...context, hint, sink: isFinal && parts.length === 0 ? sink : undefined });
    state = outcome;
    parts = [...parts, ...outcome.parts];
    if (sink && isFinal) context.out.push(...parts.splice(0).flatMap((part) => sink.add(part)));
  }
  return { at: state.at, names: state.names, parts };
}

export function withExpectation(
  node: PlannedNode<"expect">,
  state: MatchState,
  context: Context,
): [MatchState, Context] {
  if (node.onlyAt !== undefined) return withNearMiss(node, node.onlyAt, state, context);
  const [own, at] = failureRecords(node.expected, state.at, context);
  const { records, exit } = context.failure;
  // With two ways of skipping, an earlier record may lie further on than this one.
  const superseded = node.advanced && own.length > 0 && new Set(records.map(({ skip }) => skip)).size === 1;
  const outer = superseded ? [] : records.filter(({ call }) => !own.some((each) => each.call === call));
  return [
    { ...state, at },
    { ...context, failure: { records: [...own, ...outer], exit } },
  ];
}

function withDepthCheck(node: PlannedNode<"nested">, state: MatchState, context: Context): [MatchState, Context] {
  const at = withLeadingSkipHoisted(node.body, state.at, context);
  const skips = context.frame.emitter.facts.skipsBeforeFirstToken(node.body);
  const start = positionOf(skips.length === 1 ? afterSkip(at, skips[0], context) : at);
  const depth = context.depth === 0 ? "depth" : `depth + ${context.depth}`;
  const deeper = run(callRuntime(context, "goDeeper", stateOf(context), depth, start));
  context.out.push(...when(compare(depth, ">", `${stateOf(context)}.depth`), [deeper]));
  return [
    { ...state, at },
    { ...context, depth: context.depth + 1 },
  ];
}

function withSharedPrefix(node: PlannedNode<"share">, state: MatchState, context: Context): [MatchState, Context] {
  const at = withLeadingSkipHoisted(node.first, state.at, context);
  const isValueless = context.frame.variant.recognises && yieldsOnlyEnd(node, context) && !readsNames(node.body);
  const inner = { ...withWant(isValueless ? "nothing" : "items", context), hint: undefined };
  const outcome = match(node.first, { ...state, at }, inner);
  const parts = reusableParts(outcome.parts, context.frame.emitter.typer.item(node.first), inner);
  return [
    { ...state, at },
    { ...context, shared: new Map(context.shared).set(node.id, { ...outcome, parts }) },
  ];
}
