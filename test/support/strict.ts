import { resolve } from "node:path";
import ts from "typescript";

export const STRICTEST = {
  strict: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  noImplicitReturns: true,
  noImplicitOverride: true,
  noFallthroughCasesInSwitch: true,
  noPropertyAccessFromIndexSignature: true,
  allowUnreachableCode: false,
  allowUnusedLabels: false,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  isolatedDeclarations: true,
  declaration: true,
  skipLibCheck: true,
  types: [],
  lib: ["lib.es2022.d.ts"],
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};

/** Library files, by path and settings. Parsing and binding them again would be most of a small check. */
const libraries = new Map();

/** What TypeScript, at its strictest, says of these `{ path, text }` files, one line an error. */
export function strictErrors(files, options = {}) {
  const texts = new Map(files.map(({ path, text }) => [resolve(path), text]));
  const settings = { ...STRICTEST, ...options };
  const host = ts.createCompilerHost(settings);
  const { readFile, fileExists } = host;
  host.readFile = (path) => texts.get(resolve(path)) ?? readFile(path);
  host.fileExists = (path) => texts.has(resolve(path)) || fileExists(path);
  const { getSourceFile } = host;
  host.getSourceFile = (path, ...rest) => {
    if (texts.has(resolve(path)) || !path.includes("/node_modules/")) return getSourceFile(path, ...rest);
    const key = `${path} ${JSON.stringify(options)}`;
    if (!libraries.has(key)) libraries.set(key, getSourceFile(path, ...rest));
    return libraries.get(key);
  };
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.directoryExists = () => true;
  const program = ts.createProgram([...texts.keys()], settings, host);
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file && file.getLineAndCharacterOfPosition(start).line;
    const message = ts.flattenDiagnosticMessageText(messageText, " ");
    return file
      ? `${file.fileName.split("/").at(-1)}:${line + 1}: ${message} | ${file.text.split("\n")[line].trim()}`
      : message;
  });
}
