import { ts, type TypeScript } from "./typescript.js";

/** A program of `source` alone, without libraries or imports: enough to say where each name is declared. */
export function programOf(source: TypeScript.SourceFile): TypeScript.Program {
  const host: TypeScript.CompilerHost = {
    getSourceFile: () => source,
    getDefaultLibFileName: () => "",
    writeFile: () => {},
    getCurrentDirectory: () => "",
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    fileExists: (name) => name === source.fileName,
    readFile: () => undefined,
  };
  return ts.createProgram([source.fileName], { noLib: true, noResolve: true, types: [] }, host);
}
