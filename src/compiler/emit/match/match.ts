import { NEVER } from "../../analysis/counts.js";
import type { Expression, Node } from "../../model/expression.js";
import { compare, run, when } from "../code/statements.js";
import { matchAnyOrder } from "./any-order.js";
import { matchCall } from "./calls.js";
import { choose, matchChoice, matchLongest } from "./choice.js";
import { matchContainer } from "./containers.js";
import {
  callRuntime,
  failing,
  place,
  stateOf,
  wanting,
  type Context,
  type Continuation,
  type Flow,
  type Part,
  type State,
} from "./context.js";
import { matchBracket, matchCommit, matchCondition, matchLookahead, matchRecover, matchSkipTo } from "./control.js";
import { matchInfix } from "./infix.js";
import { matchGrow, matchIndented, matchList, matchOptional, matchRepeat } from "./loops.js";
import { matchBind } from "./names.js";
import { matchScope } from "./scopes.js";
import { preparedFor, recordsOf, skipped } from "./skipping.js";
import { matchAnchor, matchClass, matchError, matchLiteral, matchRegex, matchSame } from "./terminals.js";
import { keptParts } from "./items.js";

/** Emits code that matches `node` and goes on below, or fails in the context's way. */
export function match(node: Expression, state: State, context: Context): Flow {
  const { facts } = context.frame.emitter;
  const yieldsNothing = context.want !== "nothing" && facts.shape(node) === "none";
  const flow = matchByKind(node, state, yieldsNothing ? wanting("nothing", context) : context);
  // TypeScript cannot know that a rule never matches, and would check the code that follows.
  if (facts.count(node) === NEVER) context.out.push(...failing(context));
  return flow;
}

/** Like `match`, but each alternative of a choice gets its own copy of what follows, instead of a join. */
export function matchThen(node: Expression, state: State, context: Context, then: Continuation): void {
  switch (node.kind) {
    case "choice":
      return choose(
        node.alternatives.map((alternative) => ({ node: alternative, then })),
        state,
        { ...context, ownsSink: false },
      );
    case "expect":
      return matchThen(node.body, ...expecting(node, state, context), then);
    case "nested":
      return matchThen(node.body, ...nesting(node, state, context), then);
    case "share":
      return matchThen(node.body, ...sharing(node, state, context), then);
    case "lexeme":
      if (context.frame.conventions.marksTokens) break;
      return matchThen(node.body, { ...state, at: skipped(state.at, node.skip, context) }, context, then);
  }
  then(match(node, state, context), context);
}

function matchByKind(node: Expression, state: State, context: Context): Flow {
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
    case "drop":
      return match(node.body, state, wanting("nothing", context));
    case "bind":
      return matchBind(node, state, context);
    case "scope":
      return matchScope(node, state, context);
    case "group":
    case "ungroup":
    case "dict":
    case "text":
    case "combine":
    case "located":
      return matchContainer(node, state, context);
    case "expect":
      return match(node.body, ...expecting(node, state, context));
    case "nested":
      return match(node.body, ...nesting(node, state, context));
    case "share":
      return match(node.body, ...sharing(node, state, context));
    case "shared": {
      const flow = context.shared.get(node.id);
      if (!flow) throw new Error("internal error: nothing is shared here");
      return { at: flow.at, names: state.names, parts: context.want === "nothing" ? [] : flow.parts };
    }
  }
}

function matchLexeme(node: Node<"lexeme">, state: State, context: Context): Flow {
  const at = skipped(state.at, node.skip, context);
  const flow = match(node.body, { ...state, at }, context);
  if (context.frame.conventions.marksTokens && !context.quiet) {
    context.out.push(run(callRuntime(context, "markToken", stateOf(context), place(state.at), place(at))));
  }
  return flow;
}

function matchSequence({ items }: Node<"sequence">, start: State, context: Context): Flow {
  const { facts } = context.frame.emitter;
  const { sink, ownsSink } = context;
  const lastThatMayFail = items.findLastIndex((item) => !facts.alwaysMatches(item));
  const hint = items.filter((item) => facts.shape(item) !== "none").length === 1 ? context.hint : undefined;
  let state = start;
  let parts: Part[] = [];
  for (const [index, item] of items.entries()) {
    const isFinal = !!ownsSink || index >= lastThatMayFail;
    const flow = match(item, state, { ...context, hint, sink: isFinal && parts.length === 0 ? sink : undefined });
    state = flow;
    parts = [...parts, ...flow.parts];
    if (sink && isFinal) context.out.push(...parts.splice(0).flatMap((part) => sink.add(part)));
  }
  return { at: state.at, names: state.names, parts };
}

export function expecting(node: Node<"expect">, state: State, context: Context): [State, Context] {
  const [own, at] = recordsOf(node.expected, state.at, context);
  const { records, exit } = context.failure;
  // With two ways of skipping, an earlier record may lie further on than this one.
  const superseded = node.advanced && own.length > 0 && new Set(records.map(({ skip }) => skip)).size === 1;
  const outer = superseded ? [] : records.filter(({ call }) => !own.some((each) => each.call === call));
  return [
    { ...state, at },
    { ...context, failure: { records: [...own, ...outer], exit } },
  ];
}

function nesting(node: Node<"nested">, state: State, context: Context): [State, Context] {
  const at = preparedFor(node.body, state.at, context);
  const leads = context.frame.emitter.facts.tokenLeads(node.body);
  const start = place(leads.length === 1 ? skipped(at, leads[0], context) : at);
  const depth = context.depth === 0 ? "depth" : `depth + ${context.depth}`;
  const tooDeep = { kind: "throw", value: callRuntime(context, "tooDeep", start) } as const;
  context.out.push(...when(compare(depth, ">", `${stateOf(context)}.maxDepth`), [tooDeep]));
  return [
    { ...state, at },
    { ...context, depth: context.depth + 1 },
  ];
}

function sharing(node: Node<"share">, state: State, context: Context): [State, Context] {
  const at = preparedFor(node.first, state.at, context);
  const inner = { ...wanting("tokens", context), hint: undefined };
  const flow = match(node.first, { ...state, at }, inner);
  const parts = keptParts(flow.parts, context.frame.emitter.typer.token(node.first), inner);
  return [
    { ...state, at },
    { ...context, shared: new Map(context.shared).set(node.id, { ...flow, parts }) },
  ];
}
