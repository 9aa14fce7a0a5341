import { existsSync, realpathSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { resolve } from "import-meta-resolve";
import { resolveAlias } from "./aliases.js";
import { LoadError } from "./load-error.js";

/** What Node would import for `specifier` in the file `importer`, but that sources are found as TypeScript finds them. */
export function resolveImport(specifier: string, importer: string): URL {
  const missing = (): LoadError => new LoadError(`cannot find "${specifier}", which ${basename(importer)} imports`);
  const alias =
    /^(?:\.{0,2}\/|[\w+.-]+:)/.test(specifier) || isBuiltin(specifier) ? undefined : resolveAlias(specifier, importer);
  if (alias !== undefined) return pathToFileURL(realpathSync(alias));
  let url: URL;
  try {
    url = new URL(resolve(specifier, pathToFileURL(importer).href));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_MODULE_NOT_FOUND") throw missing();
    throw new LoadError(`cannot import "${specifier}"`, { cause: error });
  }
  if (url.protocol !== "file:") return url;
  const path = fileURLToPath(url);
  const found = (/^(?:#|\.{0,2}\/)/.test(specifier) ? spellingsOf(path) : [path]).find(isFile);
  if (found === undefined) throw missing();
  return pathToFileURL(realpathSync(found));
}

/** The source comes before a compiled file beside it, which may be stale. */
function spellingsOf(path: string): string[] {
  const endings = [".ts", ".js", "/index.ts", "/index.js"];
  return [path.replace(/\.(m?)js$/, ".$1ts"), path, ...endings.map((ending) => path + ending)];
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
