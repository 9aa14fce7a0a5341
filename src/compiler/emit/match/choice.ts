import type { Guard } from "../../analysis/facts.js";
import { ANYTHING, codesOf, hasAllNonAscii, NO_CHARS, type CharBits } from "../../model/char-bits.js";
import type { PlannedExpression, PlannedNode, Skip } from "../../model/expression.js";
import { isNaming } from "../../model/kinds.js";
import { compare, leave, when, type Statement } from "../code/statements.js";
import { codeText, nextIsIn, peekAt, scanCodes, testOfBits } from "./characters.js";
import {
  blockOf,
  constant,
  exitBy,
  failureCode,
  failUnless,
  positionOf,
  type Context,
  type Continuation,
  type Cursor,
  type Outcome,
  type MatchState,
} from "./context.js";
import { Join } from "./join.js";
import { withExpectation, matchThen } from "./match.js";
import { withNextChars, withSkipHoisted, withLeadingSkipHoisted, afterSkip } from "./skipping.js";

/** An alternative, and what to do if it matches. */
export interface Arm {
  readonly node: PlannedExpression;
  readonly then: Continuation;
  /** Changes the context that it is matched in. */
  readonly within?: (context: Context) => Context;
}

/** Arms that can begin with the same characters, in their order. */
interface Group {
  readonly chars: CharBits;
  readonly arms: readonly Arm[];
}

type Resolve = (arms: readonly Arm[], state: MatchState, context: Context) => void;

/** A group with more characters than this is tested by comparisons, not by `case` labels. */
const MOST_CASE_LABELS = 12;

function guardOf(node: PlannedExpression, { frame: { emitter } }: Context): Guard | undefined {
  // What an `expect` records must not be passed over.
  return emitter.input.options.trace || node.kind === "expect" ? undefined : emitter.facts.guard(node);
}

/** Looks at the first character before it goes to the trouble of matching `node`. */
export function tryThen(node: PlannedExpression, state: MatchState, context: Context, then: Continuation): void {
  if (node.kind === "expect") return tryThen(node.body, ...withExpectation(node, state, context), then);
  const guard = guardOf(node, context);
  let { at } = state;
  if (guard && node.kind !== "choice") {
    at = withSkipHoisted(at, guard.skip, context);
    failUnless(nextIsIn(guard.chars, afterSkip(at, guard.skip, context), context), context);
    at = withNextChars(at, guard.skip, guard.chars, context);
  }
  matchThen(node, { ...state, at }, context, then);
}

function tryArm({ node, then, within }: Arm, state: MatchState, context: Context): void {
  tryThen(node, state, within?.(context) ?? context, then);
}

/** Runs the steps until one does not fail. */
function tryInOrder(steps: readonly ((context: Context) => void)[], context: Context): void {
  for (const step of steps.slice(0, -1)) {
    const label = context.frame.local("attempt");
    context.out.push({ kind: "block", label, body: blockOf({ ...context, failure: exitBy(leave(label)) }, step) });
  }
  (steps.at(-1) ?? ((last) => last.out.push(...failureCode(last))))(context);
}

function groupsOf(arms: readonly Arm[], context: Context): Group[] {
  let groups: Group[] = [];
  for (const arm of arms) {
    const chars = guardOf(arm.node, context)?.chars ?? ANYTHING;
    const overlapping = groups.filter((group) => (group.chars & chars) !== NO_CHARS);
    const members = new Set([...overlapping.flatMap((group) => group.arms), arm]);
    const merged = { chars: overlapping.reduce((all, group) => all | group.chars, chars), arms: [...members] };
    if (overlapping.length > 1) merged.arms = arms.filter((each) => members.has(each));
    groups =
      overlapping.length === 0
        ? [...groups, merged]
        : groups.flatMap((group) => (group === overlapping[0] ? [merged] : overlapping.includes(group) ? [] : [group]));
  }
  return groups;
}

function isNarrow(chars: CharBits): boolean {
  return !hasAllNonAscii(chars) && codesOf(chars).length <= MOST_CASE_LABELS;
}

/** Picks, by the next character, the one group that can match. */
function dispatch(all: readonly Group[], skip: Skip, state: MatchState, context: Context, resolve: Resolve): void {
  const at = withSkipHoisted(state.at, skip, context);
  const next: Cursor = afterSkip(at, skip, context);
  const groups = all.filter(({ chars }) => (chars & (next.next ?? ANYTHING)) !== NO_CHARS);
  const bodyOf = ({ chars, arms }: Group): Statement[] =>
    blockOf(context, (inner) => resolve(arms, { ...state, at: withNextChars(at, skip, chars, inner) }, inner));
  const narrow = groups.filter(({ chars }) => isNarrow(chars));
  const cases = narrow.length > 2 || (narrow.length === 2 && groups.length === 2) ? narrow : [];
  // A set with all that lies beyond ASCII goes last, as its test cannot tell those characters apart.
  const tested = groups.filter((group) => !cases.includes(group));
  // Always a variable of its own: TypeScript would narrow `codes[p]` in each case, and reject later tests of it.
  const c = constant("c", peekAt(next, context), context);
  const labelled = cases.map((group) => ({ values: scanCodes(group.chars).map(codeText), body: bodyOf(group) }));
  const otherwise = tested.flatMap((group) =>
    when(testOfBits(c, group.chars, context.frame.emitter, context.topic), bodyOf(group)),
  );
  otherwise.push(...failureCode(context));
  if (cases.length === 0) context.out.push(...otherwise);
  else context.out.push({ kind: "switch", on: c, cases: labelled, otherwise });
}

/** Splits `arms` where `keyOf` changes; an arm without a key stands alone. */
function runsOf(arms: readonly Arm[], keyOf: (arm: Arm) => unknown): Arm[][] {
  const runs: Arm[][] = [];
  let previous: unknown;
  for (const arm of arms) {
    const key = keyOf(arm);
    if (key === undefined || key !== previous) runs.push([]);
    runs.at(-1)?.push(arm);
    previous = key;
  }
  return runs;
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
  tryInOrder(
    runs.map((run) => (inner) => choose(run, state, inner)),
    context,
  );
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
    const steps = candidates.map((arm) => (each: Context) => {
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
    });
    tryInOrder(steps, inner);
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
  const then: Continuation = (outcome, inner) => join.commit(outcome, inner);
  const arms = node.alternatives.map((alternative) => ({ node: alternative, then }));
  chooseLongest(arms, join.at.base, { ...state, names: join.names }, join.branch);
  failUnless(compare(join.at.base, ">=", 0), context);
  return join.result();
}
