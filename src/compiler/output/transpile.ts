import { resolve } from "pathe";
import { ts, type TypeScript } from "../libraries/typescript.js";
import type { Target } from "../options.js";
import type { Host } from "../text/host.js";
import { ProgramFactory } from "../types/checker/program.js";

const OPTIONS: TypeScript.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  newLine: ts.NewLineKind.LineFeed,
};

/** TypeScript drops blank lines and may drop or move leading comments, so the header is put back by hand. */
function keepingLayout(module: string, convert: (body: string) => string): string {
  const [header = "", ...rest] = module.split("\n\n");
  const spaced = convert(rest.join("\n\n")).replace(
    /(?<=^(?!\/\/).*[;}]\n)(?=\/\/|\/\*\*|(?:export )?(?:async )?(?:function|class|const|type|interface|declare) )/gm,
    "\n",
  );
  return `${header}\n\n${spaced}`;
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
    const options = { ...OPTIONS, strict: true, declaration: true, moduleResolution: ts.ModuleResolutionKind.Bundler };
    const root = resolve(`${path}.descant.ts`);
    const program = new ProgramFactory(host, [path]).create(new Map([[root, body]]), options);
    let inferred = outputText;
    program.emit(program.getSourceFile(root), (_path, text) => void (inferred = text), undefined, true);
    return inferred;
  });
}
