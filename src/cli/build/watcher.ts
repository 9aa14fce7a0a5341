import { statSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { watch, type FSWatcher } from "chokidar";
import { cannot, isFolder, shown } from "../files.js";
import { reportFailure } from "../report.js";

/** Says when files change. It watches their folders, since editors save by replacing, and an import may not exist yet. */
export class Watcher {
  #watchers: FSWatcher[] = [];
  /** What they were started for. */
  #key = "";
  #hasChanged = false;
  #wake = (): void => {};

  /** From now on, watches these files, and these folders at any depth for grammars. */
  async follow(files: readonly string[], trees: readonly string[]): Promise<void> {
    const paths = new Set(files.map((file) => resolve(file)));
    const folders = new Set([...[...paths].map(dirname), ...trees].map(nearestFolder));
    // chokidar neither reconsiders a file that it ignored, nor notices that a folder was swapped for another.
    const key = JSON.stringify([[...paths], trees, [...folders].map(identityOf)]);
    if (key === this.#key) return;
    this.#key = key;
    await Promise.all(this.#watchers.map((watcher) => watcher.close()));
    this.#watchers = await Promise.all(
      [...folders].map((folder) => this.#start(folder, trees.includes(folder), paths)),
    );
    // Nothing was watching meanwhile.
    this.#hasChanged = true;
  }

  /** Settles once something has changed since `forgetChanges`. */
  async changed(): Promise<void> {
    if (!this.#hasChanged) await new Promise<void>((wake) => (this.#wake = wake));
  }

  forgetChanges(): void {
    this.#hasChanged = false;
  }

  async #start(folder: string, deep: boolean, files: ReadonlySet<string>): Promise<FSWatcher> {
    const isPassedOver = (name: string): boolean => name === "node_modules" || name === ".git";
    const matters = (file: string): boolean => files.has(resolve(file)) || (deep && file.endsWith(".gram"));
    const watcher = watch(folder, {
      ignoreInitial: true,
      ignorePermissionErrors: true,
      depth: deep ? undefined : 0,
      ignored: (path, stats) =>
        relative(folder, path).split(sep).some(isPassedOver) || (stats?.isFile() === true && !matters(path)),
    });
    watcher.on("all", () => {
      this.#hasChanged = true;
      this.#wake();
    });
    watcher.on("error", (error) => reportFailure(cannot(`watch ${shown(folder)}`, error)));
    await new Promise<void>((ready) => watcher.once("ready", ready));
    return watcher;
  }
}

function nearestFolder(path: string): string {
  return isFolder(path) || dirname(path) === path ? path : nearestFolder(dirname(path));
}

function identityOf(folder: string): string {
  const stats = statSync(folder, { throwIfNoEntry: false });
  return `${folder} ${stats?.ino} ${stats?.birthtimeMs}`;
}
