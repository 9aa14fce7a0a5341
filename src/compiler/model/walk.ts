import type { Span } from "../text/source.js";
import type { Expression, Kind, Node } from "./expression.js";

/** The expressions directly inside `node`, in source order. */
export function children(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "sequence":
    case "anyOrder":
      return node.elements;
    case "choice":
    case "longest":
      return node.alternatives;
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
    default:
      return "body" in node ? [node.body] : [];
  }
}

/** A copy of `node` with `change` applied to each of its children. */
export function mapChildren(node: Expression, change: (child: Expression) => Expression): Expression {
  const all = (nodes: readonly Expression[]): Expression[] => nodes.map((child) => change(child));
  switch (node.kind) {
    case "sequence":
    case "anyOrder":
      return { ...node, elements: all(node.elements) };
    case "choice":
    case "longest":
      return { ...node, alternatives: all(node.alternatives) };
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
    default:
      return "body" in node ? { ...node, body: change(node.body) } : node;
  }
}

/** Rewrites a tree from the leaves up. */
export function rewrite(node: Expression, change: (node: Expression) => Expression): Expression {
  return change(mapChildren(node, (child) => rewrite(child, change)));
}

/** `node` and everything inside it, parents first. It does not follow calls. */
export function descendants(node: Expression): Expression[] {
  const found: Expression[] = [];
  const visit = (each: Expression): void => {
    found.push(each);
    children(each).forEach(visit);
  };
  visit(node);
  return found;
}

export function findAll<K extends Kind>(node: Expression, kind: K): Node<K>[] {
  return descendants(node).filter((each): each is Expression & Node<K> => each.kind === kind);
}

export function sequenceOf(elements: readonly Expression[], span: Span): Expression {
  return elements.length === 1 && elements[0] ? elements[0] : { kind: "sequence", span, elements };
}

export function choiceOf(alternatives: readonly Expression[], span: Span): Expression {
  return alternatives.length === 1 && alternatives[0] ? alternatives[0] : { kind: "choice", span, alternatives };
}

export function elementsOf(node: Expression): readonly Expression[] {
  return node.kind === "sequence" ? node.elements : [node];
}

export function alternativesOf(node: Expression): readonly Expression[] {
  return node.kind === "choice" ? node.alternatives : [node];
}

/** The children whose names join those of the scope around `node`. */
export function nameChildren(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "scope":
    case "infix":
    case "lookahead":
    case "skipTo":
      return [];
    case "recover":
      return [node.body];
    default:
      return children(node);
  }
}

/** Whether `node` binds a name in the scope around it. */
export function bindsNames(node: Expression): boolean {
  if (node.kind === "bind") return true;
  return node.kind === "regex" ? node.groups.length > 0 : nameChildren(node).some(bindsNames);
}
