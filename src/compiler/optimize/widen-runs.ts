import type { Facts } from "../analysis/facts.js";
import { bitsOfSet, NO_CHARS, setOfCode } from "../model/char-bits.js";
import { classOfSet } from "../model/char-class.js";
import type { Expression, Node } from "../model/expression.js";
import { mapRules, type Grammar } from "../model/grammar.js";
import { alternativesOf, choiceOf, elementsOf, mapChildren, sequenceOf } from "../model/walk.js";

/** Where only the text counts, a loop that takes one character a round may take a whole run of them at once. */
export function widenRuns(facts: Facts): Grammar {
  function visit(node: Expression, onlyText: boolean): Expression {
    const inner =
      ["text", "combine", "drop", "lookahead"].includes(node.kind) || (onlyText && !BUILDS_VALUES.includes(node.kind));
    const result = mapChildren(node, (child) => visit(child, inner));
    return onlyText && result.kind === "repeat" && result.min <= 1 && result.max === Infinity && !result.count
      ? widened(result)
      : result;
  }

  function widened(loop: Node<"repeat">): Expression {
    let earlier = NO_CHARS;
    let unrolled: Node<"chars"> | undefined;
    const alternatives = alternativesOf(loop.body).flatMap((alternative) => {
      const run = runIn(alternative);
      // The run must not take a character at which an earlier alternative would have had its turn.
      const isFree = run && (bitsOfSet(run.class.set) & earlier) === NO_CHARS;
      earlier |= facts.guard(alternative)?.chars ?? ~NO_CHARS;
      if (isFree) unrolled ??= run;
      return !isFree ? [alternative] : alternative.kind === "chars" ? [run] : [run, alternative];
    });
    const rest = alternatives.filter((each) => each !== unrolled);
    if (!unrolled || (loop.min > 0 && rest.length > 0) || rest.some((each) => facts.nullable(each))) {
      return { ...loop, body: choiceOf(alternatives, loop.span) };
    }
    // `(run | other)*` is `run? (other run?)*`, which needs no look at a character before each run.
    const { span } = loop;
    const run = { ...unrolled, min: loop.min };
    return rest.length === 0
      ? run
      : sequenceOf([run, { ...loop, body: sequenceOf([choiceOf(rest, span), run], span) }], span);
  }

  return mapRules(facts.grammar, ({ body, origin }) => visit(body, origin === "skip"));
}

const BUILDS_VALUES: readonly string[] = [
  "bind",
  "scope",
  "group",
  "ungroup",
  "dict",
  "located",
  "infix",
  "share",
  "grow",
];

/** The run that stands for many rounds of `[class]`, or of `!"end" [class]` where "end" cannot begin. */
function runIn(node: Expression): Node<"chars"> | undefined {
  const [first, second, ...rest] = elementsOf(node);
  const isOne = (each: Expression | undefined): each is Node<"chars"> =>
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
