import { slotOf } from "../../analysis/any-order.js";
import { NEVER, ZERO } from "../../analysis/counts.js";
import type { RuleId, SourceExpression, SourceNode } from "../../model/expression.js";
import { isTerminal } from "../../model/kinds.js";
import { choiceOf, unwrap } from "../../model/walk.js";
import { textOf } from "../../text/source.js";
import { planChoice } from "./choices.js";
import { isToken } from "./continuations.js";
import { flatElements } from "./layout.js";
import { planLoop, planOptional } from "./loops.js";
import { planBinding, planShaping } from "./scopes.js";
import { doubt, guardAgainst, knownNames, leaveToSearch, siteIn, type Site } from "./site.js";
import {
  either,
  FAIL,
  firstOf,
  inOrder,
  marks,
  negation,
  NOTHING,
  type Step,
  type Supply,
  type Writer,
} from "./steps.js";
import { hasFixedLength, planCustom, planToken } from "./tokens.js";
import { UNDEFINED_VALUE } from "./value-kinds.js";

/** How to write `node`, with the layout around it. */
export function plan(node: SourceExpression, site: Site): Step {
  const { before, after } = site.planner.layout.marksAround(node);
  return inOrder(marks(...before), planBare(node, site), marks(...after));
}

/** How to write the value of `node`, which is its item, perhaps undefined, or an array of its items. */
export function planValue(node: SourceExpression, outer: Site): Step {
  const site = siteIn(outer, "value");
  const shape = site.planner.facts.shape(node);
  if (shape === "one") return plan(node, site);
  if (shape !== "optional") return { kind: "array", body: planItems(node, site) };
  const isPresent = negation({ kind: "is", of: "value", kinds: [UNDEFINED_VALUE] });
  return either(isPresent, plan(node, site), plan(node, siteIn(site, "none")));
}

/** How `node` uses up an array. */
export function planItems(node: SourceExpression, site: Site): Step {
  doubtSharing(node, undefined, site);
  return plan(node, siteIn(site, "items"));
}

export function doubtSharing(node: SourceExpression, list: string | undefined, site: Site): void {
  const part = site.planner.sharing.greedyPart(node, list);
  if (part) doubt(part, "and another part could yield the same items", site);
}

/** The function that writes the one item of `node`. */
export function writerOfItem(node: SourceExpression, site: Site, field?: string): Writer {
  if (node.kind === "call") return writerOfRule(node.rule, "value", site);
  const head = { supply: "value", rule: site.writer.rule, part: node, field } as const;
  return site.planner.writer(node, "item", head, site.writer, (inner) => planBare(node, inner));
}

export function writerOfRule(
  id: RuleId,
  supply: Supply,
  { planner, writer }: Pick<Site, "planner"> & Partial<Site>,
): Writer {
  const rule = planner.facts.rule(id);
  const planBody = (site: Site): Step => {
    if (planner.facts.leftCycle(id) && planner.conflicts.ofLeftRecursion(id))
      doubt(
        { ...rule.body, span: rule.nameSpan },
        "is left-recursive, and could grow otherwise than it was written",
        site,
      );
    return plan(supply === "items" ? planner.bodyForItems(id) : rule.body, site);
  };
  return planner.writer(rule, supply, { supply, rule: id }, writer, (site) => {
    const custom = rule.print && planCustom(rule, site);
    if (!rule.print || !custom) return planBody(site);
    // The function of a token speaks for all its values, unless it says that it leaves some to the grammar.
    const isTotal = rule.isToken && supply === "value" && !/\bundefined\b/.test(textOf(rule.print));
    const own = planner.writer(
      rule,
      `${supply} by its body`,
      { supply, rule: id, part: rule.body, field: "plain" },
      isTotal ? undefined : site.writer,
      planBody,
    );
    return firstOf(custom, { kind: "call", writer: own });
  });
}

function planBare(node: SourceExpression, outer: Site): Step {
  const { facts } = outer.planner;
  if (facts.count(node) === NEVER) return FAIL;
  const shape = facts.shape(node);
  if (shape === "none" && outer.supply === "value") return FAIL;
  const site = shape === "none" ? { ...outer, supply: "any" as const } : outer;
  if (site.supply === "items" && shape === "one") return { kind: "item", writer: writerOfItem(node, site) };
  if (isToken(node) || isTerminal(node)) return planToken(node, site);
  switch (node.kind) {
    case "lexeme":
      if (node.body.kind === "anchor" && site.planner.conflicts.mayBeFollowed(node))
        doubt(node, "may have text after it", site);
      return NOTHING;
    case "anchor":
      doubt(node, "depends on the layout", site);
      return NOTHING;
    case "aligned":
      doubt(node, "depends on the layout", site);
      return marks("item");
    case "condition":
      doubt(node, "is a condition", site);
      return NOTHING;
    case "lookahead":
      return planLookahead(node, site);
    case "call":
      return planCall(node, site);
    case "sequence":
    case "commit":
      return planSequence(node, site);
    case "anyOrder":
      return planAnyOrder(node, site);
    case "choice":
    case "longest":
      return planChoice(node, site);
    case "optional":
      return planOptional(node, site);
    case "repeat":
    case "list":
    case "indented":
      return planLoop(node, site);
    case "recover":
      return site.supply === "none"
        ? leaveToSearch(node, "yields nothing only after an error", site)
        : plan(node.body, site);
    case "drop":
      return plan(node.body, site);
    case "bind":
      return planBinding(node, site);
    case "scope":
    case "group":
    case "dict":
    case "located":
    case "ungroup":
    case "text":
    case "combine":
    case "infix":
      return planShaping(node, site);
    case "error":
    case "skipTo":
      return FAIL;
  }
}

function planLookahead(node: SourceNode<"lookahead">, site: Site): Step {
  const { conflicts, readers } = site.planner;
  if (node.negative)
    return guardAgainst(conflicts.ofLookahead(node), node, "could forbid the text after it", site) ?? NOTHING;
  doubt(node, "asks something of the text after it", site);
  const required = conflicts.requiredBy(node);
  if (!required) return NOTHING;
  return {
    kind: "put",
    token: { test: "requires", reader: readers.of(required, site.writer.rule), span: node.body.span },
  };
}

function planCall(node: SourceNode<"call">, site: Site): Step {
  const { planner, supply } = site;
  const { facts } = planner;
  const guard = planner.recursion.get(node);
  const isEndless =
    supply === "items"
      ? guard?.after === 0 &&
        planner.bodyForItems(node.rule) === facts.rule(node.rule).body &&
        facts.calls.inOneCycle(site.writer.rule, node.rule)
      : supply === "characters" && facts.calls.recursive.has(node.rule) && !isToken(unwrap(facts.rule(node.rule).body));
  if (isEndless) return leaveToSearch(node, "can call itself before it yields anything", site);
  const writer = writerOfRule(node.rule, supply, site);
  return { kind: "call", writer, parentheses: supply === "value" ? planner.numberOfParentheses(node) : undefined };
}

function planSequence(node: SourceNode<"sequence" | "commit">, site: Site): Step {
  const [first, second] = node.kind === "sequence" ? node.elements : [];
  if (first?.kind === "lexeme" && second?.kind === "skipTo") return planToken(second, site, first.skip);
  const clauses = site.planner.layout.clausesOf(flatElements(node));
  const steps = planElements(node.kind === "commit" ? [node.body] : node.elements, site, (each) =>
    clauses.includes(each),
  );
  return clauses.length > 0 && node.kind === "sequence" ? inOrder(marks("clauses"), steps, marks("close")) : steps;
}

function planElements(
  elements: readonly SourceExpression[],
  site: Site,
  isClause?: (element: SourceExpression) => boolean,
): Step {
  const { facts, fewestItems } = site.planner;
  const steps = elements.map((element, index) => {
    const rest = elements.slice(index + 1);
    const takers = rest.filter((each) => facts.shape(each) !== "none");
    if (site.supply === "characters" && takers.length > 0 && !hasFixedLength(element, facts))
      doubt(element, "and what follows it could yield the same characters", site);
    const own = {
      ...site,
      supply: site.supply === "value" && facts.shape(element) === "none" ? ("any" as const) : site.supply,
      later: new Set([...site.later, ...rest.flatMap((each) => knownNames(each, site))]),
      reserved: site.supply === "items" ? takers.reduce((sum, each) => sum + fewestItems(each), site.reserved) : 0,
      isLast: site.isLast && takers.length === 0,
    };
    return inOrder(isClause?.(element) ? marks("clause") : undefined, plan(element, own));
  });
  return inOrder(...steps);
}

/** Names are written in the grammar's order. Items keep the order of the input, so they may need another. */
function planAnyOrder(node: SourceNode<"anyOrder">, site: Site): Step {
  const { facts, conflicts } = site.planner;
  if (conflicts.ofAnyOrder(node)) doubt(node, "could take one text for another of its elements", site);
  const yielding = node.elements.filter((element) => facts.shape(element) !== "none");
  if (yielding.length < 2 || (site.supply !== "items" && site.supply !== "characters"))
    return planElements(node.elements, site);
  doubt(node, "yields its items in any order", site);
  const body = choiceOf(
    yielding.map((each) => slotOf(each).body),
    node.span,
  );
  const others = node.elements.filter((element) => !yielding.includes(element));
  // A loop around it relies on each round taking what the grammar says that it yields.
  const min = facts.count(node) & ZERO ? 0 : 1;
  return planElements([{ kind: "repeat", span: node.span, body, min, max: Infinity }, ...others], site);
}
