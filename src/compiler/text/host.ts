/**
 * Where the compiler gets files from: imported grammars, tsconfig.json, and the TypeScript that `%code` imports. Paths
 * have forward slashes, and are relative if the grammar's own is.
 */
export interface Host {
  /** The file's text, or undefined if there is no such file. It may throw an Error that says why it cannot be read. */
  readFile(path: string): string | undefined;
  /** Spares reading a file only to see that it is there. */
  fileExists?(path: string): boolean;
  /** Spares looking for files in a folder that is not there. */
  directoryExists?(path: string): boolean;
  /** Lets TypeScript find the declaration files that tsconfig.json includes, and the packages in `@types`. */
  readDirectory?(path: string): FolderEntries;
  /** The path with its symbolic links followed, so that TypeScript finds what a linked package depends on. */
  realPath?(path: string): string;
  /** The file that `%import "specifier"` means in the file `importer`. Undefined leaves that to the compiler. It may throw. */
  resolveImport?(specifier: string, importer: string): string | undefined;
}

/** The names of what a folder holds. */
export interface FolderEntries {
  readonly files: readonly string[];
  readonly directories: readonly string[];
}

export const NO_FILES: Host = { readFile: () => undefined };
