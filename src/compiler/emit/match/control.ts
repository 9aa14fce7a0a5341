import { COMMITS } from "../../analysis/traits.js";
import type { CharBits } from "../../model/char-bits.js";
import type { PlannedExpression, PlannedNode } from "../../model/expression.js";
import { quote } from "../../text/typescript.js";
import { assign, holds, leave, not, run, when, type Statement } from "../code/statements.js";
import { nextIsIn } from "./characters.js";
import { tryThen } from "./choice.js";
import {
  blockOf,
  callRuntime,
  constant,
  cursor,
  exitBy,
  failureCode,
  failUnless,
  positionOf,
  stateOf,
  withWant,
  type Context,
  type Continuation,
  type Cursor,
  type Outcome,
  type MatchState,
} from "./context.js";
import { match } from "./match.js";
import { privateScope } from "./names.js";
import { afterSkip, failureRecords, withLeadingSkipHoisted } from "./skipping.js";
import { callUserCode } from "./user-code.js";

/** Tries `node`, and goes on below if it fails, even after a `@commit`. `onCommit` runs in that case. */
export function attempt(
  node: PlannedExpression,
  state: MatchState,
  context: Context,
  then: Continuation,
  onCommit?: (thrown: string) => Statement[],
): void {
  const { local, emitter } = context.frame;
  const label = local("attempt");
  const body = blockOf({ ...context, failure: exitBy(leave(label)) }, (inner) => tryThen(node, state, inner, then));
  const block: Statement = { kind: "block", label, body };
  if (!(emitter.facts.traits(node) & COMMITS)) return void context.out.push(block);
  const caught = local("thrown");
  const handler = [run(callRuntime(context, "catchCommit", caught)), ...(onCommit?.(caught) ?? [])];
  context.out.push({ kind: "try", body: [block], caught, handler });
}

/** Like `attempt`, for an expression that is only looked at: it yields nothing, and its names stay in it. */
export function attemptLookahead(
  node: PlannedExpression,
  at: Cursor,
  state: MatchState,
  context: Context,
  then: Continuation,
  quiet = true,
): void {
  const inner = {
    ...withWant("nothing", privateScope(node, state, context)),
    quiet: context.quiet || quiet,
    hint: undefined,
  };
  attempt(node, { at, names: new Map() }, inner, then);
}

export function matchLookahead(node: PlannedNode<"lookahead">, state: MatchState, context: Context): Outcome {
  const skips = context.frame.emitter.facts.leadingSkips(node);
  const at = skips.length === 1 ? withLeadingSkipHoisted(node.body, state.at, context) : state.at;
  if (node.negative) {
    attemptLookahead(node.body, at, state, context, (_flow, inner) => inner.out.push(...failureCode(context)));
  } else {
    const label = context.frame.local("ahead");
    // What cannot fail expects nothing.
    const quiet = context.frame.emitter.facts.alwaysMatches(node.body);
    const body = blockOf(context, (inner) =>
      attemptLookahead(node.body, at, state, inner, (_flow, last) => last.out.push(leave(label)), quiet),
    );
    context.out.push({ kind: "block", label, body: [...body, ...failureCode(context)] });
    // TypeScript now knows the character here, and would reject a test for another; it cannot follow a new variable.
    return {
      ...state,
      at: { ...cursor(constant("p", positionOf(at), context)), justSkipped: at.justSkipped },
      parts: [],
    };
  }
  return { ...state, at, parts: [] };
}

export function matchCondition(node: PlannedNode<"condition">, state: MatchState, context: Context): Outcome {
  const holding = constant("holds", callUserCode(node.code, state, context, { start: positionOf(state.at) }), context, {
    effect: true,
    inline: true,
  });
  failUnless(node.negative ? not(holds(holding)) : holds(holding), context);
  return { ...state, parts: [] };
}

export function matchCommit(node: PlannedNode<"commit">, state: MatchState, context: Context): Outcome {
  const { emitter } = context.frame;
  const first = node.body.kind === "expect" ? node.body.body : node.body;
  // `@commit @error(…)` speaks for itself, however far an earlier alternative got.
  if (!context.quiet && (first.kind === "lexeme" ? first.body : first).kind === "error") {
    context.out.push(run(`${stateOf(context)}.failedAt.fill(0)`), assign(`${stateOf(context)}.furthest`, -1));
  }
  const exit: Statement = { kind: "throw", value: `new ${emitter.runtime("Halt")}()` };
  const notes = context.failure.exit.filter(({ kind }) => kind === "do");
  return match(node.body, state, {
    ...context,
    failure: exitBy(...notes, exit),
    sink: context.ownsSink ? context.sink : undefined,
  });
}

export function matchBracket(node: PlannedNode<"bracket">, state: MatchState, context: Context): Outcome {
  if (context.quiet) return match(node.body, state, context);
  const before = constant("furthest", `${stateOf(context)}.furthest`, context);
  const note = run(
    callRuntime(
      context,
      "leftOpen",
      stateOf(context),
      quote(node.open),
      positionOf(state.at, -node.open.length),
      before,
    ),
  );
  const { records, exit } = context.failure;
  return match(node.body, state, { ...context, failure: { records, exit: [note, ...exit] } });
}

/** For an `expect` that records only where the next character is one of `chars`. */
export function withNearMiss(
  node: PlannedNode<"expect">,
  chars: CharBits,
  state: MatchState,
  context: Context,
): [MatchState, Context] {
  const [own, at] = failureRecords(node.expected, state.at, context);
  const notes = own.flatMap(({ skip, call }) =>
    when(nextIsIn(chars, afterSkip(at, skip, context), context), [run(call)]),
  );
  const { records, exit } = context.failure;
  return [
    { ...state, at },
    { ...context, failure: { records, exit: [...notes, ...exit] } },
  ];
}
