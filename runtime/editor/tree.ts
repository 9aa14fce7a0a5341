import type { ParseError } from "../core/parse-error.js";

/** The names that one grammar's trees can hold. */
export interface SyntaxNames {
  rule: string;
  tag: string;
  name: string;
}

export interface SyntaxNode<Names extends SyntaxNames = SyntaxNames> {
  kind: "rule";
  rule: Names["rule"];
  /** The `#Tag` of the alternative that matched. */
  tag?: Names["tag"] | undefined;
  /** The name that its parent gives it. */
  name?: Names["name"] | undefined;
  start: number;
  end: number;
  children: (SyntaxNode<Names> | SyntaxLeaf<Names>)[];
}

export interface SyntaxLeaf<Names extends SyntaxNames = SyntaxNames> {
  kind: "token" | "space" | "comment" | "error" | "missing";
  /** The `@token` or `@combine` rule that it is a match of. */
  rule?: Names["rule"] | undefined;
  name?: Names["name"] | undefined;
  start: number;
  end: number;
  /** What the grammar has for a token: fixed text, or a class or regex. */
  terminal?: "literal" | "pattern" | undefined;
}

export type SyntaxItem<Names extends SyntaxNames = SyntaxNames> = SyntaxNode<Names> | SyntaxLeaf<Names>;

export interface TolerantTree<Names extends SyntaxNames = SyntaxNames> {
  root: SyntaxNode<Names>;
  errors: ParseError[];
}

export interface SyntaxVisitor<Names extends SyntaxNames = SyntaxNames> {
  /** Returning `false` passes over the node's children. */
  enter?: ((item: SyntaxItem<Names>, parent: SyntaxNode<Names> | undefined) => unknown) | undefined;
  leave?: ((item: SyntaxItem<Names>, parent: SyntaxNode<Names> | undefined) => unknown) | undefined;
}

/** Visits every node and leaf in the order of the text. It uses no stack, as a run of operators nests without limit. */
export function walkSyntax<Names extends SyntaxNames>(
  tree: TolerantTree<Names> | SyntaxNode<Names>,
  { enter, leave }: SyntaxVisitor<Names>,
): void {
  const open: SyntaxNode<Names>[] = [];
  const nextChild: number[] = [];
  let item: SyntaxItem<Names> | undefined = "root" in tree ? tree.root : tree;
  while (item) {
    const descends = enter?.(item, open[open.length - 1]) !== false;
    if (item.kind === "rule" && descends) {
      open.push(item);
      nextChild.push(0);
    } else leave?.(item, open[open.length - 1]);
    for (item = undefined; !item && open.length > 0;) {
      item = open[open.length - 1]!.children[nextChild[nextChild.length - 1]!++];
      if (item) break;
      nextChild.pop();
      const finished = open.pop()!;
      leave?.(finished, open[open.length - 1]);
    }
  }
}

/** The path from the root to the leaf that has the character at `offset`, or at the end of the text to the last leaf. */
export function syntaxPathTo<Names extends SyntaxNames>(
  { root }: TolerantTree<Names>,
  offset: number,
): SyntaxItem<Names>[] {
  const path: SyntaxItem<Names>[] = [];
  for (let item: SyntaxItem<Names> | undefined = root; item;) {
    path.push(item);
    const children: SyntaxItem<Names>[] = item.kind === "rule" ? item.children : [];
    let [low, high] = [0, children.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (children[middle]!.end > offset) high = middle;
      else low = middle + 1;
    }
    item = children[low];
  }
  return path;
}
