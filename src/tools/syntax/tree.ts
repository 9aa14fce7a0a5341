import { PARSE_OPTIONS, withBlanks } from "../../compiler/syntax/read.js";
import { brokenDeclarations } from "../../compiler/syntax/recover.js";
import { parseTree, walk, type Leaf, type RuleNode, type SyntaxTree } from "../../compiler/syntax/tolerant.js";
import type { SourceFile, Span } from "../../compiler/text/source.js";

// The syntax tree of a grammar file, as `%editor` makes it from descant.gram.

export type { Leaf, RuleNode };

export type Item = RuleNode | Leaf;

export function treeOfGrammar(text: string): SyntaxTree {
  return parseTree(text, PARSE_OPTIONS);
}

/** The children that are neither skipped text nor the marks of an error. */
export function partsOf(item: Item): Item[] {
  return item.kind === "rule" ? item.children.filter(({ kind }) => kind === "rule" || kind === "token") : [];
}

export function tokensIn(item: Item): Leaf[] {
  if (item.kind !== "rule") return item.kind === "token" ? [item] : [];
  const tokens: Leaf[] = [];
  walk(item, { enter: (each) => void (each.kind === "token" && tokens.push(each)) });
  return tokens;
}

/** The top of a file's tree. Each broken declaration is read apart, so that no repair reaches into the next. */
export function declarationsOf(file: SourceFile): Item[] {
  const broken = brokenDeclarations(file);
  const inBroken = ({ start, end }: Span): Item[] =>
    treeOfGrammar(" ".repeat(start) + file.text.slice(start, end)).root.children;
  return [...treeOfGrammar(withBlanks(file.text, broken)).root.children, ...broken.flatMap(inBroken)]
    .filter(({ kind }) => kind !== "space" && kind !== "missing")
    .sort((a, b) => a.start - b.start);
}
