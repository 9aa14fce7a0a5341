// Starts `descant lsp`. All that the editor then does comes from there.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client;

function installedNear(folder) {
  const path = join(folder, "node_modules/descant/bin/descant.js");
  return existsSync(path) ? path : dirname(folder) === folder ? undefined : installedNear(dirname(folder));
}

function serverCommand() {
  // The workspace's own copy is the workspace's code.
  const folders = workspace.isTrusted ? (workspace.workspaceFolders ?? []) : [];
  const path =
    workspace.getConfiguration("descant").get("path") ||
    folders.map(({ uri }) => installedNear(uri.fsPath)).find(Boolean);
  const args = ["lsp", "--stdio"];
  if (path?.endsWith(".js")) {
    return {
      command: process.execPath,
      args: [path, ...args],
      options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
    };
  }
  // npm's commands on Windows are scripts, and its shell looks in the current folder first.
  const options = { shell: process.platform === "win32", cwd: dirname(process.execPath) };
  return { command: path && options.shell ? `"${path}"` : path || "descant", args, options };
}

async function restart() {
  await deactivate();
  client = new LanguageClient("descant", "Descant", serverCommand(), {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "descant" })),
    initializationOptions: { trusted: workspace.isTrusted },
  });
  await client.start();
}

export async function activate({ subscriptions }) {
  subscriptions.push(
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("descant") && restart()),
  );
  await restart();
}

export async function deactivate() {
  if (client?.isRunning()) await client.stop();
}
