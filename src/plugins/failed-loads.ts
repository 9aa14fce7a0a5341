import { dirname, resolve } from "node:path";

/** What is needed of Vite's development server. */
export interface DevServer {
  readonly watcher: {
    add(paths: string[]): unknown;
    getWatched(): Record<string, string[]>;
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
    // A watcher that is told of a file again takes it for an old one, if it is made at that moment.
    const watched = this.#server?.watcher.getWatched() ?? {};
    this.#server?.watcher.add(paths.filter((path) => !watched[dirname(path)]?.length));
  }

  delete(grammar: string): void {
    this.#files.delete(grammar);
  }
}
