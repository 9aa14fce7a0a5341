import { dirname, resolve } from "pathe";
import { ts } from "../../compiler/libraries/typescript.js";
import { HostFiles } from "../../compiler/text/host-files.js";
import { configPathFor } from "../../compiler/text/project-config.js";
import { COMMON_OPTIONS, Project } from "../../compiler/types/checker/project.js";
import { diskHost } from "../host.js";

/** The project's own file that TypeScript takes `specifier` for, by `paths`, `baseUrl` and the like. */
export function resolveAlias(specifier: string, importer: string): string | undefined {
  const path = resolve(importer);
  if (path.includes("/node_modules/") && !path.endsWith(".gram")) return undefined;
  const files = new HostFiles(diskHost, [path]);
  const config = configPathFor(dirname(path), files);
  if (config === undefined) return undefined;
  const options = { ...COMMON_OPTIONS, ...new Project(config, files).resolution };
  const found = ts.resolveModuleName(specifier, path, options, files).resolvedModule;
  if (!found || found.isExternalLibraryImport) return undefined;
  const code = found.resolvedFileName.replace(/\.d\.([cm]?)ts$/, ".$1js");
  return files.fileExists(code) ? code : undefined;
}
