import type { PlannedExpression, PlannedNode } from "../../model/expression.js";
import { assign, compare, leave, variable, when, type Statement } from "../code/statements.js";
import { isAtEnd } from "./characters.js";
import {
  blockOf,
  callRuntime,
  cursor,
  failureCode,
  positionOf,
  type Context,
  type Cursor,
  type Outcome,
  type MatchState,
} from "./context.js";
import { attemptLookahead } from "./control.js";
import { checkpointsOf } from "./recognisers.js";
import { afterSkip } from "./skipping.js";
import { slice } from "./terminals.js";

/** Tries `target` at each position from the variable `from` on, stepping over skipped text. `found` must leave the loop. */
export function search(
  from: Cursor,
  { target, over }: { target: PlannedExpression; over?: PlannedExpression | undefined },
  state: MatchState,
  context: Context,
  outcomes: {
    found: (start: Cursor, outcome: Outcome) => Statement[];
    notFound: Statement[];
    beforeEach?: Statement[] | undefined;
  },
): void {
  const label = context.frame.local("search");
  const body = blockOf(context, (inner) => {
    inner.out.push(...(outcomes.beforeEach ?? []));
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
    beforeEach: checkpointsOf(node, state, context, true)?.pass(end.base),
  });
  return {
    ...state,
    at: end,
    parts: context.want === "nothing" ? [] : [slice(positionOf(state.at), end.base, context)],
  };
}
