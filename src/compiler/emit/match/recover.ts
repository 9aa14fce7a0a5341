import type { PlannedFacts } from "../../analysis/facts.js";
import { COMMITS, INDENTS, RECOVERS } from "../../analysis/traits.js";
import type { PlannedExpression, PlannedNode } from "../../model/expression.js";
import { hasAlternatives, isWrapper } from "../../model/kinds.js";
import { all, assign, compare, holds, leave, not, run, variable, when, type Statement } from "../code/statements.js";
import { nextIsIn } from "./characters.js";
import {
  blockOf,
  callRuntime,
  constant,
  cursor,
  failureCode,
  positionOf,
  stateOf,
  type Context,
  type Continuation,
  type Cursor,
  type Outcome,
  type MatchState,
} from "./context.js";
import { attempt } from "./control.js";
import { Join } from "./join.js";
import { search } from "./skip-to.js";
import { withLeadingSkipHoisted, afterSkip } from "./skipping.js";

/** What a loop with `@recover` in it does after each round, so that a pass for each error takes linear time in all. */
export function jumpOverRounds(loop: PlannedExpression, start: Cursor, end: Cursor, context: Context): Statement[] {
  const { emitter } = context.frame;
  const isUncounted = loop.kind === "repeat" && loop.min <= 1 && loop.max === Infinity && loop.count === undefined;
  const traits = isUncounted || loop.kind === "list" || loop.kind === "indented" ? emitter.facts.traits(loop) : 0;
  if (!(traits & RECOVERS) || context.quiet) return [];
  const id = emitter.loopId();
  const indent = traits & INDENTS ? [context.indent] : [];
  const next = callRuntime(context, "afterRound", stateOf(context), id, positionOf(start), end.base, ...indent);
  return [assign(end.base, next)];
}

/** Whether `sync` only looks at what comes next, so that it is meant to follow each item. */
function onlyLooks(sync: PlannedExpression, facts: PlannedFacts): boolean {
  if (isWrapper(sync)) return onlyLooks(sync.body, facts);
  if (hasAlternatives(sync)) return sync.alternatives.every((each) => onlyLooks(each, facts));
  if (sync.kind === "call") return !facts.leftCycle(sync.rule) && onlyLooks(facts.rule(sync.rule).body, facts);
  return sync.kind === "lookahead" || (sync.kind === "anchor" && sync.at !== "lineEnd");
}

/** Declares where the parse goes on after an error at `from`. That is past the end of the text if there is no `sync`. */
function resumePosition(node: PlannedNode<"recover">, from: string, state: MatchState, context: Context): string {
  const resume = cursor(context.frame.local("p"));
  context.out.push(variable(resume.base, from));
  search(resume, { target: node.sync }, state, context, {
    found: (_start, outcome) => [assign(resume.base, positionOf(outcome.at))],
    notFound: [assign(resume.base, "text.length + 1")],
  });
  return resume.base;
}

export function matchRecover(node: PlannedNode<"recover">, state: MatchState, context: Context): Outcome {
  const { emitter, local } = context.frame;
  const parser = stateOf(context);
  const at = withLeadingSkipHoisted(node.body, state.at, context);
  const skips = emitter.facts.skipsBeforeFirstToken(node.body);
  const nextToken = (from: Cursor, inner: Context): Cursor =>
    skips.length === 1 ? afterSkip(from, skips[0], inner) : from;
  const start = nextToken(at, context);
  const join = new Join(node, state, context);
  const label = local("recover");
  const ifRecovering = (inner: Context, write: (last: Context) => void): void => {
    if (!inner.quiet) inner.out.push(...when(holds(callRuntime(inner, "isRecovering", parser)), blockOf(inner, write)));
  };
  const body = blockOf({ ...join.branch, sink: undefined }, (inner) => {
    const outer = constant("furthest", callRuntime(inner, "isolateFailures", parser), inner, { effect: true });
    const committed = emitter.facts.traits(node.body) & COMMITS ? local("committed") : undefined;
    if (committed) inner.out.push(variable(committed, undefined, "unknown"));
    const afterItem = local("item");
    const item = blockOf(inner, (trying) => {
      const succeed: Continuation = (outcome, last) => {
        ifRecovering(last, (late) => {
          const isCutShort = callRuntime(late, "isCutShort", parser, positionOf(nextToken(outcome.at, late)));
          late.out.push(...when(holds(isCutShort), [leave(afterItem)]));
        });
        last.out.push(run(callRuntime(last, "rejoinFailures", parser, outer)));
        join.commit(outcome, last);
        last.out.push(leave(label));
      };
      attempt(node.body, { at, names: join.names }, trying, succeed, (thrown) =>
        committed ? [assign(committed, thrown)] : [],
      );
    });
    inner.out.push({ kind: "block", label: afterItem, body: item });

    const giveUp = [
      ...(committed ? when(holds(committed), [{ kind: "throw", value: committed }]) : []),
      ...failureCode(inner),
    ];
    const errorAt = constant("errorAt", callRuntime(inner, "rejoinFailures", parser, outer), inner, { effect: true });
    const contested = nextIsIn(emitter.fallbackChars(node), start, inner).yes;
    const isError = (...staysPut: string[]): string =>
      callRuntime(inner, "isFault", parser, positionOf(start), errorAt, contested, ...staysPut);
    inner.out.push(
      ...(inner.quiet ? giveUp : when(not(holds(node.mayBeMissing ? isError("true") : isError())), giveUp)),
    );
    const resume = resumePosition(node, errorAt, state, inner);
    const isStuck = compare(`Math.min(${resume}, text.length)`, "<=", positionOf(start));
    const isMissing = compare(resume, "===", positionOf(start));
    inner.out.push(
      ...(node.mayBeMissing
        ? when(all(not(isMissing), holds(`(${isStuck.yes} || !${isError()})`)), giveUp)
        : when(isStuck, giveUp)),
    );
    const end = constant("p", callRuntime(inner, "resumeAfter", parser, errorAt, resume), inner, { effect: true });
    join.commit({ at: cursor(end), names: join.names, parts: [] }, inner);
  });
  context.out.push({ kind: "block", label, body });
  ifRecovering(context, (inner) => {
    const next = constant("errorAt", positionOf(nextToken(join.at, inner)), inner, { type: "number", effect: true });
    const isLeftOver = callRuntime(inner, "isLeftOver", parser, next, String(onlyLooks(node.sync, emitter.facts)));
    const skipRest = blockOf(inner, (last) => {
      const resume = resumePosition(node, next, state, last);
      const isAhead = all(compare(resume, ">", next), compare(resume, "<=", "text.length"));
      last.out.push(...when(isAhead, [assign(join.at.base, callRuntime(last, "resumeAfter", parser, next, resume))]));
    });
    inner.out.push(...when(holds(isLeftOver), skipRest));
  });
  return join.result();
}
