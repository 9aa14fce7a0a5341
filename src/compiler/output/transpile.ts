import { dirname, resolve } from "pathe";
import { ts, type TypeScript } from "../libraries/typescript.js";
import type { Target } from "../options.js";
import { HostFiles } from "../text/host-files.js";
import type { Host } from "../text/host.js";
import { configPathFor } from "../text/project-config.js";
import { ProgramFactory } from "../types/checker/program.js";
import { COMMON_OPTIONS, Project } from "../types/checker/project.js";
import { withBlankLines } from "./layout.js";

const OPTIONS: TypeScript.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  newLine: ts.NewLineKind.LineFeed,
};

/** TypeScript drops blank lines and may drop or move leading comments, so the header is put back by hand. */
function keepingLayout(module: string, convert: (body: string) => string): string {
  const [header = "", ...rest] = module.split("\n\n");
  return `${header}\n\n${withBlankLines(convert(rest.join("\n\n")))}`;
}

function transpile(module: string, target: Target, sourceMap = false): TypeScript.TranspileOutput {
  const compilerOptions = {
    ...OPTIONS,
    sourceMap,
    rewriteRelativeImportExtensions: false,
    ...(target === "cjs" && { module: ts.ModuleKind.CommonJS }),
  };
  return ts.transpileModule(module, { compilerOptions });
}

export function toJavaScript(module: string, target: Target): string {
  return keepingLayout(module, (body) => transpile(body, target).outputText);
}

/** The code of `toJavaScript` in another layout, with a source map that leads back to `module`. */
export function toMappedJavaScript(module: string, target: Target): { text: string; map: string } {
  const { outputText, sourceMapText = "" } = transpile(module, target, true);
  return { text: outputText, map: sourceMapText };
}

/** Without its library, TypeScript declares a method such as `[Symbol.iterator]` twice. */
function hasComputedMember(declarations: string): boolean {
  return ts
    .createSourceFile("module.d.ts", declarations, ts.ScriptTarget.Latest)
    .statements.filter(ts.isClassDeclaration)
    .some(({ members }) => members.some(({ name }) => name && ts.isComputedPropertyName(name)));
}

export function toDeclarations(module: string, path: string, host: Host): string {
  return keepingLayout(module, (body) => {
    const { outputText, diagnostics } = ts.transpileDeclaration(body, {
      compilerOptions: OPTIONS,
      reportDiagnostics: true,
    });
    if (!diagnostics?.length && !hasComputedMember(outputText)) return outputText;
    // Something that `%code` exports has no annotation, or a member is named by a symbol that only the library knows.
    const root = resolve(`${path}.descant.ts`);
    const files = new HostFiles(host, [path]);
    const config = configPathFor(dirname(root), files);
    const project = config === undefined ? undefined : new Project(config, files);
    const settings = { ...COMMON_OPTIONS, ...project?.resolution, ...project?.environment };
    const options = { ...settings, ...OPTIONS, allowJs: false, declaration: true };
    const program = new ProgramFactory(files).create(new Map([[root, body]]), options, project?.ambientFiles());
    let inferred = outputText;
    program.emit(program.getSourceFile(root), (_path, text) => void (inferred = text), undefined, true);
    return inferred;
  });
}
