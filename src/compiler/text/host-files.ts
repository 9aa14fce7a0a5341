import { dirname, isAbsolute, relative, resolve } from "pathe";
import type { FolderEntries, Host } from "./host.js";

/** A host's files by absolute paths, whichever kind the host takes. A file that cannot be read counts as missing. */
export class HostFiles {
  readonly host: Host;
  readonly #isRelative: boolean;

  /** `knownPaths` tell whether the host knows its files by relative paths. */
  constructor(host: Host, knownPaths: readonly string[]) {
    this.host = host;
    this.#isRelative = !knownPaths.some((path) => isAbsolute(path));
  }

  readonly readFile = (path: string): string | undefined => {
    try {
      return this.host.readFile(this.forHost(path));
    } catch {
      return undefined;
    }
  };

  readonly fileExists = (path: string): boolean =>
    this.host.fileExists?.(this.forHost(path)) ?? this.readFile(path) !== undefined;

  readonly directoryExists = (path: string): boolean => this.host.directoryExists?.(this.forHost(path)) ?? true;

  readonly realpath = (path: string): string => {
    try {
      return resolve(this.host.realPath?.(this.forHost(path)) ?? path);
    } catch {
      return path;
    }
  };

  readonly entriesOf = (path: string): FolderEntries =>
    this.host.readDirectory?.(this.forHost(path)) ?? { files: [], directories: [] };

  forHost(path: string): string {
    return this.#isRelative ? relative(".", path) || "." : path;
  }
}

/** An absolute folder and those around it, the nearest first. */
export function ancestorsOf(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}
