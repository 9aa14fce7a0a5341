import type { PlannedFacts } from "../../analysis/facts.js";
import { boundNames } from "../../analysis/names.js";
import { NESTS, RECOVERS } from "../../analysis/traits.js";
import type { PlannedExpression, PlannedNode } from "../../model/expression.js";
import { bindsNames, descendants, sequenceOf } from "../../model/walk.js";
import {
  all,
  ALWAYS,
  any,
  assign,
  compare,
  holds,
  leave,
  not,
  run,
  variable,
  when,
  type Statement,
  type Test,
} from "../code/statements.js";
import { tryThen } from "./choice.js";
import {
  blockOf,
  constant,
  cursor,
  exitBy,
  failUnless,
  failureCode,
  one,
  positionOf,
  typeText,
  withWant,
  type Context,
  type Cursor,
  type MatchState,
  type Outcome,
} from "./context.js";
import { Join } from "./join.js";
import { match, matchThen } from "./match.js";
import { lookUp } from "./names.js";
import { storing } from "./outlined.js";
import { checkpointsOf } from "./recognisers.js";
import { readsNames } from "./scopes.js";
import { withLeadingSkipHoisted, madeProgress, afterSkip } from "./skipping.js";
import { inFields, type Storage } from "./storage.js";
import { recordMessage } from "./terminals.js";
import { soleItem } from "./items.js";

/**
 * Tries `body` once. If it matches, and consumes something or `mayBeEmpty` holds, that is committed and `after` runs.
 * Otherwise `giveUp` runs.
 */
export function round(
  body: PlannedExpression,
  start: MatchState,
  join: Join,
  out: Statement[],
  steps: {
    giveUp: Statement;
    after: (context: Context) => Statement[];
    mayBeEmpty?: Test;
    indent?: string;
    isLikely?: boolean;
  },
): void {
  const { facts } = join.branch.frame.emitter;
  const sink = facts.nullable(body) && steps.mayBeEmpty !== ALWAYS ? undefined : join.branch.sink;
  const context = {
    ...join.branch,
    out,
    sink,
    failure: exitBy(steps.giveUp),
    indent: steps.indent ?? join.branch.indent,
  };
  const at = withLeadingSkipHoisted(body, start.at, context);
  if (join.fields && !facts.nullable(body)) {
    const store = (outcome: Outcome, inner: Context): void => void inner.out.push(...join.store(outcome, inner));
    const resume = (end: Cursor, inner: Context): void =>
      void inner.out.push(assign(join.at.base, positionOf(end)), ...steps.after(inner));
    return tryThen(body, { at, names: start.names }, context, storing({ fields: join.fields, store, resume }));
  }
  // A look at the first character only pays where the match often fails.
  (steps.isLikely ? matchThen : tryThen)(body, { at, names: start.names }, context, (outcome, inner) => {
    const counts = any(madeProgress(body, at, outcome.at, inner), steps.mayBeEmpty ?? not(ALWAYS));
    inner.out.push(...when(not(counts), [steps.giveUp]));
    join.commit(outcome, inner);
    inner.out.push(...steps.after(inner));
  });
}

export function matchOptional(node: PlannedNode<"optional">, state: MatchState, context: Context): Outcome {
  const join = new Join(node, state, context, { mayBeEmpty: true });
  const label = context.frame.local("optional");
  const body: Statement[] = [];
  round(node.body, { ...state, names: join.names }, join, body, { giveUp: leave(label), after: () => [leave(label)] });
  context.out.push({ kind: "block", label, body });
  return join.result();
}

/** With more names than this, the functions for a loop's alternatives store them themselves instead of returning them. */
const MOST_RETURNED_NAMES = 4;

function storageFor(node: PlannedNode<"repeat" | "list">, context: Context): Storage | undefined {
  const { outlined } = context.frame.emitter.input;
  const isSplit = descendants(node).some((each) => outlined.has(each));
  const names = isSplit ? [...boundNames(node).keys()].filter((name) => context.wantedNames.has(name)) : [];
  return names.length > MOST_RETURNED_NAMES ? inFields(node.span, context) : undefined;
}

export function matchRepeat(node: PlannedNode<"repeat">, state: MatchState, context: Context): Outcome {
  const { facts } = context.frame.emitter;
  const limit =
    node.count && constant("limit", `${lookUp(node.count, state, context)}`, context, { type: "number | undefined" });
  if (limit) {
    const isCount = all(
      compare(limit, "!==", "undefined"),
      holds(`Number.isInteger(${limit})`),
      compare(limit, ">=", 0),
    );
    const explain = context.quiet
      ? []
      : [
          run(
            recordMessage(
              "the count is not a whole number, zero or more",
              positionOf(afterSkip(state.at, facts.leadingSkips(node)[0], context)),
              context,
            ),
          ),
        ];
    context.out.push(...when(not(isCount), [...explain, ...failureCode(context)]));
  }
  const join = new Join(node, state, context, {
    repeats: true,
    mayFailLater: !!limit || node.min > 1,
    storage: storageFor(node, context),
  });
  const isCounted = !!limit || node.min > 1 || node.max < Infinity || (node.min === 1 && facts.nullable(node.body));
  const count = isCounted ? context.frame.local("count") : undefined;
  const min = limit || node.min;
  const max = limit || node.max;
  if (count) context.out.push(variable(count, 0));

  const label = context.frame.local("loop");
  const body = count && max !== Infinity ? when(compare(count, ">=", max), [leave(label)]) : [];
  const checkpoints = max === Infinity ? checkpointsOf(node, state, context) : undefined;
  const jump = checkpoints?.pass(join.at.base, count ? compare(count, ">=", min) : ALWAYS) ?? [];
  round(node.body, { at: join.at, names: join.names }, join, body, {
    giveUp: leave(label),
    after: () => [...(count ? [assign(count, 1, "+=")] : []), ...jump, { kind: "continue", label }],
    ...(count && min !== 0 && { mayBeEmpty: compare(count, "<", min) }),
  });
  context.out.push({ kind: "loop", label, body });
  if (min !== 0 && !facts.alwaysMatches(node))
    failUnless(count ? compare(count, ">=", min) : compare(join.at.base, "!==", positionOf(state.at)), context);
  return join.result();
}

export function matchList(node: PlannedNode<"list">, state: MatchState, context: Context): Outcome {
  const { facts } = context.frame.emitter;
  const { span, body: item } = node;
  const separator: PlannedExpression = { kind: "drop", span, body: node.separator };
  const mayBeEmpty = facts.nullable(item);
  if (
    bindsNames(separator) ||
    ((node.trailing || mayBeEmpty) && facts.nullable(separator)) ||
    (mayBeEmpty && !facts.alwaysMatches(item))
  ) {
    // The compact loop below would take an item too early, or a separator too early, for these.
    const more: PlannedExpression = {
      kind: "repeat",
      span,
      body: sequenceOf([separator, item], span),
      min: 0,
      max: Infinity,
    };
    const items = [item, more, ...(node.trailing ? [{ kind: "optional", span, body: separator } as const] : [])];
    return match(sequenceOf(items, span), state, context.want === "value" ? withWant("items", context) : context);
  }
  const join = new Join(node, state, context, {
    repeats: true,
    storage: storageFor(node, context),
    isRow: isRow(node, facts),
  });
  const skip = context.frame.conventions.skipBefore(item);
  const next = { ...cursor(context.frame.local("next")), justSkipped: skip };
  context.out.push(variable(next.base, positionOf(afterSkip(state.at, skip, context))));
  const label = context.frame.local("list");
  const itemLabel = context.frame.local("item");
  const jump = checkpointsOf(node, state, context)?.pass(join.at.base) ?? [];
  const first: Statement[] = [];
  round(item, { at: next, names: join.names }, join, first, {
    giveUp: leave(label),
    after: () => [leave(itemLabel)],
    isLikely: true,
    mayBeEmpty: ALWAYS,
  });
  const rest = blockOf({ ...withWant("nothing", context), failure: exitBy(leave(label)) }, (inner) =>
    tryThen(node.separator, { at: join.at, names: join.result().names }, inner, (outcome, last) => {
      last.out.push(assign(next.base, positionOf(afterSkip(outcome.at, skip, last))));
      if (node.trailing) last.out.push(assign(join.at.base, positionOf(outcome.at)));
      last.out.push({ kind: "continue", label });
    }),
  );
  context.out.push({ kind: "loop", label, body: [{ kind: "block", label: itemLabel, body: first }, ...jump, ...rest] });
  if (!mayBeEmpty) failUnless(compare(join.at.base, "!==", positionOf(state.at)), context);
  context.out.push(...join.finish());
  return join.result();
}

/** Whether the list may be one of many with the same length, as the rows of a table are. Those that nest seldom are. */
function isRow({ body }: PlannedNode<"list">, facts: PlannedFacts): boolean {
  return facts.shape(body) === "one" && !(facts.traits(body) & (NESTS | RECOVERS));
}

export function matchGrow(node: PlannedNode<"grow">, state: MatchState, context: Context): Outcome {
  const { emitter, local } = context.frame;
  // Later rounds may hand the match so far to a condition, whoever else wants it.
  const isValueless = context.want === "nothing" && !readsNames(node.body);
  const checkpoints = checkpointsOf(node, state, context, isValueless);
  const own = withWant(checkpoints ? "nothing" : "value", context);
  const at = withLeadingSkipHoisted(node.first, state.at, context);
  const first = match(node.first, { ...state, at }, own);
  const value = local(context.hint ?? "left");
  const end = cursor(local("p"));
  const type = typeText(emitter.typer.item(node), context);
  if (!checkpoints) context.out.push(variable(value, soleItem(first.parts), type));
  context.out.push(variable(end.base, positionOf(first.at)));

  const label = local("grow");
  const body = blockOf({ ...own, failure: exitBy(leave(label)), hint: undefined }, (inner) => {
    const parts = checkpoints ? [] : [one(constant("seed", value, inner, { type }))];
    const shared = new Map(context.shared).set(node.id, { at: end, names: state.names, parts });
    tryThen(node.body, { ...state, at }, { ...inner, shared }, (outcome, last) => {
      last.out.push(...when(compare(positionOf(outcome.at), "<=", end.base), [leave(label)]));
      if (!checkpoints) last.out.push(assign(value, soleItem(outcome.parts)));
      last.out.push(assign(end.base, positionOf(outcome.at)), ...(checkpoints?.pass(end.base) ?? []));
      last.out.push({ kind: "continue", label });
    });
  });
  context.out.push({ kind: "loop", label, body });
  return { at: end, names: state.names, parts: context.want === "nothing" ? [] : [one(value)] };
}
