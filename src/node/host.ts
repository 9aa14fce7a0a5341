import { readdirSync, readFileSync, realpathSync, statSync, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import type { FolderEntries, Host } from "../compiler/text/host.js";
import { decodeText } from "./decode.js";
import { resolveGrammar } from "./resolve-grammar.js";

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function isFile(path: string): boolean {
  return statsOf(path)?.isDirectory() === false;
}

function readDirectory(path: string): FolderEntries {
  const entries = { files: [] as string[], directories: [] as string[] };
  try {
    for (const entry of readdirSync(path, { withFileTypes: true })) {
      const target = entry.isSymbolicLink() ? statsOf(join(path, entry.name)) : entry;
      if (target) entries[target.isDirectory() ? "directories" : "files"].push(entry.name);
    }
  } catch {
    // As for TypeScript itself, a folder that cannot be read is empty.
  }
  return entries;
}

export const diskHost: Host = {
  readFile: (path) => (isFile(path) ? decodeText(readFileSync(path)) : undefined),
  fileExists: isFile,
  directoryExists: (path) => statsOf(path)?.isDirectory() === true,
  readDirectory,
  realPath: (path) => realpathSync(path),
  // The real file, also of a shipped grammar, so that a diagnostic in it names a path that an editor can open.
  resolveImport: (specifier, importer) => resolveGrammar(specifier, dirname(importer)),
};
