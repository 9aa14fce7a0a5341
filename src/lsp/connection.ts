import { createConnection, type Connection } from "vscode-languageserver/node";

/** A connection over standard input and output. */
export function connectToClient(): Connection {
  // An editor would rather have one answer missing than no server.
  process.removeAllListeners("uncaughtException");
  process.on("uncaughtException", (error) => console.error(error));
  return createConnection(process.stdin, process.stdout);
}
