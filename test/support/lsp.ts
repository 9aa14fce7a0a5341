import { pathToFileURL } from "node:url";
import { onTestFinished, vi } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { project } from "./project.js";

/** A client of `descant lsp`, which runs in a temporary folder that holds `files`. */
export async function startServer(files = {}, { args = [], env = {}, ...initialization } = {}) {
  const folder = project(files);
  const child = folder.start(["lsp", "--stdio", ...args], { env });
  const connection = createMessageConnection(child.stdout, child.stdin);
  onTestFinished(() => connection.dispose());
  let errors = "";
  child.stderr.on("data", (chunk) => (errors += chunk));
  const published = [];
  connection.onNotification("textDocument/publishDiagnostics", (each) => void published.push(each));
  connection.listen();
  const uriOf = (name) => (name.includes(":") ? name : pathToFileURL(folder.path(name)).href);
  const { capabilities } = await connection.sendRequest("initialize", {
    processId: null,
    rootUri: uriOf("."),
    capabilities: {},
    ...initialization,
  });
  await connection.sendNotification("initialized", {});

  const documents = new Map();
  const documentOf = (uri) =>
    documents.get(uri) ??
    TextDocument.create(uri, "", 0, folder.read(decodeURIComponent(uri.slice(uriOf(".").length))));
  return {
    ...folder,
    child,
    connection,
    capabilities,
    published,
    uriOf,
    errors: () => errors,

    /** Opens the document, or replaces its text. */
    edit(name, text) {
      const uri = uriOf(name);
      const version = (documents.get(uri)?.version ?? 0) + 1;
      documents.set(uri, TextDocument.create(uri, "descant", version, text));
      return version === 1
        ? connection.sendNotification("textDocument/didOpen", {
            textDocument: { uri, version, text, languageId: "descant" },
          })
        : connection.sendNotification("textDocument/didChange", {
            textDocument: { uri, version },
            contentChanges: [{ text }],
          });
    },

    close(name) {
      documents.delete(uriOf(name));
      return connection.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(name) } });
    },

    /** Asks about the document, at the start of the first `at` in it if that is given. */
    ask(method, name, at?, rest = {}) {
      const document = documentOf(uriOf(name));
      const position = at === undefined ? undefined : document.positionAt(document.getText().indexOf(at));
      return connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: document.uri },
        position,
        ...rest,
      });
    },

    /** Waits until the diagnostics for the document's present text pass `check`, which throws until then. */
    diagnostics: (name, check) =>
      vi.waitFor(
        () => {
          const last = published.findLast(({ uri }) => uri === uriOf(name));
          if (!last || last.version !== documents.get(last.uri)?.version)
            throw new Error(`none for this text yet; ${errors}`);
          check(last.diagnostics);
          return last.diagnostics;
        },
        { timeout: 60_000, interval: 5 },
      ),

    textAt: ({ uri, range }) => documentOf(uri).getText(range),
    applied: (name, edits) => TextDocument.applyEdits(documentOf(uriOf(name)), edits),
  };
}
