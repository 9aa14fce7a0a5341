import { readFileSync, realpathSync, statSync, type Stats } from "node:fs";
import type { Host } from "../compiler/text/host.js";
import { decodeText } from "./decode.js";
import { packageFile } from "./package-files.js";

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

export const diskHost: Host = {
  readFile: (path) => (isFile(path) ? decodeText(readFileSync(path)) : undefined),
  fileExists: isFile,
  directoryExists: (path) => statsOf(path)?.isDirectory() === true,
  realPath: (path) => realpathSync(path),
  // The real file, so that a diagnostic in it names a path that an editor can open.
  resolveImport(specifier) {
    if (!specifier.startsWith("descant/grammars/")) return undefined;
    // As in the package's `exports`.
    const recipe = /^descant\/grammars\/examples\/([\w-]+)\.gram$/.exec(specifier)?.[1];
    return packageFile(recipe ? `examples/${recipe}/${recipe}.gram` : specifier.slice("descant/".length));
  },
};
