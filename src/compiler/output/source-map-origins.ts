import { ts, type TypeScript } from "../libraries/typescript.js";
import type { EmittedModule } from "../emit/module.js";
import type { Grammar } from "../model/grammar.js";
import { textOf, type SourceFile, type Span } from "../text/source.js";

/** A position in a grammar file. */
export interface Origin {
  readonly file: SourceFile;
  readonly offset: number;
}

/** A stretch of the emitted module, and what it was made from. */
interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly span: Span;
  /** It has the text of `span`. Otherwise all of it stands for the start of `span`. */
  readonly isCopy: boolean;
}

/** Tells where in the grammar an offset of `module.text` comes from. `tree` is that text, parsed. */
export function originsIn(
  module: EmittedModule,
  tree: TypeScript.SourceFile,
  grammar: Grammar,
): (offset: number) => Origin | undefined {
  const stretches = [...codeBlocks(module, grammar), ...functions(module, tree), ...printFunctions(module, grammar)];
  return (offset) => {
    const found = stretches.find(({ start, end }) => start <= offset && offset < end);
    if (!found) return undefined;
    const { span, start, isCopy } = found;
    return { file: span.file, offset: isCopy ? Math.min(span.start + offset - start, span.end) : span.start };
  };
}

function copyAt(start: number, span: Span, length = span.end - span.start): Stretch {
  return { start, end: start + length, span, isCopy: true };
}

/** Line by line, since an import's path may have changed in length. */
function* codeBlocks({ text, copyOf }: EmittedModule, grammar: Grammar): Generator<Stretch> {
  let searched = 0;
  for (const block of grammar.code) {
    const copy = copyOf(block, "statements").trim();
    if (copy === "") continue;
    const written = textOf(block).trimStart();
    const lines = written.split("\n");
    let from = block.end - written.length;
    let to = text.indexOf(`\n\n${copy}\n\n`, searched) + 2;
    for (const [index, line] of copy.split("\n").entries()) {
      const end = from + (lines[index]?.length ?? 0);
      yield copyAt(to, { file: block.file, start: from, end }, line.length);
      from = end + 1;
      to += line.length + 1;
    }
    searched = to - 1;
  }
}

function* functions(
  { text, userCode, copyOf, ruleSpans }: EmittedModule,
  tree: TypeScript.SourceFile,
): Generator<Stretch> {
  for (const node of tree.statements) {
    if (!ts.isFunctionDeclaration(node) || !node.name || !node.body) continue;
    const code = userCode.get(node.name.text);
    if (code) {
      // The body's own `return` is no part of a function's path, such as `turn`.
      const from = code.form === "statements" ? node.body.pos : text.indexOf("return ", node.body.pos) + 7;
      const copy = copyOf(code.span, code.form === "statements" ? "statements" : "expression");
      yield copyAt(text.indexOf(copy, from), code.span, copy.length);
    }
    const span = code?.span ?? ruleSpans.get(node.name.text);
    if (span && span.end > 0) yield { start: node.getStart(tree), end: node.end, span, isCopy: false };
  }
}

/** Those that are written out in `@print(…)`. They have no name, and so are known by their text. */
function* printFunctions({ text, copyOf }: EmittedModule, grammar: Grammar): Generator<Stretch> {
  for (const { print } of grammar.printer ? grammar.rules.values() : []) {
    if (!print || !/=>|\bfunction\b/.test(textOf(print))) continue;
    const written = copyOf(print, "expression");
    for (let at = text.indexOf(written); at >= 0; at = text.indexOf(written, at + 1)) yield copyAt(at, print);
  }
}
