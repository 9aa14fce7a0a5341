import { ts, type TypeScript } from "../../libraries/typescript.js";
import type { HostFiles } from "../../text/host-files.js";

const isInstalled = (path: string): boolean => path.includes("/node_modules/");

/** The specifiers that a module imports. */
export function importsIn(text: string): string[] {
  return ts.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => fileName);
}

/** The project's own files that a module imports, directly or not. For one that is missing, the paths that were tried. */
export function filesImportedBy(
  path: string,
  text: string,
  options: TypeScript.CompilerOptions,
  files: HostFiles,
): string[] {
  const found = new Set([path]);
  const missing = new Set<string>();
  for (const importer of found) {
    for (const specifier of importsIn(importer === path ? text : (files.readFile(importer) ?? ""))) {
      const tried: string[] = [];
      const fileExists = (each: string): boolean => tried.push(each) > 0 && files.fileExists(each);
      const host = {
        ...files,
        fileExists,
        directoryExists: (each: string) => !isInstalled(each) || files.directoryExists(each),
      };
      const resolved = ts.resolveModuleName(specifier, importer, options, host).resolvedModule?.resolvedFileName;
      if (resolved === undefined) {
        for (const each of tried) if (!isInstalled(each) && !each.endsWith("/package.json")) missing.add(each);
      } else if (!isInstalled(resolved)) found.add(resolved);
    }
  }
  return [...found, ...missing].slice(1);
}
