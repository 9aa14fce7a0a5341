import { dirname } from "pathe";
import { matchFiles, ts, type TypeScript } from "../../libraries/typescript.js";
import { MARK } from "../../text/generated.js";
import type { HostFiles } from "../../text/host-files.js";

/** The options that decide what an import means. */
const RESOLUTION = [
  "paths",
  "pathsBasePath",
  "baseUrl",
  "rootDirs",
  "moduleSuffixes",
  "customConditions",
  "allowArbitraryExtensions",
  "jsx",
  "jsxImportSource",
];

/** What a grammar's code is checked with under any settings. */
export const COMMON_OPTIONS: TypeScript.CompilerOptions = {
  strict: true,
  skipLibCheck: true,
  allowJs: true,
  allowImportingTsExtensions: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};

/** A tsconfig.json, as TypeScript reads it. Its errors are for the project's own tools to report. */
export class Project {
  /** The config, and those that it extends. */
  readonly configPaths: readonly string[];
  readonly #path: string;
  readonly #files: HostFiles;
  readonly #options: TypeScript.CompilerOptions;

  constructor(path: string, files: HostFiles) {
    this.#path = path;
    this.#files = files;
    const extended = new Map<string, TypeScript.ExtendedConfigCacheEntry>();
    this.#options = this.#parse(() => [], extended).options;
    this.configPaths = [path, ...extended.keys()];
  }

  /** How imports are resolved. */
  get resolution(): TypeScript.CompilerOptions {
    return Object.fromEntries(Object.entries(this.#options).filter(([name]) => RESOLUTION.includes(name)));
  }

  /** Which globals there are, and what reading an array or an optional property gives. */
  get environment(): TypeScript.CompilerOptions {
    const { lib, types, typeRoots, noUncheckedIndexedAccess, exactOptionalPropertyTypes } = this.#options;
    return {
      configFilePath: this.#path,
      // A parser needs ES2022 in any case.
      lib: lib ? ["lib.es2022.d.ts", ...lib] : ["lib.esnext.full.d.ts"],
      // Before version 6, TypeScript took all that are installed.
      types: types ?? ["*"],
      typeRoots,
      noUncheckedIndexedAccess,
      exactOptionalPropertyTypes,
    };
  }

  /** The project's files that may declare globals, such as vite-env.d.ts. This reads all its sources. */
  ambientFiles(): string[] {
    const { entriesOf, realpath, directoryExists, readFile } = this.#files;
    const { fileNames } = this.#parse((root, extensions, excludes = [], includes, depth) =>
      matchFiles(root, extensions, excludes, includes, true, root, depth, entriesOf, realpath, directoryExists),
    );
    return fileNames.filter((path) => {
      const text = readFile(path) ?? "";
      return !text.startsWith(MARK) && (/\.d\.[cm]?ts$/.test(path) || /declare global|<reference /.test(text));
    });
  }

  #parse(
    readDirectory: TypeScript.ParseConfigHost["readDirectory"],
    extended?: Map<string, TypeScript.ExtendedConfigCacheEntry>,
  ): TypeScript.ParsedCommandLine {
    const path = this.#path;
    const source = ts.readJsonConfigFile(path, this.#files.readFile);
    const host = { ...this.#files, useCaseSensitiveFileNames: true, readDirectory };
    return ts.parseJsonSourceFileConfigFileContent(source, host, dirname(path), {}, path, [], [], extended);
  }
}
