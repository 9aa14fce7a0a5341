import type { SourceExpression } from "../model/expression.js";
import { descendants, resultBuildersOf } from "../model/walk.js";
import { contains } from "../text/source.js";
import type { Check } from "./check.js";
import { allOfKind, isInImportedTemplate } from "./expressions.js";
import { bindingsIn } from "./scopes.js";

export const reportNamesInLookaheads: Check = ({ grammar }, report) => {
  for (const { node, rule } of allOfKind(grammar, "lookahead")) {
    if (node.negative || isInImportedTemplate(node.span, rule)) continue;
    const inside = descendants(node.body);
    for (const { name, span } of bindingsIn(node.body)) {
      // A name that is spread from another rule may be of use there.
      if (!contains(node.span, span) || inside.some((each) => reads(each, name))) continue;
      const message = `\`${name}\` is inside a lookahead, which keeps no names`;
      report("dropped-value", span, message, "name the value where it is consumed, or remove the name");
    }
  }
};

function reads(node: SourceExpression, name: string): boolean {
  if (node.kind === "same") return node.name === name;
  if (node.kind === "repeat") return node.count === name;
  if (node.kind === "regex") return node.source.includes(`\\k<${name}>`) || /\\[1-9]/.test(node.source);
  if (node.kind === "condition") return node.code.mentions.has(name);
  return resultBuildersOf(node).some(({ result }) =>
    result.kind === "name" ? result.name === name : result.kind === "code" && result.code.mentions.has(name),
  );
}
