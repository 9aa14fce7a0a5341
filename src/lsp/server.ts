// `descant lsp`: a language server for grammars.
import {
  CodeActionKind,
  DidChangeWatchedFilesNotification,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type ServerCapabilities,
} from "vscode-languageserver";
import { Checker } from "./checker.js";
import { connectToClient } from "./connection.js";
import { diagnosticsOf, rangeOfLocation } from "./diagnostics.js";
import { serveEditing } from "./editing.js";
import { serveNavigation } from "./navigation.js";
import { SEMANTIC_TOKENS } from "./semantic-tokens.js";
import type { TestResult } from "./test-run.js";
import { pathOf, Workspace } from "./workspace.js";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: { triggerCharacters: ["@", "%", ".", "$"] },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  documentFormattingProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  codeLensProvider: { resolveProvider: false },
  inlayHintProvider: true,
  semanticTokensProvider: SEMANTIC_TOKENS,
};

function labelOf({ outcome, reason }: TestResult): string {
  return outcome === "passes" ? "✓ passes" : outcome === "fails" ? "✗ fails" : `not run: ${reason}`;
}

export function serveGrammars(): void {
  const connection = connectToClient();
  const workspace = new Workspace();
  const { documents } = workspace;
  let client: ClientCapabilities = {};
  const shownTests = new Map<string, string>();

  const checker = new Checker(
    () => workspace.unsavedTexts(),
    (path, status) => {
      const uri = workspace.uriOf(path);
      const view = workspace.viewOf(uri);
      if (!view) return;
      void connection.sendDiagnostics({
        uri,
        version: documents.get(uri)?.version,
        diagnostics: diagnosticsOf(status, view, workspace),
      });
      const tests = JSON.stringify(status.tests);
      if (tests === (shownTests.get(uri) ?? "[]")) return;
      shownTests.set(uri, tests);
      if (client.workspace?.codeLens?.refreshSupport)
        connection.sendRequest("workspace/codeLens/refresh").catch(() => {});
      if (client.workspace?.inlayHint?.refreshSupport) connection.languages.inlayHint.refresh().catch(() => {});
    },
  );

  function changed(uri: string): void {
    workspace.forget();
    checker.changed(pathOf(uri));
  }

  connection.onInitialize(({ capabilities, initializationOptions, workspaceFolders, rootUri }) => {
    client = capabilities;
    checker.isTrusted = (initializationOptions as { trusted?: unknown } | undefined)?.trusted === true;
    workspace.folders = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).map(pathOf);
    return { capabilities: CAPABILITIES, serverInfo: { name: "descant" } };
  });
  connection.onInitialized(() => {
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = [{ globPattern: "**/*.{gram,ts,mts,cts,js,mjs,cjs,json}" }];
    connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
  });
  connection.onDidChangeWatchedFiles(({ changes }) => changes.forEach(({ uri }) => documents.get(uri) || changed(uri)));
  documents.onDidChangeContent(({ document }) => changed(document.uri));
  documents.onDidClose(({ document: { uri } }) => {
    checker.closed(pathOf(uri));
    shownTests.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
    changed(uri);
  });
  // A client that watches no files has at least this way to make the server read them again.
  documents.onDidSave(({ document }) => changed(document.uri));

  connection.onCodeLens(({ textDocument }) =>
    checker.testsOf(pathOf(textDocument.uri)).map((test) => ({
      range: rangeOfLocation(test.location, workspace),
      command: { title: labelOf(test), command: "" },
    })),
  );
  // For clients without code lenses.
  connection.languages.inlayHint.on(({ textDocument }) => {
    const tests = client.textDocument?.codeLens ? [] : checker.testsOf(pathOf(textDocument.uri));
    return tests.map((test) => ({
      position: rangeOfLocation(test.location, workspace).end,
      label: labelOf(test),
      paddingLeft: true,
    }));
  });
  serveEditing(connection, workspace, checker);
  serveNavigation(connection, workspace);
  documents.listen(connection);
  connection.listen();
}
