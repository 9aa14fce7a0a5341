import type { Fixity, Operator, SourceExpression } from "../model/expression.js";
import { bindsNames } from "../model/walk.js";
import type { Alternative, Primary } from "../syntax/descant.js";
import { excerpt } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";
import { lowerChoice, lowerSequence } from "./expressions.js";
import { lowerResultKind } from "./scopes.js";
import { inner, spanAt, styleAt, type Site } from "./site.js";

const FIXITIES: readonly Fixity[] = ["prefix", "postfix", "left", "right", "none", "chain"];
export const INFIX_FIX = 'write `@infix(operand, left "*", left "+")`';

export function lowerInfix(infix: Extract<Primary, { kind: "Infix" }>, site: Site): SourceExpression {
  const { resolver } = site;
  const span = spanAt(site, infix);
  const style = styleAt(site);
  if (infix.levels.length === 0) resolver.report("bad-arguments", span, "`@infix` needs levels", INFIX_FIX);
  const operand = lowerChoice(infix.operand, site, { scopes: true });
  const operators = infix.levels.flatMap(({ fixity: word, operators: written, action }, level) => {
    const fixity = FIXITIES.find((each) => each === word.text);
    if (!fixity) {
      const fix = didYouMean(word.text, FIXITIES) ?? `begin it with one of ${FIXITIES.join(", ")}`;
      resolver.report("bad-operator", spanAt(site, word), `\`${word.text}\` is not a kind of level`, fix);
      return [];
    }
    if (action && fixity !== "chain") {
      const message = "only a `chain` level has an action of its own";
      resolver.report(
        "bad-operator",
        spanAt(site, action),
        message,
        "give each operator one, with no comma before `=>`",
      );
    }
    const ofRun = fixity === "chain" ? lowerResultKind(action, site) : undefined;
    return written.alternatives.map((alternative): Operator<SourceExpression> => {
      const own = inner(site);
      const body = lowerSequence(alternative, own);
      const operands = fixity === "prefix" || fixity === "postfix" ? ["operand"] : ["left", "right"];
      for (const name of bindsNames(body) ? operands : [...operands, "op"]) own.names.add(name);
      if (fixity === "chain" && (alternative.ending || bindsNames(body))) reportOwnResultInChain(alternative, site);
      return {
        id: resolver.nextId(),
        span: spanAt(site, alternative),
        fixity,
        level,
        body,
        style,
        result: ofRun ?? lowerResultKind(alternative.ending, own),
      };
    });
  });
  return { kind: "infix", span, id: resolver.nextId(), operand, operators, style };
}

function reportOwnResultInChain(operator: Alternative, site: Site): void {
  const span = spanAt(site, operator);
  const message = "a `chain` level yields a flat array, so its operators take no name, tag or action";
  const fix =
    operator.ending && operator.ending.kind !== "Tag"
      ? `write \`(${excerpt(span, 60)})\` to change the operator's item, or put a comma before \`=>\` to act on the whole run`
      : "make it a `left` level";
  site.resolver.report("bad-operator", span, message, fix);
}
