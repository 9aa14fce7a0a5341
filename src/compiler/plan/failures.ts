import type { PlannedFacts } from "../analysis/facts.js";
import { leastFixedPoint } from "../analysis/fixed-point.js";
import { headChildren } from "../analysis/nullable.js";
import type { Expected, PlannedExpression, PlannedNode } from "../model/expression.js";
import { mapRules, type PlannedGrammar } from "../model/grammar.js";
import { isLeaf, isTransparent } from "../model/kinds.js";
import { mapChildren, sequenceOf } from "../model/walk.js";
import { bracketIn } from "./brackets.js";
import { expectationsIn, labelOf, mergeExpected, leadingElements } from "./expectations.js";
import { isLexical } from "./lexical.js";

/**
 * Decides where failures are recorded, before any optimisation, which is why optimising cannot change an error.
 *
 * An expression never records that it could not begin; whoever tried it does, with all that it could have begun
 * with. That leaves terminals, choices and calls free of bookkeeping. Inside a token, that an optional part or a
 * further round does not begin is not recorded at all: after `12`, nobody wants to hear that a digit could follow.
 */
export function insertFailureRecords(facts: PlannedFacts): PlannedGrammar {
  const expectedOf = expectationsIn(facts);

  function expect(
    original: PlannedExpression,
    body: PlannedExpression,
    advanced: boolean,
    expected = expectedOf(original),
  ): PlannedExpression {
    return expected.length === 0 ? body : { kind: "expect", span: body.span, expected, advanced, body };
  }

  function sequence(node: PlannedNode<"sequence">, lexical: boolean): PlannedExpression {
    const begun = leadingElements(node.elements, facts).length;
    let advanced = false;
    const elements = node.elements.map((element, index) => {
      const body = insert(element, lexical);
      const wasAdvanced = advanced;
      advanced ||= !facts.nullable(element);
      if (facts.alwaysMatches(element)) return body;
      // A test that rejects a token rejects all of it: "expected a port, found 99999".
      if (lexical && (element.kind === "condition" || element.kind === "lookahead")) return body;
      // Up to here nothing can have been consumed, so the record of whoever tried the sequence covers this element.
      if (index < begun && node.elements.slice(0, index).every((each) => each.kind === "lookahead")) return body;
      // For `!keyword name` it is a name that was expected; but if nothing need follow, only the test itself can be meant.
      const following = leadingElements(node.elements.slice(index), facts);
      const reached = following.every((each) => facts.alwaysMatches(each) || each === element) ? [element] : following;
      return expect(element, body, wasAdvanced, mergeExpected(reached.flatMap((each) => expectedOf(each))));
    });
    const bracket = bracketIn(node.elements);
    if (!bracket) return { ...node, elements };
    const { from, to, open, close } = bracket;
    const body = sequenceOf(elements.slice(from + 1, to + 1), node.span);
    const enclosed: PlannedExpression = { kind: "bracket", span: node.span, open, close, body };
    return { ...node, elements: [...elements.slice(0, from + 1), enclosed, ...elements.slice(to + 1)] };
  }

  function insert(node: PlannedExpression, lexical: boolean): PlannedExpression {
    const recorded = (child: PlannedExpression): PlannedExpression => expect(child, insert(child, lexical), false);
    const tried = (child: PlannedExpression): PlannedExpression => (lexical ? insert(child, true) : recorded(child));
    if (isLeaf(node)) return node;
    if (isTransparent(node)) return { ...node, body: insert(node.body, lexical) };
    switch (node.kind) {
      case "sequence":
        return sequence(node, lexical);
      case "lexeme":
        return { ...node, body: insert(node.body, true) };
      case "optional":
        return mapChildren(node, tried);
      case "repeat":
        return mapChildren(node, node.min > 1 || node.count !== undefined ? recorded : tried);
      case "list":
        return { ...node, body: recorded(node.body), separator: tried(node.separator) };
      case "choice":
      case "longest":
        // If an alternative can match nothing, the choice succeeds, so the others must record what they expected.
        return mapChildren(node, facts.nullable(node) ? tried : (child) => insert(child, lexical));
      case "anyOrder": {
        const elements = node.elements.map((element) =>
          insertInElement(element, (child) => ({
            kind: "expect",
            span: child.span,
            expected: expectedOf(child),
            advanced: false,
            body: insert(child, lexical),
          })),
        );
        return { ...node, elements };
      }
      case "commit":
      case "indented":
        return mapChildren(node, recorded);
      case "recover":
        return { ...node, body: recorded(node.body) };
      case "infix": {
        const operators = node.operators.map((each) => ({ ...each, body: insert(each.body, lexical) }));
        const starts = node.operators
          .filter(({ fixity }) => fixity === "prefix")
          .flatMap(({ body }) => expectedOf(body));
        const expected = mergeExpected([...starts, ...expectedOf(node.operand)]);
        const operand = expect(node.operand, insert(node.operand, lexical), false, expected);
        const following = node.operators
          .filter(({ fixity }) => fixity !== "prefix")
          .flatMap(({ body }) => expectedOf(body));
        return { ...node, operand, operators, expected: lexical ? [] : summariseOperators(mergeExpected(following)) };
      }
      case "skipTo":
        return node;
      case "lookahead":
        return node.negative ? node : mapChildren(node, (child) => insert(child, lexical));
      case "share":
      case "grow":
        return mapChildren(node, (child) => insert(child, lexical));
    }
  }

  const entries = new Set(facts.grammar.entries);
  return mapRules(facts.grammar, (rule) => {
    const body = insert(rule.body, isLexical(rule));
    return entries.has(rule.id) ? expect(rule.body, body, false) : body;
  });
}

/**
 * Puts the record inside the name and the suffix of an element of `@anyOrder`, which say how often it may come. Being
 * always there, it also keeps the optimiser from changing those.
 */
function insertInElement(
  node: PlannedExpression,
  recorded: (node: PlannedExpression) => PlannedExpression,
): PlannedExpression {
  if (node.kind === "bind" || node.kind === "drop") return { ...node, body: insertInElement(node.body, recorded) };
  return node.kind === "optional" || node.kind === "repeat" ? { ...node, body: recorded(node.body) } : recorded(node);
}

function summariseOperators(expected: readonly Expected[]): Expected[] {
  return expected.map(({ skip, items }) => ({ skip, items: items.length > 4 ? [{ text: "an operator" }] : items }));
}

/** For each label, the expectations that its rule may record at its start. Errors show the label instead of them. */
export function hiddenByLabels(facts: PlannedFacts): Map<string, string[]> {
  const recordedAtStart = leastFixedPoint<readonly string[], PlannedExpression>(facts.grammar, facts.calls, {
    bottom: [],
    equal: (a, b) => a.length === b.length,
    derive(node, of, ofRule) {
      if (node.kind === "call") return ofRule(node.rule);
      const own = node.kind === "expect" ? node.expected.flatMap(({ items }) => items.map(({ text }) => text)) : [];
      return [...new Set([...own, ...headChildren(node, facts.nullable).flatMap((child) => of(child))])];
    },
  });
  const hidden = new Map<string, string[]>();
  for (const rule of facts.grammar.rules.values()) {
    const label = labelOf(rule);
    const texts = label === undefined ? [] : recordedAtStart(rule.body).filter((text) => text !== label);
    if (label !== undefined && texts.length > 0)
      hidden.set(label, [...new Set([...(hidden.get(label) ?? []), ...texts])]);
  }
  return hidden;
}
