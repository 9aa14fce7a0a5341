import type { Parser, Plugin, Printer } from "prettier";
import { readGrammar } from "../../compiler/syntax/read.js";
import { toDiagnostics, type Diagnostic, type Problem } from "../../compiler/text/diagnostic.js";
import { sourceFile } from "../../compiler/text/source.js";
import { treeOfGrammar, type RuleNode } from "../syntax/tree.js";
import { printGrammar } from "./declarations.js";
import { layOutTypeScript } from "./typescript.js";

interface GrammarFile {
  readonly text: string;
  readonly root: RuleNode;
}

/** The first syntax error of a grammar, which is what keeps it from being formatted. */
export function syntaxErrorIn(text: string, path: string): Diagnostic | undefined {
  const problems: Problem[] = [];
  readGrammar(sourceFile(path, text), (code, span, message, fix) => void problems.push({ code, span, message, fix }));
  return toDiagnostics(problems)[0];
}

const parser: Parser<GrammarFile> = {
  astFormat: "descant",
  locStart: () => 0,
  locEnd: ({ text }) => text.length,
  parse(text) {
    const error = syntaxErrorIn(text, "");
    if (!error) return { text, root: treeOfGrammar(text).root };
    const { message, line, column } = error;
    throw Object.assign(new SyntaxError(`${message} (${line}:${column})`), { loc: { start: { line, column } } });
  },
};

const printer: Printer<GrammarFile> = {
  // The file is one node for Prettier, as only `embed` can ask it to lay out TypeScript.
  getVisitorKeys: () => [],
  embed:
    ({ node: { root, text } }) =>
    async (textToDoc, _print, _path, { printWidth = 0 }) =>
      printGrammar(root, text, await layOutTypeScript(root, text, textToDoc), printWidth),
  print: ({ node: { root, text } }, { printWidth }) => printGrammar(root, text, new Map(), printWidth),
};

export const grammarPlugin = {
  languages: [{ name: "Descant", parsers: ["descant"], extensions: [".gram"], vscodeLanguageIds: ["descant"] }],
  parsers: { descant: parser as Parser },
  printers: { descant: printer as Printer },
} satisfies Plugin;
