import { NEVER, ZERO } from "../../analysis/counts.js";
import type { SourceExpression, SourceNode } from "../../model/expression.js";
import { descendants, findAll } from "../../model/walk.js";
import { plan, writerOfItem } from "./expressions.js";
import { isPreferred } from "./layout.js";
import { doubt, guardAgainst, knownNames, type Site } from "./site.js";
import { ALWAYS, FAIL, inOrder, negation, type Branch, type Condition, type Step } from "./steps.js";
import { anyPair, lookAlike, overlaps, type ValueKind } from "./value-kinds.js";

type Choice = SourceNode<"choice" | "longest">;

/** With more kinds than this, an alternative is tried without a look at the value first. */
const MOST_TESTS = 8;

/** `wrap` goes around each alternative. */
export function planChoice(node: Choice, site: Site, wrap: (step: Step) => Step = (step) => step): Step {
  const { facts, layout } = site.planner;
  const canDo = (each: SourceExpression): boolean =>
    site.supply === "none"
      ? !!(facts.count(each) & ZERO)
      : facts.count(each) > (site.supply === "value" ? ZERO : NEVER);
  const isNamed = knownNames(node, site).length > 0;
  const isByLength = site.supply === "characters" || (!isNamed && (site.supply === "any" || site.supply === "none"));
  const ordered = isByLength
    ? layout.shortestFirst(node).flatMap((index) => node.alternatives[index] ?? [])
    : node.alternatives.toSorted((a, b) => Number(isPreferred(b)) - Number(isPreferred(a)));
  // The shortest text may be one that yields an item, so lengths do not show which way of yielding none comes to an end.
  const mayNotEnd = (each: SourceExpression): boolean => site.supply === "none" && isRecursive(each, site);
  const alternatives = ordered.filter(canDo).sort((a, b) => Number(mayNotEnd(a)) - Number(mayNotEnd(b)));
  const [shortest] = alternatives;
  if (!shortest) return FAIL;
  if (mayNotEnd(shortest)) doubt(shortest, "can call itself before it yields anything", site);
  if (site.supply === "value")
    return choiceByValue(
      alternatives.map((each) => candidateFor(each, node, site)),
      site,
    );
  if (site.supply === "items" || site.supply === "characters") return choiceByItems(alternatives, node, site, wrap);
  return isNamed
    ? choiceByNames(alternatives, node, site)
    : inOrder(guardOf(shortest, node, site, false), plan(shortest, site));
}

/** Whether `node` can lead back to the rule that it is in. */
function isRecursive(node: SourceExpression, { planner, writer }: Site): boolean {
  return findAll(node, "call").some(({ rule }) => planner.facts.calls.inOneCycle(rule, writer.rule));
}

/** The test that keeps the other alternatives from taking the text of this one. */
function guardOf(alternative: SourceExpression, node: Choice, site: Site, mayRetry = true): Step | undefined {
  const { facts, conflicts } = site.planner;
  const { alternatives } = node;
  const others =
    node.kind === "longest"
      ? alternatives.filter((each) => each !== alternative)
      : alternatives.slice(0, alternatives.indexOf(alternative));
  const conflict = conflicts.ofAlternative(
    alternative,
    others.filter((each) => !facts.beginsInCycle(each, site.writer.rule)),
  );
  const judged = conflict && (node.kind === "longest" || !mayRetry ? { isSettled: false } : conflict);
  return guardAgainst(judged, alternative, "could be read as another alternative", site);
}

interface Values {
  readonly node: SourceExpression;
  readonly kinds: readonly ValueKind[];
  /** Set if it takes other values too, in parentheses. */
  readonly direct?: readonly ValueKind[] | undefined;
}

/** One way to write a value. */
export interface Candidate extends Values {
  readonly body: Step;
  /** What must hold beside the kind of the value. */
  readonly condition?: Condition;
}

function candidateFor(alternative: SourceExpression, node: Choice, site: Site): Candidate {
  const { kinds } = site.planner;
  const inside = descendants(alternative);
  const isLarge =
    inside.length > 12 || inside.some(({ kind }) => ["bind", "group", "dict", "infix", "combine"].includes(kind));
  const body: Step =
    isLarge && !alternative.hints ? { kind: "call", writer: writerOfItem(alternative, site) } : plan(alternative, site);
  return {
    node: alternative,
    kinds: kinds.of(alternative),
    direct: kinds.withoutParentheses(alternative),
    body: inOrder(guardOf(alternative, node, site), body),
  };
}

function glanceAt(of: "value" | "item", kinds: readonly ValueKind[]): Condition | undefined {
  return kinds.length > MOST_TESTS || kinds.some(({ kind }) => kind === "unknown")
    ? undefined
    : { kind: "is", of, kinds };
}

export function choiceByValue(candidates: readonly Candidate[], site: Site): Step {
  // Parentheses are the last resort, so what has them waits behind the alternatives that it does not compete with.
  const ordered: Candidate[] = [];
  for (const each of candidates) {
    const waits = ({ direct }: Candidate): boolean => !!direct && !anyPair(direct, each.direct ?? each.kinds, overlaps);
    const isOnlyParentheses = each.direct?.length === 0;
    ordered.splice(isOnlyParentheses ? ordered.length : ordered.findLastIndex((other) => !waits(other)) + 1, 0, each);
  }
  const branches = ordered.map((candidate, index): Branch => {
    const later = ordered.slice(index + 1);
    const rivals = later.flatMap(({ kinds }) => kinds);
    noteRivals(candidate, later, site);
    const glance = later.length > 0 ? glanceAt("value", candidate.kinds) : undefined;
    const conditions = [glance ?? [], candidate.condition ?? []].flat();
    return {
      condition: { kind: "all", conditions },
      body: candidate.body,
      isFinal: !!glance && !anyPair(candidate.kinds, rivals, lookAlike),
    };
  });
  return { kind: "choice", branches };
}

/** Lets a record test for the names that show a value to be meant for a later alternative. */
function noteRivals({ node, kinds, direct }: Values, later: readonly Values[], site: Site): void {
  const { rivalNames } = site.planner;
  const rivals = later.flatMap((each) => each.direct ?? each.kinds);
  for (const record of direct ?? kinds) {
    if (record.kind !== "record") continue;
    for (const rival of rivals) {
      if (rival.kind !== "record" || rival === record || !lookAlike(record, rival)) continue;
      const names = rivalNames.get(record) ?? new Set<string>();
      rivalNames.set(record, names);
      if (
        ![...record.needs, ...record.fixed.map(([name]) => name)].every(
          (name) => rival.names.has(name) || rival.tagField === name,
        )
      )
        continue;
      const extra = [rival.tagField ?? [], ...rival.needs, ...rival.names.keys()]
        .flat()
        .filter((name) => !record.names.has(name) && name !== record.tagField);
      for (const name of overlaps(record, rival) ? extra : extra.slice(0, 1)) names.add(name);
      if (isRecursive(node, site) && overlaps(record, rival) && extra.length === 0)
        doubt(node, "and a later alternative have the same values, at any depth", site);
    }
  }
}

function choiceByItems(
  alternatives: readonly SourceExpression[],
  node: Choice,
  site: Site,
  wrap: (step: Step) => Step,
): Step {
  const { facts, kinds } = site.planner;
  // One that yields nothing would always do, so it comes last.
  const rank = (each: SourceExpression): number =>
    facts.shape(each) === "none" ? 2 : facts.count(each) & ZERO ? 1 : 0;
  const ordered = alternatives.toSorted((a, b) => rank(a) - rank(b));
  const usedUp: Step = { kind: "require", condition: negation({ kind: "left" }) };
  const branches = ordered.map((each, index): Branch => {
    const isLast = index === ordered.length - 1;
    const glance =
      site.supply === "items" && rank(each) === 0 && !isLast ? glanceAt("item", kinds.of(each)) : undefined;
    if (site.supply === "items")
      noteRivals(
        { node: each, kinds: kinds.of(each) },
        ordered.slice(index + 1).map((other) => ({ node: other, kinds: kinds.of(other) })),
        site,
      );
    const body = inOrder(guardOf(each, node, site), plan(each, site), site.isLast && !isLast ? usedUp : undefined);
    return { condition: glance ?? ALWAYS, body: wrap(body), isFinal: false };
  });
  if (ordered.filter((each) => rank(each) === 1).length > 1 && !site.isLast)
    doubt(node, "has several ways to yield nothing", site);
  return { kind: "choice", branches };
}

/** Whether the value has something for `name`. */
export function hasValue(name: string, { names }: Site): Condition {
  return { kind: names.get(name) ? "left" : "present", name };
}

function choiceByNames(alternatives: readonly SourceExpression[], node: Choice, site: Site): Step {
  const all = knownNames(node, site);
  const isFinished = (name: string): boolean => !site.later.has(name);
  const isNameless = (each: SourceExpression): boolean => knownNames(each, site).length === 0;
  const ordered = all.every(isFinished)
    ? alternatives
    : alternatives.toSorted((a, b) => Number(isNameless(a)) - Number(isNameless(b)));
  const branches = ordered.map((each, index): Branch => {
    const own = knownNames(each, site);
    const lists = own.filter((name) => site.names.get(name));
    const conditions = [
      ...site.planner.kinds
        .neededBy(each)
        .filter((name) => site.names.has(name))
        .map((name) => hasValue(name, site)),
      ...all.filter((name) => !own.includes(name) && isFinished(name)).map((name) => negation(hasValue(name, site))),
    ];
    const mayStall = lists.length === own.length && !lists.every(isFinished) && index < ordered.length - 1;
    if (mayStall) conditions.push({ kind: "any", conditions: lists.map((name) => hasValue(name, site)) });
    const usedUp = lists
      .filter(isFinished)
      .map((name): Step => ({ kind: "require", condition: negation(hasValue(name, site)) }));
    const body = inOrder(guardOf(each, node, site), plan(each, site), ...(index < ordered.length - 1 ? usedUp : []));
    return { condition: { kind: "all", conditions }, body, isFinal: false };
  });
  return { kind: "choice", branches };
}
