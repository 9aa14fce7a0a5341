import { dispatchGroups, isNarrow, runsOf, type DispatchGroup } from "../../analysis/dispatch.js";
import type { Guard } from "../../analysis/facts.js";
import { ANYTHING, NO_CHARS } from "../../model/char-bits.js";
import type { PlannedExpression, PlannedNode, Skip } from "../../model/expression.js";
import { isNaming } from "../../model/kinds.js";
import { recordsOnEntry } from "../../optimize/outline.js";
import { pascalCase } from "../../types/namer.js";
import { assign, compare, leave, run, variable, when, type Statement } from "../code/statements.js";
import { sourceLine, wordFor } from "../describe.js";
import { codeText, nextIsIn, peekAt, scanCodes, testOfBits } from "./characters.js";
import {
  blockOf,
  callRuntime,
  constant,
  exitBy,
  failUnless,
  failureCode,
  positionOf,
  stateOf,
  type Context,
  type Continuation,
  type Cursor,
  type MatchState,
  type Outcome,
} from "./context.js";
import { Join } from "./join.js";
import { withExpectation, matchThen } from "./match.js";
import { isOutlined } from "./outlined.js";
import { withNextChars, withSkipHoisted, withLeadingSkipHoisted, afterSkip } from "./skipping.js";

/** An alternative, and what to do if it matches. */
export interface Arm {
  readonly node: PlannedExpression;
  readonly then: Continuation;
  /** Changes the context that it is matched in. */
  readonly within?: (context: Context) => Context;
}

type Resolve = (arms: readonly Arm[], state: MatchState, context: Context) => void;

function guardOf(node: PlannedExpression, { frame: { emitter } }: Context): Guard | undefined {
  return emitter.input.options.trace || recordsOnEntry(node, emitter.input.outlined)
    ? undefined
    : emitter.facts.guard(node);
}

/** Looks at the first character before it goes to the trouble of matching `node`. */
export function tryThen(node: PlannedExpression, state: MatchState, context: Context, then: Continuation): void {
  if (node.kind === "expect") return tryThen(node.body, ...withExpectation(node, state, context), then);
  const guard = guardOf(node, context);
  let { at } = state;
  if (guard && (node.kind !== "choice" || isOutlined(node, state, context))) {
    at = withSkipHoisted(at, guard.skip, context);
    const topic = wordFor(node, context.frame.emitter) ?? context.topic;
    failUnless(nextIsIn(guard.chars, afterSkip(at, guard.skip, context), { ...context, topic }), context);
    at = withNextChars(at, guard.skip, guard.chars, context);
  }
  matchThen(node, { ...state, at }, context, then);
}

function tryArm({ node, then, within }: Arm, state: MatchState, context: Context): void {
  // Any other arm is only several alternatives together, each of which gets its own comment.
  const inner = node.kind === "expect" ? node.body : node;
  if (inner.kind !== "choice" && inner.kind !== "share")
    context.out.push({ kind: "comment", text: sourceLine(node.span) });
  tryThen(node, state, within?.(context) ?? context, then);
}

function wordOf([first]: readonly Arm[], { frame }: Context): string | undefined {
  return first && wordFor(first.node, frame.emitter);
}

/** Runs `step` for each run of arms, until one does not fail. */
function tryInOrder(
  runs: readonly (readonly Arm[])[],
  context: Context,
  step: (run: readonly Arm[], context: Context) => void,
): void {
  for (const run of runs.slice(0, -1)) {
    const label = context.frame.local(`try${pascalCase(wordOf(run, context) ?? "alternative")}`);
    const body = blockOf({ ...context, failure: exitBy(leave(label)) }, (inner) => step(run, inner));
    context.out.push({ kind: "block", label, body });
  }
  const last = runs.at(-1);
  if (last) step(last, context);
  else context.out.push(...failureCode(context));
}

function groupsOf(arms: readonly Arm[], context: Context): DispatchGroup<Arm>[] {
  return dispatchGroups(arms, ({ node }) => guardOf(node, context)?.chars ?? ANYTHING);
}

/** Picks, by the next character, the one group that can match. */
function dispatch(
  all: readonly DispatchGroup<Arm>[],
  skip: Skip,
  state: MatchState,
  context: Context,
  resolve: Resolve,
): void {
  const { emitter } = context.frame;
  const at = withSkipHoisted(state.at, skip, context);
  const next: Cursor = afterSkip(at, skip, context);
  const groups = all.filter(({ chars }) => (chars & (next.next ?? ANYTHING)) !== NO_CHARS);
  const bodyOf = ({ chars, members: arms }: DispatchGroup<Arm>): Statement[] =>
    blockOf(context, (inner) => resolve(arms, { ...state, at: withNextChars(at, skip, chars, inner) }, inner));
  const narrow = groups.filter(({ chars }) => isNarrow(chars));
  const cases = narrow.length > 2 || (narrow.length === 2 && groups.length === 2) ? narrow : [];
  // A set with all that lies beyond ASCII goes last, as its test cannot tell those characters apart.
  const tested = groups.filter((group) => !cases.includes(group));
  // Always a variable of its own: TypeScript would narrow `codes[p]` in each case, and reject later tests of it.
  const c = constant("c", peekAt(next, context), context);
  const labelled = cases.map((group) => ({ values: scanCodes(group.chars).map(codeText), body: bodyOf(group) }));
  const otherwise = tested.flatMap((group) =>
    when(testOfBits(c, group.chars, emitter, wordOf(group.members, context) ?? context.topic), bodyOf(group)),
  );
  otherwise.push(...failureCode(context));
  if (cases.length === 0) context.out.push(...otherwise);
  else context.out.push({ kind: "switch", on: c, cases: labelled, otherwise });
}

/** Ordered choice. */
export function choose(arms: readonly Arm[], start: MatchState, context: Context): void {
  const [first] = arms;
  if (first && arms.length === 1) return tryArm(first, start, context);
  const state = first ? { ...start, at: withLeadingSkipHoisted(first.node, start.at, context) } : start;
  const skipKey = ({ node }: Arm): string | undefined => {
    const guard = guardOf(node, context);
    return guard && (guard.skip ?? "");
  };
  let runs = runsOf(arms, skipKey);
  if (first && runs.length === 1) {
    const groups = groupsOf(arms, context);
    if (groups.length > 1) return dispatch(groups, guardOf(first.node, context)?.skip, state, context, choose);
    // One wide alternative, such as a name after keywords, need not keep the narrow ones from being told apart.
    runs = runsOf(arms, ({ node }) => isNarrow(guardOf(node, context)?.chars ?? ANYTHING) || undefined);
    if (runs.length === 1) runs = arms.map((arm) => [arm]);
  }
  tryInOrder(runs, context, (run, inner) => choose(run, state, inner));
}

/** The length of the literal that is all of `node`. */
function literalLength(node: PlannedExpression): number | undefined {
  if (node.kind === "literal") return node.text.length;
  return node.kind === "lexeme" || isNaming(node) ? literalLength(node.body) : undefined;
}

/**
 * The arm that gets furthest. Here `then` only stores its result, with its end in the variable `best`, which starts
 * below any end; a later arm may overwrite it. The code goes on below whether or not any arm matched.
 */
export function chooseLongest(arms: readonly Arm[], best: string, start: MatchState, context: Context): void {
  const label = context.frame.local("longest");
  const resolve: Resolve = (candidates, state, inner) => {
    const isOrderable =
      candidates.every(({ node }) => literalLength(node) !== undefined && guardOf(node, inner)) && isUniform;
    if (candidates.length === 1 || isOrderable) {
      const ordered = candidates.toSorted((a, b) => (literalLength(b.node) ?? 0) - (literalLength(a.node) ?? 0));
      const finish =
        (arm: Arm): Continuation =>
        (outcome, last) => {
          arm.then(outcome, last);
          last.out.push(leave(label));
        };
      return choose(
        ordered.map((arm) => ({ ...arm, then: finish(arm) })),
        state,
        inner,
      );
    }
    tryInOrder(
      candidates.map((arm) => [arm]),
      inner,
      ([arm], each) => {
        if (!arm) return;
        const then: Continuation = (outcome, last) => {
          last.out.push(
            ...when(
              compare(positionOf(outcome.at), ">", best),
              blockOf(last, (better) => arm.then(outcome, better)),
            ),
            ...each.failure.exit,
          );
        };
        tryArm({ ...arm, then }, state, each);
      },
    );
  };
  const guards = arms.map(({ node }) => guardOf(node, context));
  const isUniform = guards.every((guard) => guard && guard.skip === guards[0]?.skip);
  const state = isUniform ? { ...start, at: withSkipHoisted(start.at, guards[0]?.skip, context) } : start;
  const body = blockOf({ ...context, failure: exitBy(leave(label)), sink: undefined }, (inner) => {
    const groups = isUniform ? groupsOf(arms, inner) : [];
    if (groups.length > 1) dispatch(groups, guards[0]?.skip, state, inner, resolve);
    else resolve(arms, state, inner);
  });
  context.out.push({ kind: "block", label, body });
}

export function matchChoice(node: PlannedNode<"choice">, state: MatchState, context: Context): Outcome {
  const at = withLeadingSkipHoisted(node, state.at, context);
  const join = new Join(node, state, context);
  const label = context.frame.local("choice");
  const then: Continuation = (outcome, inner) => {
    join.commit(outcome, inner);
    inner.out.push(leave(label));
  };
  const arms = node.alternatives.map((alternative) => ({ node: alternative, then }));
  context.out.push({
    kind: "block",
    label,
    body: blockOf(join.branch, (inner) => choose(arms, { at, names: join.names }, inner)),
  });
  return join.result();
}

export function matchLongest(node: PlannedNode<"longest">, state: MatchState, context: Context): Outcome {
  const join = new Join(node, state, context, { replaces: true });
  // An alternative that is tried later, and loses, may mark another first token than the winner's.
  const firstToken = context.frame.conventions.marksTokens && !context.quiet && context.frame.local("firstToken");
  const from = positionOf(state.at);
  if (firstToken) context.out.push(variable(firstToken, from, "number"));
  const then: Continuation = (outcome, inner) => {
    if (firstToken)
      inner.out.push(
        assign(firstToken, callRuntime(inner, "markedToken", stateOf(inner), from, positionOf(outcome.at))),
      );
    join.commit(outcome, inner);
  };
  const arms = node.alternatives.map((alternative) => ({ node: alternative, then }));
  chooseLongest(arms, join.at.base, { ...state, names: join.names }, join.branch);
  failUnless(compare(join.at.base, ">=", 0), context);
  if (firstToken) context.out.push(run(callRuntime(context, "markToken", stateOf(context), from, firstToken)));
  return join.result();
}
