// `descant lsp --grammar`: a server for the language of a user's grammar.
import {
  CompletionItemKind,
  DiagnosticSeverity,
  TextDocuments,
  TextDocumentSyncKind,
  type Range,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { LoadedEditor, ParseOptions } from "../node/load-parser.js";
import { markOf } from "../tools/editor/errors.js";
import { foldsOf } from "../tools/editor/folding.js";
import { wordsToOffer } from "../tools/editor/words.js";
import { connectToClient } from "./connection.js";
import { encodeTokens, SEMANTIC_TOKENS } from "./semantic-tokens.js";

const TYPING_PAUSE = 50;

export interface OwnLanguage {
  readonly name: string;
  readonly parser: LoadedEditor;
  readonly options: () => ParseOptions;
}

function rangeIn(document: TextDocument, start: number, end: number): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

const KINDS = {
  keyword: CompletionItemKind.Keyword,
  literal: CompletionItemKind.Operator,
  rule: CompletionItemKind.Variable,
};

export function serveOwnLanguage({ name, parser, options }: OwnLanguage): void {
  const connection = connectToClient();
  const documents = new TextDocuments(TextDocument);
  const timers = new Map<string, NodeJS.Timeout>();

  function publish(document: TextDocument): void {
    const { uri, version } = document;
    const text = document.getText();
    const diagnostics = parser.parseTree(text, options()).errors.map((error) => {
      const { from, to, message } = markOf(error, text);
      return { range: rangeIn(document, from, to), message, severity: DiagnosticSeverity.Error, source: name };
    });
    void connection.sendDiagnostics({ uri, version, diagnostics });
  }

  connection.onInitialize(() => ({
    serverInfo: { name },
    capabilities: {
      textDocumentSync: TextDocumentSyncKind.Incremental,
      completionProvider: {},
      foldingRangeProvider: true,
      semanticTokensProvider: SEMANTIC_TOKENS,
    },
  }));
  documents.onDidChangeContent(({ document }) => {
    clearTimeout(timers.get(document.uri));
    timers.set(
      document.uri,
      setTimeout(() => publish(document), TYPING_PAUSE),
    );
  });
  documents.onDidClose(({ document: { uri } }) => {
    clearTimeout(timers.get(uri));
    timers.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  connection.onCompletion(({ textDocument, position }) => {
    const document = documents.get(textDocument.uri);
    if (!document) return [];
    const offset = document.offsetAt(position);
    return wordsToOffer(parser, document.getText(), offset, options()).map(({ label, kind, start }) => ({
      label,
      kind: KINDS[kind],
      textEdit: { range: rangeIn(document, start, offset), newText: label },
    }));
  });
  connection.languages.semanticTokens.on(({ textDocument }) => {
    const document = documents.get(textDocument.uri);
    const text = document?.getText() ?? "";
    return document
      ? encodeTokens(parser.highlight(text, options()), text, (at) => document.positionAt(at))
      : { data: [] };
  });
  connection.onFoldingRanges(({ textDocument }) => {
    const document = documents.get(textDocument.uri);
    if (!document) return [];
    const text = document.getText();
    return [...foldsOf(parser.parseTree(text, options()).root, text).values()].flatMap(({ from, to }) => {
      const { start, end } = rangeIn(document, from, to);
      // Clients hide whole lines, so one that holds only the closing bracket is left out.
      const endLine = text.slice(to - end.character, to).trim() === "" ? end.line - 1 : end.line;
      return endLine > start.line ? [{ startLine: start.line, endLine }] : [];
    });
  });
  documents.listen(connection);
  connection.listen();
}
