import { operandNames } from "../analysis/operators.js";
import type { Operator, ResultKind, SourceExpression } from "../model/expression.js";
import { excerpt } from "../text/source.js";
import type { Check } from "./check.js";
import { quoteText } from "./expressions.js";
import { scopesWithResults } from "./scopes.js";

/** An action that mentions one of these has the operands in another form, or is there for its effect. */
const INSTEAD_OF_OPERANDS = ["$value", "$text", "$start", "$end", "$context", "$locals", "$fail"];

export const reportDroppedOperands: Check = ({ grammar }, report) => {
  const seenInChains = new Set<ResultKind>();
  for (const operator of scopesWithResults(grammar)) {
    if (!("fixity" in operator) || !ignoresOperands(operator)) continue;
    const { fixity, span, result } = operator;
    if (fixity === "chain") {
      if (seenInChains.has(result)) continue;
      seenInChains.add(result);
      report("dropped-value", span, "the action of this level ignores its run, which is lost", "read `$value` in it");
      continue;
    }
    const names = operandNames(operator).map(quoteText).join(" and ");
    const message = `this action's result replaces the whole operation, and leaves out ${names}`;
    const fix = `write ${quoteText(`(${excerpt(span, 60)})`)} to change only \`op\`, or read ${names} in the action`;
    report("dropped-value", span, message, fix);
  }
};

function ignoresOperands(operator: Operator<SourceExpression>): boolean {
  const { result, fixity } = operator;
  if (result.kind === "record") return false;
  const read = result.kind === "code" ? result.code.mentions : new Set(result.kind === "name" ? [result.name] : []);
  return ![...(fixity === "chain" ? [] : operandNames(operator)), ...INSTEAD_OF_OPERANDS].some((name) =>
    read.has(name),
  );
}
