import type { ResultBuilder, SourceExpression, Operator } from "../model/expression.js";
import type { SourceGrammar } from "../model/grammar.js";
import { isLeaf, isShaping, passesItemsOn } from "../model/kinds.js";
import { children, nameChildren } from "../model/walk.js";
import type { Span } from "../text/source.js";
import { allOfKind } from "./expressions.js";

/** An alternative that keeps its names, or an operator of `@infix`. */
export type Scope =
  Operator<SourceExpression> | (ResultBuilder & { readonly body: SourceExpression; readonly span: Span });

export interface Binding {
  readonly name: string;
  readonly list: boolean;
  readonly span: Span;
  /** A named group of a regex. */
  readonly inRegex: boolean;
}

export function allScopes(grammar: SourceGrammar): Scope[] {
  return [
    ...allOfKind(grammar, "scope").map(({ node }) => node),
    ...allOfKind(grammar, "infix").flatMap(({ node }) => node.operators),
  ];
}

/** The names that `node` itself binds, leaving out those of its children. */
export function ownBindings(node: SourceExpression): Binding[] {
  const { span } = node;
  if (node.kind === "bind") return [{ name: node.name, list: node.list, span, inRegex: false }];
  return node.kind === "regex" ? node.groups.map(({ name }) => ({ name, list: false, span, inRegex: true })) : [];
}

/** The names that `node` binds in the scope around it, in order and with repeats. */
export function bindingsIn(node: SourceExpression): Binding[] {
  return [...ownBindings(node), ...nameChildren(node).flatMap(bindingsIn)];
}

/**
 * The scopes whose results can reach the caller or an action. The others are only matched: under `~`, in a token, in a
 * lookahead or in skipped text. Their names serve `@same`, counts and conditions, and nothing can be lost from them.
 */
export function scopesWithResults({ rules, entries, definitions }: SourceGrammar): Set<Scope> {
  const found = new Set<Scope>();
  const wanted = new Set([...entries, ...definitions.filter(({ used }) => !used).map(({ name }) => name)]);

  function enter(scope: Scope, kept: boolean): void {
    if (kept) found.add(scope);
    visit(scope.body, kept, kept);
  }

  function visit(node: SourceExpression, keepsItems: boolean, keepsNames: boolean): void {
    if (node.kind === "bind") return visit(node.body, keepsItems || keepsNames, keepsNames);
    if (passesItemsOn(node)) return children(node).forEach((child) => visit(child, keepsItems, keepsNames));
    if (isShaping(node)) return visit(node.body, keepsItems && node.kind !== "text", keepsNames);
    if (isLeaf(node) && node.kind !== "call") return;
    switch (node.kind) {
      case "call":
        if (keepsItems) wanted.add(node.rule);
        return;
      case "lookahead":
      case "skipTo":
        return;
      case "scope":
        return enter(node, keepsItems);
      case "infix":
        for (const operator of node.operators) enter(operator, keepsItems);
        return visit(node.operand, keepsItems, false);
      case "drop":
        return visit(node.body, false, keepsNames);
      case "list":
        visit(node.body, keepsItems, keepsNames);
        return visit(node.separator, false, keepsNames);
      case "recover":
        return visit(node.body, keepsItems, keepsNames);
    }
  }

  for (const id of wanted) {
    const rule = rules.get(id);
    if (rule) visit(rule.body, true, false);
  }
  return found;
}
