import { dirname, relative, resolve, sep } from "node:path";
import { watch, type FSWatcher } from "chokidar";
import { cannot, isFolder, shown } from "../files.js";
import { reportFailure } from "../report.js";

/** Says when files change. It watches their folders, since editors save by replacing, and an import may not exist yet. */
export class Watcher {
  /** By what each watches. */
  readonly #watchers = new Map<string, FSWatcher>();
  #files = new Set<string>();
  #hasChanged = false;
  #wake = (): void => {};

  /** From now on, watches exactly these files, and these folders at any depth for grammars. */
  async follow(files: readonly string[], trees: readonly string[]): Promise<void> {
    this.#files = new Set(files.map((file) => resolve(file)));
    const wanted = new Map<string, { folder: string; deep: boolean }>();
    // A running watcher never reconsiders a file that it ignored, so these are part of its key.
    const unusual = [...this.#files].filter((file) => !file.endsWith(".gram")).sort();
    const want = (folder: string, deep: boolean): void => {
      if (!isFolder(folder) && dirname(folder) !== folder) want(dirname(folder), false);
      else wanted.set(JSON.stringify([folder, deep, unusual]), { folder, deep });
    };
    for (const file of this.#files) want(dirname(file), false);
    for (const tree of trees) want(tree, true);

    for (const [key, { folder, deep }] of wanted) {
      const running = this.#watchers.get(key);
      if (running && !running.closed) continue;
      this.#watchers.set(key, await this.#start(folder, deep));
    }
    for (const [key, watcher] of this.#watchers) {
      if (wanted.has(key)) continue;
      this.#watchers.delete(key);
      await watcher.close();
    }
  }

  /** Settles once something has changed since `forgetChanges`. */
  async changed(): Promise<void> {
    if (!this.#hasChanged) await new Promise<void>((wake) => (this.#wake = wake));
  }

  forgetChanges(): void {
    this.#hasChanged = false;
  }

  async #start(folder: string, deep: boolean): Promise<FSWatcher> {
    const isPassedOver = (name: string): boolean => name === "node_modules" || name === ".git";
    const watcher = watch(folder, {
      ignoreInitial: true,
      ignorePermissionErrors: true,
      depth: deep ? undefined : 0,
      ignored: (path, stats) =>
        relative(folder, path).split(sep).some(isPassedOver) || (stats?.isFile() === true && !this.#matters(path)),
    });
    watcher.on("all", () => {
      this.#hasChanged = true;
      this.#wake();
    });
    // A folder that is made again is another folder, for `follow` to watch afresh.
    watcher.on("unlinkDir", (path) => void (resolve(path) === folder && watcher.close()));
    watcher.on("error", (error) => reportFailure(cannot(`watch ${shown(folder)}`, error)));
    await new Promise<void>((ready) => watcher.once("ready", ready));
    return watcher;
  }

  #matters(path: string): boolean {
    return path.endsWith(".gram") || this.#files.has(resolve(path));
  }
}
