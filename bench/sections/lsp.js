// The language server as an editor sees it: the time from an edit of sql.gram to its diagnostics, and its memory.
import { execFileSync, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { printTable, quantile, showProgress } from "../lib/report.js";

export const summary = "the language server's delay and memory over a thousand edits";
export const cases = ["sql"];

/** Typing outruns TypeScript, so only so many edits wait for it. */
const EDITS_A_TYPE_CHECK = 10;

export async function run(_cases, { quick }) {
  const uri = new URL("../../grammars/sql.gram", import.meta.url).href;
  const grammar = readFileSync(new URL(uri), "utf8");
  const child = spawn(process.execPath, [fileURLToPath(new URL("../../bin/descant.js", import.meta.url)), "lsp"]);
  const connection = createMessageConnection(child.stdout, child.stdin);
  let hear;
  connection.onNotification("textDocument/publishDiagnostics", (published) => hear(published));
  connection.listen();
  const mentioning = (word) =>
    new Promise(
      (resolve) => (hear = ({ diagnostics }) => diagnostics.some(({ message }) => message.includes(word)) && resolve()),
    );
  await connection.sendRequest("initialize", { processId: null, capabilities: {} });
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "descant", version: 0, text: "" },
  });

  const edits = quick ? 40 : 1000;
  const [delays, typeDelays, sizes] = [[], [], []];
  for (let version = 1; version <= edits; version++) {
    showProgress(`edit ${version} of ${edits}`);
    const text = `${grammar}\nrule${version} = n:/a{${version}}/ => (n.field${version}) ;`;
    const start = performance.now();
    void connection.sendNotification("textDocument/didChange", {
      textDocument: { uri, version },
      contentChanges: [{ text }],
    });
    await mentioning(`rule${version}`);
    delays.push(performance.now() - start);
    if (version % EDITS_A_TYPE_CHECK === 0)
      await mentioning(`field${version}`).then(() => typeDelays.push(performance.now() - start));
    await connection.sendRequest("textDocument/semanticTokens/full", { textDocument: { uri } });
    if (version % (edits / 4) === 0) sizes.push(execFileSync("ps", ["-o", "rss=", "-p", String(child.pid)]) / 1000);
  }
  connection.dispose();
  child.kill();
  const row = (name, samples) => [name, ...[0.5, 0.9].map((share) => quantile(samples, share).toFixed(0))];
  printTable("from an edit of sql.gram", [
    ["", "median, ms", "90%, ms"],
    row("diagnostics", delays),
    row("type errors", typeDelays),
  ]);
  printTable("memory", [
    ["edits", "MB"],
    ...sizes.map((size, index) => [String(((index + 1) * edits) / 4), size.toFixed(0)]),
  ]);
}
