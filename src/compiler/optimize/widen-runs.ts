import type { PlannedFacts } from "../analysis/facts.js";
import { bitsOfSet, NO_CHARS, setOfCode } from "../model/char-bits.js";
import { classOfSet } from "../model/char-class.js";
import type { PlannedExpression, PlannedNode } from "../model/expression.js";
import { mapRules, type PlannedGrammar } from "../model/grammar.js";
import { isBookkeeping, isTransparent, yieldsNothing } from "../model/kinds.js";
import { alternativesOf, choiceOf, elementsOf, mapChildren, sequenceOf } from "../model/walk.js";

/** Where only the text counts, a loop that takes one character a round may take a whole run of them at once. */
export function widenRuns(facts: PlannedFacts): PlannedGrammar {
  function visit(node: PlannedExpression, onlyText: boolean): PlannedExpression {
    const inner = ignoresItems(node) || (onlyText && !readsItems(node));
    const result = mapChildren(node, (child) => visit(child, inner));
    return onlyText && result.kind === "repeat" && result.min <= 1 && result.max === Infinity && !result.count
      ? widened(result)
      : result;
  }

  function widened(loop: PlannedNode<"repeat">): PlannedExpression {
    let earlier = NO_CHARS;
    let unrolled: PlannedNode<"chars"> | undefined;
    const alternatives = alternativesOf(loop.body).flatMap((alternative) => {
      const run = runIn(alternative);
      // The run must not take a character at which an earlier alternative could match.
      const isFree = run && (bitsOfSet(run.class.set) & earlier) === NO_CHARS;
      earlier |= facts.guard(alternative)?.chars ?? ~NO_CHARS;
      if (isFree) unrolled ??= run;
      return !isFree ? [alternative] : alternative.kind === "chars" ? [run] : [run, alternative];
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

  return mapRules(facts.grammar, ({ body, origin }) => visit(body, origin === "skip"));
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

/** The run that stands for many rounds of `[class]`, or of `!"end" [class]` where "end" cannot begin. */
function runIn(node: PlannedExpression): PlannedNode<"chars"> | undefined {
  const [first, second, ...rest] = elementsOf(node);
  const isOne = (each: PlannedExpression | undefined): each is PlannedNode<"chars"> =>
    each?.kind === "chars" && each.min === 1 && each.max === 1;
  if (first?.kind === "chars" && first.min === 1 && first.max === Infinity && !second) return first;
  if (isOne(first) && !second) return { ...first, max: Infinity };
  const end = first?.kind === "lookahead" && first.negative ? first.body : undefined;
  if (
    end?.kind !== "literal" ||
    end.caseless ||
    end.text === "" ||
    !isOne(second) ||
    rest.length > 0 ||
    /\\p/i.test(second.class.source)
  )
    return undefined;
  const set = second.class.set.without(setOfCode(end.text.codePointAt(0) ?? 0));
  return set.isEmpty ? undefined : { ...second, class: classOfSet(set), max: Infinity };
}
