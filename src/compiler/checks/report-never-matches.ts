import { ANY_CHARACTER } from "../model/char-class.js";
import type { SourceExpression } from "../model/expression.js";
import { descendants } from "../model/walk.js";
import { excerpt } from "../text/source.js";
import type { Check } from "./check.js";
import { isInImportedTemplate, quote, quoteText } from "./expressions.js";
import { findGreedyLoop, type Loop } from "./greedy-loops.js";
import { reachedWithSkipping } from "./skipping.js";

export const reportNeverMatches: Check = ({ grammar, facts }, report) => {
  const unused = grammar.definitions.filter(({ used }) => !used).map(({ name }) => name);
  // What cannot match with skipping on cannot match inside a token either, so one look serves a rule used both ways.
  const skipping = new Set(reachedWithSkipping(facts, [...grammar.entries, ...unused]));
  for (const rule of grammar.rules.values()) {
    for (const node of descendants(rule.body)) {
      const isRepeated = node.kind === "repeat" && node.min > 1;
      const elements = node.kind === "sequence" ? node.elements : isRepeated ? [node.body, node.body] : [];
      for (const [index, element] of elements.entries()) {
        const next = elements[index + 1];
        if (!next || isInImportedTemplate(element.span, rule)) continue;
        const loop = findGreedyLoop(element, elements.slice(index + 1), !skipping.has(node), facts);
        if (!loop) continue;
        const wanted = isRepeated ? "its next round" : quote(next.span);
        const message = `${quote(element.span)} takes all that it can and gives nothing back, so ${wanted} can never match after it`;
        report(
          "never-matches",
          element.span,
          message,
          isRepeated ? "put a separator between the rounds" : fixFor(loop, next),
        );
        break;
      }
    }
  }
};

function fixFor({ node }: Loop, next: SourceExpression): string {
  const suffix = node.min === 0 ? "*" : node.min === 1 ? "+" : `{${node.min},}`;
  const round = node.kind === "repeat" ? operand(node.body) : node.class === ANY_CHARACTER ? "." : node.class.source;
  const stop = operand(next);
  const loop = stop === round ? `(${round} &${round})${suffix}` : `(!${stop} ${round})${suffix}`;
  return `stop the repetition in time, as in ${quoteText(node.kind === "chars" ? `@token(${loop})` : loop)}`;
}

/** An expression as it can stand after `!`. */
function operand(node: SourceExpression): string {
  if (node.kind === "bind" || node.kind === "drop" || node.kind === "commit") return operand(node.body);
  const text = excerpt(node.span);
  return node.kind === "choice" || node.kind === "sequence" || node.kind === "scope" ? `(${text})` : text;
}
