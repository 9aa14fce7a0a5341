import type { Span } from "../text/source.js";
import { type Expression, type Kind, type Node, type ResultBuilder, type TreeOf } from "./expression.js";
import {
  hasAlternatives,
  hasElements,
  hasOnlyBody,
  hidesNames,
  isLeaf,
  isTransparent,
  sharesNamesOfBody,
} from "./kinds.js";

// Each function's first signature says that it stays within the tree that it is given: source, planned or either.

/** The expressions directly inside `node`, in source order. */
export function children<E extends Expression>(node: E): readonly TreeOf<E>[];
export function children(node: Expression): readonly Expression[] {
  if (hasOnlyBody(node)) return [node.body];
  if (isLeaf(node)) return [];
  if (hasElements(node)) return node.elements;
  if (hasAlternatives(node)) return node.alternatives;
  switch (node.kind) {
    case "list":
      return [node.body, node.separator];
    case "skipTo":
      return node.over ? [node.target, node.over] : [node.target];
    case "infix":
      return [node.operand, ...node.operators.map((operator) => operator.body)];
    case "recover":
      return [node.body, node.sync];
    case "share":
    case "grow":
      return [node.first, node.body];
  }
}

/** A copy of `node` with `change` applied to each of its children. */
export function mapChildren<E extends Expression, R extends Expression>(
  node: E,
  change: (child: TreeOf<E>) => R,
): TreeOf<R>;
export function mapChildren(node: Expression, change: (child: Expression) => Expression): Expression {
  if (hasOnlyBody(node)) return { ...node, body: change(node.body) };
  if (isLeaf(node)) return node;
  if (hasElements(node)) return { ...node, elements: node.elements.map((child) => change(child)) };
  if (hasAlternatives(node)) return { ...node, alternatives: node.alternatives.map((child) => change(child)) };
  switch (node.kind) {
    case "list":
      return { ...node, body: change(node.body), separator: change(node.separator) };
    case "skipTo":
      return { ...node, target: change(node.target), over: node.over && change(node.over) };
    case "infix": {
      const operand = change(node.operand);
      return { ...node, operand, operators: node.operators.map((each) => ({ ...each, body: change(each.body) })) };
    }
    case "recover":
      return { ...node, body: change(node.body), sync: change(node.sync) };
    case "share":
    case "grow":
      return { ...node, first: change(node.first), body: change(node.body) };
  }
}

/** Rewrites a tree from the leaves up. */
export function rewrite<E extends Expression>(node: E, change: (node: TreeOf<E>) => TreeOf<E>): TreeOf<E>;
export function rewrite(node: Expression, change: (node: Expression) => Expression): Expression {
  return change(mapChildren(node, (child) => rewrite(child, change)));
}

/** `node` and everything inside it, parents first. It does not follow calls. */
export function descendants<E extends Expression>(node: E): TreeOf<E>[];
export function descendants(node: Expression): Expression[] {
  const found: Expression[] = [];
  const visit = (each: Expression): void => {
    found.push(each);
    children(each).forEach(visit);
  };
  visit(node);
  return found;
}

export function findAll<E extends Expression, K extends Kind>(node: E, kind: K): Node<K, TreeOf<E>>[];
export function findAll(node: Expression, kind: Kind): Expression[] {
  return descendants(node).filter((each) => each.kind === kind);
}

export function sequenceOf<E extends Expression>(
  elements: readonly E[],
  span: Span,
): E | { kind: "sequence"; span: Span; elements: readonly E[] } {
  return elements.length === 1 && elements[0] ? elements[0] : { kind: "sequence", span, elements };
}

export function choiceOf<E extends Expression>(
  alternatives: readonly E[],
  span: Span,
): E | { kind: "choice"; span: Span; alternatives: readonly E[] } {
  return alternatives.length === 1 && alternatives[0] ? alternatives[0] : { kind: "choice", span, alternatives };
}

export function elementsOf<E extends Expression>(node: E): readonly TreeOf<E>[];
export function elementsOf(node: Expression): readonly Expression[] {
  return node.kind === "sequence" ? node.elements : [node];
}

export function alternativesOf<E extends Expression>(node: E): readonly TreeOf<E>[];
export function alternativesOf(node: Expression): readonly Expression[] {
  return node.kind === "choice" ? node.alternatives : [node];
}

/** `node` without the wrappers that leave what it matches as it is. A commit still matches the same text. */
export function unwrap<E extends Expression>(node: E): TreeOf<E>;
export function unwrap(node: Expression): Expression {
  return isTransparent(node) || node.kind === "commit" ? unwrap(node.body) : node;
}

/** The children whose names join those of the scope around `node`. */
export function nameChildren<E extends Expression>(node: E): readonly TreeOf<E>[];
export function nameChildren(node: Expression): readonly Expression[] {
  if (node.kind === "mark" && node.mark.role === "values") return [node.mark.from];
  return hidesNames(node) ? [] : sharesNamesOfBody(node) ? [node.body] : children(node);
}

/** Whether `node` binds a name in the scope around it. */
export function bindsNames(node: Expression): boolean {
  if (node.kind === "bind") return true;
  return node.kind === "regex" ? node.groups.length > 0 : nameChildren(node).some(bindsNames);
}

/** `node` itself if it is a scope, or its operators. */
export function resultBuildersOf(node: Expression): readonly ResultBuilder[] {
  return node.kind === "scope" ? [node] : node.kind === "infix" ? node.operators : [];
}
