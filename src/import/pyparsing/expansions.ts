// What pyparsing's helper functions expand to, where that is more than the sum of its elements.

import { actionOf, grouped, inSequence, node, NOTHING, type Expression } from "./expression.js";
import type { Element } from "./graph.js";
import type { Site } from "./site.js";
import { covers, NO_SKIP } from "./skips.js";

type Report = (message: string) => void;

interface CountedArray {
  readonly whole: Element;
  readonly counter: Element;
  readonly item: number;
  /** The Forward that the counter's action fills. */
  readonly array: Element | undefined;
}

/** `site` is that after the count. */
export function countedArray(parts: CountedArray, count: Expression, site: Site, todo: Report): Expression {
  const { elements, skips } = site.lowering;
  const item = elements.at(parts.item);
  if (elements.hasNames(parts.counter) || elements.hasNames(item)) todo("the names inside counted_array are lost");
  const inside = elements.hasNames(item) ? site.with({ use: "text" }) : site;
  const before = site.after(skips.before({ white: item.white, ignores: parts.array?.ignores ?? [] })).flush(true);
  const items = node({ op: "repeat", min: 0, max: Infinity, times: "count" }, inside.lower(item));
  const bound = inSequence(
    node({ op: "bind", name: "count" }, count),
    before,
    node({ op: "bind", name: "items" }, items),
  );
  const isRecursive = elements.within(item).includes(parts.whole);
  return node({ op: "ungroup" }, actionOf(bound, isRecursive ? "(toItems(items))" : "items"));
}

/** `parts` are what stands between the two elements that note the position. */
export function originalText(parts: readonly Element[], site: Site): Expression {
  const { elements, skips } = site.lowering;
  const from = (first: Site): Expression[] =>
    parts.map((each, index) => (index === 0 ? first : first.later).lower(each));
  // `@text` begins after all that is skipped before its first token, and pyparsing's text after its own skip.
  const skip = site.pending.at(-1) ?? NO_SKIP;
  const inner = parts.flatMap((each) => elements.within(each)).flatMap((each) => skips.before(each));
  if (site.isInToken || !inner.every((each) => covers(skip, each)))
    return site.beginning((own) => node({ op: "token", skip: own }, inSequence(...from(site.inToken))));
  return site.beginning(() => node({ op: "text" }, inSequence(site.flushed.flush(), ...from(site.flushed))));
}

/** `infix_notation` looks ahead for an operator before it matches a level. That matters only if it hides a commit. */
export function operatorLevel(lookahead: Element, group: Element, site: Site): Expression {
  const { elements, skips } = site.lowering;
  const hidesCommit = elements.childrenOf(lookahead).some((each) => elements.mayCommit(each));
  const guard = hidesCommit ? site.lower(lookahead, false) : NOTHING;
  const at = hidesCommit ? site.later : site;
  const [optional, ...operands] = elements.childrenOf(group).flatMap((each) => elements.childrenOf(each));
  const [prefix] = optional?.kind === "Opt" ? elements.childrenOf(optional) : [];
  if (!prefix) return inSequence(guard, at.lower(group));
  // A prefix operator is written as optional, though the lookahead has seen it.
  const operator = at.after(skips.before(group)).lower(prefix, false);
  return inSequence(guard, grouped(inSequence(operator, ...operands.map((each) => site.later.lower(each)))));
}

export function ungrouped(element: Element, site: Site, todo: Report): Expression {
  const { elements } = site.lowering;
  const [child = element] = elements.childrenOf(element);
  const isPlainGroup = child.kind === "Group" && child.actions.length === 0 && !child.isPlain;
  const [inside] = isPlainGroup ? elements.childrenOf(child) : [];
  if (inside) return site.lower(inside, false);
  const body = site.with({ use: "text" }).lower(child, false);
  if (elements.textsBefore(element, 0) === "one") return body;
  const groups = elements.within(element, ({ kind }) => kind === "Group").filter(({ kind }) => kind === "Group");
  if (groups.flatMap((each) => elements.childrenOf(each)).some((each) => elements.hasNames(each)))
    todo("the names inside this ungroup are lost");
  return node({ op: "ungroup" }, actionOf(grouped(body), "ungroupFirst"));
}
