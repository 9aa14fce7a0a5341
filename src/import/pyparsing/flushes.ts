// pyparsing keeps the white space that it skipped before an element that matches nothing, such as an Opt. That can be
// seen only if the next terminal would not skip it anyway, so FOLLOW sets of skips tell where it need not be written.

import { isToken, NOTHING, rulesOf, type Expression, type Grammar, type Rule } from "./expression.js";
import { isChoice, requiredParts, solve, type Fact } from "./facts.js";
import { covers, NO_SKIP, type Skip } from "./skips.js";

/** What may be skipped next. */
export interface Next {
  /** The skips of terminals. */
  readonly certain: ReadonlySet<Skip>;
  /** Those of flushes, which may yet be removed. */
  readonly optional: ReadonlySet<Skip>;
  /** It may match without reaching a terminal. */
  readonly passes: boolean;
}

const NOTHING_NEXT: Next = { certain: new Set(), optional: new Set(), passes: false };

function only(skip: Skip): Next {
  return { ...NOTHING_NEXT, certain: new Set([skip]) };
}

function union(all: readonly Next[], passes = false): Next {
  const certain = new Set(all.flatMap((each) => [...each.certain]));
  return { certain, optional: new Set(all.flatMap((each) => [...each.optional])), passes };
}

function sizeOf({ certain, optional, passes }: Next): number {
  return certain.size + optional.size + Number(passes);
}

/** With `keepsFlushes`, each flush counts as a terminal. */
export function firstSkips(keepsFlushes: boolean): Fact<Next> {
  return solve(
    NOTHING_NEXT,
    (each, fact) => {
      if (each.op === "flush" && each.isOptional && !keepsFlushes)
        return { ...NOTHING_NEXT, optional: new Set([each.skip]), passes: true };
      if ("skip" in each && each.skip) return only(each.skip);
      if (isChoice(each))
        return union(
          each.parts.map(fact),
          each.parts.some((part) => fact(part).passes),
        );
      const end = each.op === "anyOrder" ? -1 : each.parts.findIndex((part) => !fact(part).passes);
      const passes = requiredParts(each).every((part) => fact(part).passes);
      return union(each.parts.slice(0, end < 0 ? undefined : end + 1).map(fact), passes);
    },
    sizeOf,
  );
}

function removeFlushes(grammar: Grammar, first: Fact<Next>): void {
  const follows = new Map<Rule, Next>([[grammar.start, only(grammar.endSkip)]]);
  const queue = new Set([grammar.start]);

  const visit = (expression: Expression, follow: Next): Expression => {
    const { op, parts } = expression;
    if (op === "flush") {
      const { skip, isOptional } = expression;
      const isDoneLater =
        [...follow.certain].every((each) => covers(each, skip)) &&
        [...follow.optional].every((each) => covers(each, skip) || covers(skip, each));
      return isOptional && isDoneLater ? NOTHING : expression;
    }
    if (op === "call") {
      const before = follows.get(expression.rule);
      const after = union([before ?? NOTHING_NEXT, follow]);
      if (!before || sizeOf(after) > sizeOf(before)) queue.add(expression.rule);
      follows.set(expression.rule, after);
    }
    if (isToken(expression)) return expression;
    if (op === "sequence") {
      let next = follow;
      const visited = parts.toReversed().map((part) => {
        const result = visit(part, next);
        next = first(part).passes ? union([first(part), next]) : first(part);
        return result;
      });
      return { ...expression, parts: visited.reverse() };
    }
    let inner = follow;
    if (op === "and" || op === "not" || op === "skipTo") inner = NOTHING_NEXT;
    // These look at where the match ends.
    if (op === "text" || op === "longest") inner = only(NO_SKIP);
    if (op === "repeat" || op === "anyOrder") inner = union([follow, ...parts.map(first)]);
    return { ...expression, parts: parts.map((part) => visit(part, inner)) };
  };

  for (const rule of queue) {
    queue.delete(rule);
    visit(rule.body, follows.get(rule) ?? NOTHING_NEXT);
  }
  const rules = rulesOf(grammar).filter((rule) => follows.has(rule));
  const bodies = rules.map((rule) => visit(rule.body, follows.get(rule) ?? NOTHING_NEXT));
  rules.forEach((rule, index) => (rule.body = bodies[index] ?? rule.body));
}

export function removeNeedlessFlushes(grammar: Grammar): void {
  removeFlushes(grammar, firstSkips(false));
  // One that has to stay makes those directly before it needless.
  removeFlushes(grammar, firstSkips(true));
}
