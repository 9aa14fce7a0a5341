import { COMMITS } from "../../analysis/traits.js";
import type { PlannedNode } from "../../model/expression.js";
import { assign, compare, holds, leave, not, run, variable, when } from "../code/statements.js";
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
  type Outcome,
  type MatchState,
} from "./context.js";
import { attempt } from "./control.js";
import { Join } from "./join.js";
import { search } from "./skip-to.js";
import { withLeadingSkipHoisted, afterSkip } from "./skipping.js";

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
