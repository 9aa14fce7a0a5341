import { bitsOfSet, NO_CHARS } from "../model/char-bits.js";
import type { CharClass } from "../model/char-class.js";
import type { PlannedExpression } from "../model/expression.js";
import { hasAlternatives, isLeaf } from "../model/kinds.js";
import { children, descendants } from "../model/walk.js";
import type { PlannedFacts } from "./facts.js";
import { leastFixedPoint } from "./fixed-point.js";
import { headChildren } from "./nullable.js";

/** Whether, anywhere in the grammar, a keyword may be tried directly after one of `wordChars` was consumed. */
export function wordContacts(facts: PlannedFacts): (wordChars: CharClass) => boolean {
  const known = new Map<string, boolean>();
  return (wordChars) => {
    const mayTouch = known.get(wordChars.source) ?? keywordMayTouchWord(facts, wordChars);
    known.set(wordChars.source, mayTouch);
    return mayTouch;
  };
}

function keywordMayTouchWord(facts: PlannedFacts, wordChars: CharClass): boolean {
  const solve = (derive: (node: PlannedExpression, of: (node: PlannedExpression) => boolean) => boolean) =>
    leastFixedPoint<boolean, PlannedExpression>(facts.grammar, facts.calls, {
      bottom: false,
      derive: (node, of, ofRule) => (node.kind === "call" ? ofRule(node.rule) : derive(node, of)),
    });
  const beginsWithKeyword = solve((node, of) =>
    node.kind === "literal" ? !!node.wordChars : headChildren(node, facts.nullable).some((child) => of(child)),
  );
  const endsInWord = solve((node, of) => {
    if (node.kind === "literal") return wordChars.set.has([...node.text].at(-1)?.codePointAt(0) ?? 32);
    if (node.kind === "chars") return (bitsOfSet(node.class.set) & bitsOfSet(wordChars.set)) !== NO_CHARS;
    if (isLeaf(node) || node.kind === "skipTo" || node.kind === "recover") return true;
    const all = children(node);
    const last = node.kind === "sequence" ? all.findLastIndex((child) => !facts.nullable(child)) : 0;
    return all.slice(Math.max(last, 0)).some((child) => of(child));
  });

  /** Each pair of children that can match one after the other. */
  function neighbours(node: PlannedExpression): (readonly [PlannedExpression, PlannedExpression])[] {
    const all = children(node);
    if (node.kind === "sequence") {
      return all.flatMap((first, index) => {
        const next = all.slice(index + 1);
        const solid = next.findIndex((child) => !facts.nullable(child));
        return next.slice(0, solid < 0 ? undefined : solid + 1).map((second) => [first, second] as const);
      });
    }
    const pairs = all.flatMap((first) => all.map((second) => [first, second] as const));
    if (node.kind === "list" && !facts.nullable(node.separator)) return pairs.filter(([a, b]) => a !== b);
    return ["list", "repeat", "anyOrder", "infix", "indented", "share", "grow"].includes(node.kind) ? pairs : [];
  }

  return [...facts.grammar.rules.values()].some(({ origin, body }) =>
    origin === "skip"
      ? endsInWord(body)
      : descendants(body).some(
          (node) => !hasAlternatives(node) && neighbours(node).some(([a, b]) => endsInWord(a) && beginsWithKeyword(b)),
        ),
  );
}
