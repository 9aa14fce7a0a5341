import type { ResultBuilder, Expression, Operator } from "../model/expression.js";
import type { Grammar } from "../model/grammar.js";
import { children, nameChildren } from "../model/walk.js";
import type { Span } from "../text/source.js";
import { allOfKind } from "./expressions.js";

/** An alternative that keeps its names, or an operator of `@infix`. */
export type Scope = Operator | (ResultBuilder & { readonly body: Expression; readonly span: Span });

export interface Binding {
  readonly name: string;
  readonly list: boolean;
  readonly span: Span;
  /** A named group of a regex. */
  readonly inRegex: boolean;
}

export function allScopes(grammar: Grammar): Scope[] {
  return [
    ...allOfKind(grammar, "scope").map(({ node }) => node),
    ...allOfKind(grammar, "infix").flatMap(({ node }) => node.operators),
  ];
}

/** The names that `node` itself binds, leaving out those of its children. */
export function ownBindings(node: Expression): Binding[] {
  const { span } = node;
  if (node.kind === "bind") return [{ name: node.name, list: node.list, span, inRegex: false }];
  return node.kind === "regex" ? node.groups.map(({ name }) => ({ name, list: false, span, inRegex: true })) : [];
}

/** Each place where `node` binds a name in the scope around it, in order. */
export function bindingsIn(node: Expression): Binding[] {
  return [...ownBindings(node), ...nameChildren(node).flatMap(bindingsIn)];
}

/**
 * The scopes whose results can reach the caller or an action. The others are only matched: under `~`, in a token, in a
 * lookahead or in skipped text. Their names serve `@same`, counts and conditions, and nothing can be lost from them.
 */
export function scopesWithResults({ rules, entries, definitions }: Grammar): Set<Scope> {
  const found = new Set<Scope>();
  const wanted = new Set([...entries, ...definitions.filter(({ used }) => !used).map(({ name }) => name)]);

  function enter(scope: Scope, kept: boolean): void {
    if (kept) found.add(scope);
    visit(scope.body, kept, kept);
  }

  function visit(node: Expression, keepsItems: boolean, keepsNames: boolean): void {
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
      case "bind":
        return visit(node.body, keepsItems || keepsNames, keepsNames);
      case "drop":
      case "text":
        return visit(node.body, false, keepsNames);
      case "list":
        visit(node.body, keepsItems, keepsNames);
        return visit(node.separator, false, keepsNames);
      case "recover":
        return visit(node.body, keepsItems, keepsNames);
      default:
        for (const child of children(node)) visit(child, keepsItems, keepsNames);
    }
  }

  for (const id of wanted) {
    const rule = rules.get(id);
    if (rule) visit(rule.body, true, false);
  }
  return found;
}
