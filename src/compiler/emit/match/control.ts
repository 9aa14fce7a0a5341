import { COMMITS } from "../../analysis/traits.js";
import type { PlannedExpression, PlannedNode } from "../../model/expression.js";
import { quote } from "../../text/typescript.js";
import { assign, compare, holds, leave, not, run, variable, when, type Statement } from "../code/statements.js";
import { isAtEnd, nextIsIn } from "./characters.js";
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
import { Join } from "./join.js";
import { match } from "./match.js";
import { privateScope } from "./names.js";
import { withLeadingSkipHoisted, afterSkip } from "./skipping.js";
import { slice } from "./terminals.js";
import { callUserCode } from "./user-code.js";

/** Tries `node`, and goes on below if it fails, even after a `@commit`. `onCommit` runs in that case. */
function attempt(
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
function attemptLookahead(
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
    const body = blockOf(context, (inner) =>
      attemptLookahead(node.body, at, state, inner, (_flow, last) => last.out.push(leave(label)), false),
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

/** Tries `target` at each position from the variable `from` on, stepping over skipped text. `found` must leave the loop. */
function search(
  from: Cursor,
  { target, over }: { target: PlannedExpression; over?: PlannedExpression | undefined },
  state: MatchState,
  context: Context,
  outcomes: { found: (start: Cursor, outcome: Outcome) => Statement[]; notFound: Statement[] },
): void {
  const label = context.frame.local("search");
  const body = blockOf(context, (inner) => {
    const skips = inner.frame.emitter.facts.leadingSkips(target);
    const at = skips.length === 1 ? afterSkip(from, skips[0], inner) : from;
    if (over) {
      attemptLookahead(over, at, state, inner, (outcome, last) => {
        const step: Statement[] = [assign(from.base, positionOf(outcome.at)), { kind: "continue", label }];
        last.out.push(...when(compare(positionOf(outcome.at), ">", positionOf(at)), step), ...last.failure.exit);
      });
    }
    attemptLookahead(target, at, state, inner, (outcome, last) =>
      last.out.push(...outcomes.found(at, outcome), leave(label)),
    );
    inner.out.push(...when(isAtEnd(at, inner), [...outcomes.notFound, leave(label)]));
    inner.out.push(assign(from.base, callRuntime(inner, "afterCodePoint", "text", positionOf(at))));
  });
  context.out.push({ kind: "loop", label, body });
}

export function matchSkipTo(node: PlannedNode<"skipTo">, state: MatchState, context: Context): Outcome {
  const end = cursor(context.frame.local("p"));
  context.out.push(variable(end.base, positionOf(state.at)));
  search(end, node, state, context, {
    found: (start) => [assign(end.base, positionOf(start))],
    notFound: failureCode(context),
  });
  return {
    ...state,
    at: end,
    parts: context.want === "nothing" ? [] : [slice(positionOf(state.at), end.base, context)],
  };
}

export function matchRecover(node: PlannedNode<"recover">, state: MatchState, context: Context): Outcome {
  const { emitter, local } = context.frame;
  const parser = stateOf(context);
  const at = withLeadingSkipHoisted(node.body, state.at, context);
  const skips = emitter.facts.skipsBeforeFirstToken(node.body);
  const start = skips.length === 1 ? afterSkip(at, skips[0], context) : at;
  const join = new Join(node, state, context);
  const label = local("recover");
  const body = blockOf({ ...join.branch, sink: undefined }, (inner) => {
    const outer = constant("furthest", callRuntime(inner, "isolateFailures", parser), inner, { effect: true });
    const committed = emitter.facts.traits(node.body) & COMMITS ? local("committed") : undefined;
    if (committed) inner.out.push(variable(committed, undefined, "unknown"));
    const succeed: Continuation = (outcome, last) => {
      last.out.push(run(callRuntime(last, "rejoinFailures", parser, outer)));
      join.commit(outcome, last);
      last.out.push(leave(label));
    };
    attempt(node.body, { at, names: join.names }, inner, succeed, (thrown) =>
      committed ? [assign(committed, thrown)] : [],
    );

    const giveUp = [
      ...(committed ? when(holds(committed), [{ kind: "throw", value: committed }]) : []),
      ...failureCode(inner),
    ];
    const errorAt = constant("errorAt", callRuntime(inner, "rejoinFailures", parser, outer), inner, { effect: true });
    const contested = nextIsIn(emitter.fallbackChars(node), start, inner).yes;
    const isError = holds(callRuntime(inner, "isFault", parser, positionOf(start), errorAt, contested));
    inner.out.push(...(inner.quiet ? giveUp : when(not(isError), giveUp)));
    const resume = cursor(local("p"));
    inner.out.push(variable(resume.base, errorAt));
    search(resume, { target: node.sync }, state, inner, {
      found: (_start, outcome) => [assign(resume.base, positionOf(outcome.at))],
      notFound: [assign(resume.base, "text.length + 1")],
    });
    inner.out.push(...when(compare(`Math.min(${resume.base}, text.length)`, "<=", positionOf(start)), giveUp));
    const end = constant("p", callRuntime(inner, "resumeAfter", parser, errorAt, resume.base), inner, { effect: true });
    join.commit({ at: cursor(end), names: join.names, parts: [] }, inner);
  });
  context.out.push({ kind: "block", label, body });
  return join.result();
}
