import { dirname, isAbsolute, relative, resolve } from "pathe";
import { getLibFiles, libFolderInMemoryPath, ts, type TypeScript } from "../../libraries/typescript.js";
import type { Host } from "../../text/host.js";

const LIBRARY = new Map(getLibFiles().map(({ fileName, text }) => [`${libFolderInMemoryPath}/${fileName}`, text]));

/** The library files never change, and parsing them is most of a small check. */
const parsedLibrary = new Map<string, TypeScript.SourceFile>();

/** Makes TypeScript programs from texts in memory and what they import from a host. Each imported file is read once. */
export class ProgramFactory {
  readonly #host: Host;
  readonly #isRelative: boolean;
  readonly #parsed = new Map<string, TypeScript.SourceFile>();

  /** `grammarPaths` tell whether the host knows its files by relative paths. */
  constructor(host: Host, grammarPaths: readonly string[]) {
    this.#host = host;
    this.#isRelative = !grammarPaths.some((path) => isAbsolute(path));
  }

  /** `roots` are texts by absolute paths. */
  create(roots: ReadonlyMap<string, string>, options: TypeScript.CompilerOptions): TypeScript.Program {
    const host = this.#host;
    const folders = [...roots.keys()].map((path) => `${dirname(path)}/`);
    const readFile = (path: string): string | undefined => roots.get(path) ?? LIBRARY.get(path) ?? this.#read(path);
    return ts.createProgram([...roots.keys()], options, {
      readFile,
      fileExists: (path) => roots.has(path) || LIBRARY.has(path) || this.fileExists(path),
      directoryExists: (path) =>
        folders.some((folder) => folder.startsWith(path)) || (host.directoryExists?.(this.#forHost(path)) ?? true),
      realpath: (path) => (roots.has(path) ? path : resolve(host.realPath?.(this.#forHost(path)) ?? path)),
      getSourceFile: (path, version) => {
        const cache = LIBRARY.has(path) ? parsedLibrary : roots.has(path) ? undefined : this.#parsed;
        const known = cache?.get(path);
        const text = known ? undefined : readFile(path);
        if (text === undefined) return known;
        const file = ts.createSourceFile(path, text, version);
        cache?.set(path, file);
        return file;
      },
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
      getDefaultLibLocation: () => libFolderInMemoryPath,
      getDefaultLibFileName: (each) => `${libFolderInMemoryPath}/${ts.getDefaultLibFileName(each)}`,
      getCurrentDirectory: () => resolve("."),
      getCanonicalFileName: (path) => path,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => "\n",
      writeFile: () => {},
    });
  }

  fileExists(path: string): boolean {
    return this.#host.fileExists?.(this.#forHost(path)) ?? this.#read(path) !== undefined;
  }

  /** TypeScript says that it cannot find a file that cannot be read. */
  #read(path: string): string | undefined {
    try {
      return this.#host.readFile(this.#forHost(path));
    } catch {
      return undefined;
    }
  }

  #forHost(path: string): string {
    return this.#isRelative ? relative(".", path) || "." : path;
  }
}
