import { resolve } from "node:path";

/** What is needed of Vite's development server. */
export interface DevServer {
  readonly watcher: {
    add(paths: string[]): unknown;
    on(event: "all", listener: (event: string, path: string) => void): unknown;
    emit(event: "change", path: string): unknown;
  };
  readonly ws: { send(payload: { type: "full-reload" }): void };
}

/** Vite learns what a module depends on only once it has loaded, so the files of a failed grammar are followed here. */
export class FailedLoads {
  /** The files that each failed grammar read or looked for, itself included. */
  readonly #files = new Map<string, readonly string[]>();
  #server: DevServer | undefined;

  serve(server: DevServer): void {
    this.#server = server;
    server.watcher.on("all", (_event, changed) => {
      for (const [grammar, files] of this.#files) {
        if (!files.includes(resolve(changed))) continue;
        this.#files.delete(grammar);
        // Vitest runs again what imports a changed file.
        if (resolve(changed) !== resolve(grammar)) server.watcher.emit("change", grammar);
        server.ws.send({ type: "full-reload" });
      }
    });
  }

  add(grammar: string, files: readonly string[]): void {
    const paths = files.map((file) => resolve(file));
    this.#files.set(grammar, paths);
    this.#server?.watcher.add(paths);
  }

  delete(grammar: string): void {
    this.#files.delete(grammar);
  }
}
