import { isLeaf, isShaping, passesItemsOn } from "../model/kinds.js";
import type { Check } from "./check.js";
import type { SourceExpression, RuleId } from "../model/expression.js";
import type { SourceRule } from "../model/grammar.js";
import { children } from "../model/walk.js";
import { inverseOf } from "../analysis/inverses.js";
import type { Scope } from "./scopes.js";

/** Which names reach the result: all, or this one, or none. */
type Kept = boolean | string;

/** With `%printer`: the actions that reach a result, cannot be run backwards, and have no `@print` around them. */
export const reportNotPrintable: Check = (analysis, report) => {
  const { grammar, facts } = analysis;
  if (!grammar.printer) return;
  // Each rule whose value matters, with the call in the compiled file that leads to it.
  const reached = new Map<RuleId, { rule: SourceRule; call: SourceExpression } | undefined>(
    grammar.entries.map((id) => [id, undefined]),
  );

  function refuse({ result, span }: Scope, rule: SourceRule): void {
    const at = result.kind === "code" ? result.code.span : result.kind === "name" ? result.span : span;
    const via = rule.origin === "own" ? undefined : reached.get(rule.id);
    const message = `\`%printer\` cannot turn the result of ${via ? "an" : "this"} action of \`${rule.name}\` back into text`;
    const fix = `put \`@print((value) => …)\` before \`${rule.name}\`${via ? ` or \`${via.rule.name}\`` : ""}, with a function that returns the text for a value of the rule`;
    report("not-printable", via?.call.span ?? at, message, fix);
  }

  function visit(node: SourceExpression, rule: SourceRule, keepsItems: boolean, names: Kept): void {
    if (node.kind === "bind") return visit(node.body, rule, keepsItems || names === true || names === node.name, names);
    if (passesItemsOn(node)) return children(node).forEach((child) => visit(child, rule, keepsItems, names));
    if (isShaping(node)) return visit(node.body, rule, keepsItems && node.kind !== "text", names);
    if (isLeaf(node) && node.kind !== "call") return;
    switch (node.kind) {
      case "call":
        if (keepsItems && facts.shape(node) !== "none" && !reached.has(node.rule)) {
          reached.set(node.rule, rule.origin === "own" ? { rule, call: node } : reached.get(rule.id));
        }
        return;
      case "drop":
        return visit(node.body, rule, false, names);
      case "lookahead":
      case "skipTo":
        return;
      case "list":
      case "recover":
        visit(node.body, rule, keepsItems, names);
        return node.kind === "list" ? visit(node.separator, rule, false, names) : undefined;
      case "scope": {
        if (!keepsItems) return;
        const inverse = inverseOf(node, node.body, analysis);
        if (inverse.kind === "none") return refuse(node, rule);
        const kept = inverse.kind === "name" ? inverse.name : inverse.kind === "record";
        return visit(node.body, rule, inverse.kind === "convert" || inverse.kind === "value", kept);
      }
      case "infix":
        if (!keepsItems) return;
        visit(node.operand, rule, true, false);
        for (const operator of node.operators) {
          // An operator that gives one of its operands, such as a unary plus, is never needed.
          if (operator.result.kind === "record") visit(operator.body, rule, true, true);
          else if (operator.result.kind === "code" || operator.fixity === "chain") refuse(operator, rule);
        }
        return;
    }
  }

  for (const id of reached.keys()) {
    const rule = facts.rule(id);
    if (!rule.print) visit(rule.body, rule, true, false);
  }
};
