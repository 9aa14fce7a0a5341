import { dirname, resolve } from "pathe";
import { getLibFiles, libFolderInMemoryPath, ts, type TypeScript } from "../../libraries/typescript.js";
import type { HostFiles } from "../../text/host-files.js";
import type { Host } from "../../text/host.js";

const LIBRARY = new Map(getLibFiles().map(({ fileName, text }) => [`${libFolderInMemoryPath}/${fileName}`, text]));

/** The library files never change, and parsing them is most of a small check. */
const parsedLibrary = new Map<string, TypeScript.SourceFile>();

/** The same goes for most of a host's files, from one check in an editor or a watcher to the next. */
const parsedByHost = new WeakMap<Host, Map<string, TypeScript.SourceFile>>();

export function isLibraryFile({ fileName }: TypeScript.SourceFile): boolean {
  return LIBRARY.has(fileName);
}

/** Makes TypeScript programs from texts in memory and what they import from a host. Each imported file is read once. */
export class ProgramFactory {
  readonly #files: HostFiles;
  readonly #earlier: Map<string, TypeScript.SourceFile>;
  readonly #parsed = new Map<string, TypeScript.SourceFile>();

  constructor(files: HostFiles) {
    this.#files = files;
    this.#earlier = parsedByHost.get(files.host) ?? new Map();
    parsedByHost.set(files.host, this.#earlier);
  }

  /** `roots` are texts by absolute paths, and `others` are files of the host. */
  create(
    roots: ReadonlyMap<string, string>,
    options: TypeScript.CompilerOptions,
    others: readonly string[] = [],
  ): TypeScript.Program {
    const files = this.#files;
    const folders = [...roots.keys()].map((path) => `${dirname(path)}/`);
    const readFile = (path: string): string | undefined => roots.get(path) ?? LIBRARY.get(path) ?? files.readFile(path);
    return ts.createProgram([...roots.keys(), ...others], options, {
      readFile,
      fileExists: (path) => roots.has(path) || LIBRARY.has(path) || files.fileExists(path),
      directoryExists: (path) => folders.some((folder) => folder.startsWith(path)) || files.directoryExists(path),
      getDirectories: (path) => [...files.entriesOf(path).directories],
      realpath: (path) => (roots.has(path) ? path : files.realpath(path)),
      getSourceFile: (path, version) => {
        const cache = LIBRARY.has(path) ? parsedLibrary : roots.has(path) ? undefined : this.#parsed;
        const known = cache?.get(path);
        const text = known ? undefined : readFile(path);
        if (text === undefined) return known;
        const earlier = this.#earlier.get(path);
        const file = earlier?.text === text ? earlier : ts.createSourceFile(path, text, version);
        if (cache === this.#parsed) this.#earlier.set(path, file);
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
}
