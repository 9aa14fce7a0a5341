import type { PlannedFacts } from "../analysis/facts.js";
import {
  ANYTHING,
  ASCII,
  bitsOfSet,
  codesOf,
  isWithin,
  NO_CHARS,
  setOfCode,
  type CharBits,
} from "../model/char-bits.js";
import { classOfSet } from "../model/char-class.js";
import type { PlannedExpression, PlannedNode, RuleId } from "../model/expression.js";
import { mapRules, type PlannedGrammar } from "../model/grammar.js";
import { isBookkeeping, isTransparent, yieldsNothing } from "../model/kinds.js";
import { alternativesOf, children, choiceOf, elementsOf, mapChildren, sequenceOf } from "../model/walk.js";

/** Where only the text counts, a loop that takes one character a round may take a whole run of them at once. */
export function widenRuns(facts: PlannedFacts): PlannedGrammar {
  function visit(node: PlannedExpression, onlyText: boolean): PlannedExpression {
    const result = mapChildren(node, (child) => visit(child, onlyTextIn(node, onlyText)));
    return onlyText && result.kind === "repeat" && result.min <= 1 && result.max === Infinity && !result.count
      ? widened(result)
      : result;
  }

  function widened(loop: PlannedNode<"repeat">): PlannedExpression {
    let earlier = NO_CHARS;
    let unrolled: PlannedNode<"chars"> | undefined;
    const alternatives = alternativesOf(loop.body).flatMap((alternative) => {
      // The run must not take a character at which an earlier alternative could match.
      const run = runIn(alternative, earlier, facts);
      earlier |= facts.guard(alternative)?.chars ?? ANYTHING;
      unrolled ??= run;
      if (!run) return [alternative];
      return alternative.kind === "chars" && alternative.class === run.class ? [run] : [run, alternative];
    });
    const rest = alternatives.filter((each) => each !== unrolled);
    if (!unrolled || (loop.min > 0 && rest.length > 0) || rest.some((each) => facts.nullable(each))) {
      return { ...loop, body: choiceOf(alternatives, loop.span) };
    }
    // `(run | other)*` is `run? (other run?)*`, which needs no dispatch on a character before each run.
    const { span } = loop;
    const run = { ...unrolled, min: loop.min };
    return rest.length === 0
      ? run
      : sequenceOf([run, { ...loop, body: sequenceOf([choiceOf(rest, span), run], span) }], span);
  }

  const yielding = rulesWhoseItemsCount(facts);
  return mapRules(facts.grammar, ({ id, body }) => visit(body, !yielding.has(id)));
}

/** Whether only the text of the children of `node` counts, given whether only its own does. */
function onlyTextIn(node: PlannedExpression, onlyText: boolean): boolean {
  return ignoresItems(node) || (onlyText && !readsItems(node));
}

function rulesWhoseItemsCount(facts: PlannedFacts): Set<RuleId> {
  const { entries, rules } = facts.grammar;
  const found = new Set([...entries, ...[...facts.calls.recursive].filter((id) => facts.leftCycle(id))]);
  const search = (node: PlannedExpression, onlyText: boolean): void => {
    if (node.kind === "call" && !onlyText) found.add(node.rule);
    // The type of a called rule is declared with its items as they are written.
    const inner = onlyTextIn(node, onlyText) && node.kind !== "combine";
    for (const child of children(node)) search(child, inner);
  };
  for (const { body } of rules.values()) search(body, true);
  for (const id of found) search(facts.rule(id).body, false);
  return found;
}

/** Whether it makes no difference to `node` how the text of its body is split into items. */
function ignoresItems(node: PlannedExpression): boolean {
  return yieldsNothing(node) || node.kind === "text" || node.kind === "combine";
}

/** Whether `node` may use the items of a child even if its own are not wanted. */
function readsItems(node: PlannedExpression): boolean {
  return isTransparent(node)
    ? !isBookkeeping(node)
    : node.kind === "infix" || node.kind === "share" || node.kind === "grow";
}

/** The run that stands for many rounds of `[class]` or `!end [class]`, where neither `end` nor any of `taken` can begin. */
function runIn(node: PlannedExpression, taken: CharBits, facts: PlannedFacts): PlannedNode<"chars"> | undefined {
  const elements = elementsOf(node);
  const last = elements.at(-1);
  if (last?.kind !== "chars" || last.min !== 1 || (last.max !== 1 && last.max !== Infinity)) return undefined;
  let stops = taken;
  for (const test of elements.slice(0, -1)) {
    const guard = test.kind === "lookahead" && test.negative ? facts.guard(test.body) : undefined;
    if (!guard || guard.skip !== undefined) return undefined;
    stops |= guard.chars;
  }
  stops &= bitsOfSet(last.class.set);
  if (stops === NO_CHARS) return elements.length === 1 || last.max === 1 ? { ...last, max: Infinity } : undefined;
  // A round that takes a whole run passes over such characters, and a Unicode property stays as it is written.
  if (last.max > 1 || !isWithin(stops, ASCII) || /\\p/i.test(last.class.source)) return undefined;
  const set = codesOf(stops).reduce((rest, code) => rest.without(setOfCode(code)), last.class.set);
  return set.isEmpty ? undefined : { ...last, class: classOfSet(set), max: Infinity };
}
