import type { SourceExpression } from "../model/expression.js";
import { hasAlternatives, hasElements, isLeaf, isWrapper, yieldsNothing, yieldsOneItem } from "../model/kinds.js";
import { bindsNames } from "../model/walk.js";

import type { Check } from "./check.js";
import { quote } from "./expressions.js";
import { carriesValue } from "./fixed-text.js";
import { scopesWithResults, type Scope } from "./scopes.js";

interface Dropped {
  readonly node: SourceExpression;
  readonly inLoop: boolean;
}

export const reportDroppedValues: Check = ({ grammar, facts }, report) => {
  const isValue = carriesValue(facts);

  function droppedIn(node: SourceExpression, inLoop: boolean): Dropped[] {
    if (node.kind === "bind" || !isValue(node)) return [];
    const hasNames = bindsNames(node);
    // A token or a regex with names inside is not reported: those names are the parts that the user wants.
    const whole = hasNames ? [] : [{ node, inLoop }];
    if (node.kind === "commit") return droppedIn(node.body, inLoop);
    if (isLeaf(node) || isWrapper(node) || yieldsOneItem(node) || yieldsNothing(node)) return whole;
    if (hasElements(node)) return node.elements.flatMap((element) => droppedIn(element, inLoop));
    if (hasAlternatives(node)) return hasNames ? node.alternatives.flatMap((each) => droppedIn(each, inLoop)) : whole;
    switch (node.kind) {
      case "recover":
        return droppedIn(node.body, inLoop);
      case "optional":
      case "repeat":
      case "list":
      case "indented":
        return hasNames || node.body.kind === "sequence"
          ? droppedIn(node.body, inLoop || node.kind !== "optional")
          : whole;
    }
  }

  for (const scope of scopesWithResults(grammar)) {
    if (!keepsOnlyNames(scope)) continue;
    for (const dropped of droppedIn(scope.body, false)) {
      const message = `${quote(dropped.node.span)} has no name, so its value is left out of the record`;
      report("dropped-value", dropped.node.span, message, fixFor(dropped));
    }
  }
};

function keepsOnlyNames(scope: Scope): boolean {
  if (scope.result.kind !== "record" || scope.style.full) return false;
  // An operator without names keeps its value as `op`, and a bare tag with a span is a way to refer to the text.
  return bindsNames(scope.body) || !("fixity" in scope || scope.style.spans);
}

function fixFor({ node, inLoop }: Dropped): string {
  if (node.kind === "lexeme" && node.body.kind === "text" && node.body.isAnnotation) {
    return "put a name such as `text:` before `@token(…)`, in place of the annotation";
  }
  return `put a name such as \`${inLoop ? "items[]" : "value"}:\` before it, or \`~\` to drop it`;
}
