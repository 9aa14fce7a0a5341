import { relative, resolve } from "pathe";
import { ts, type TypeScript } from "../../libraries/typescript.js";
import type { CodeKind, MoveImports } from "../inferred.js";

const PREFIXES: Readonly<Record<CodeKind, string>> = { statements: "", expression: "$ = ", type: "type $ = " };

/** The string that names a module, if `node` imports, exports from or augments one. */
export function specifierOf(node: TypeScript.Node): TypeScript.StringLiteralLike | undefined {
  let name: TypeScript.Node | undefined;
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) name = node.moduleSpecifier;
  else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) name = node.arguments[0];
  else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) name = node.argument.literal;
  else if (ts.isExternalModuleReference(node)) name = node.expression;
  else if (ts.isModuleDeclaration(node)) name = node.name;
  return name && ts.isStringLiteralLike(name) ? name : undefined;
}

/** `code` with each module specifier replaced, and nothing else changed. */
export function withSpecifiers(code: string, kind: CodeKind, replace: (specifier: string) => string): string {
  if (!/\b(?:import|export|module)\b/.test(code)) return code;
  const prefix = PREFIXES[kind];
  const file = ts.createSourceFile("code.ts", prefix + code, ts.ScriptTarget.Latest);
  let result = "";
  let copied = prefix.length;
  const visit = (node: TypeScript.Node): void => {
    const specifier = specifierOf(node);
    const replacement = specifier && replace(specifier.text);
    if (specifier && replacement !== undefined && replacement !== specifier.text) {
      const start = specifier.getStart(file) + 1;
      const isSpecial = (character: string): boolean => character === "\\" || character === file.text[start - 1];
      result += file.text.slice(copied, start) + replacement.replace(/./g, (c) => (isSpecial(c) ? `\\${c}` : c));
      copied = specifier.end - 1;
    }
    node.forEachChild(visit);
  };
  visit(file);
  return result + file.text.slice(copied);
}

/** Statements with each `export … from` as a bare import. */
export function withoutReexports(code: string): string {
  const file = ts.createSourceFile("code.ts", code, ts.ScriptTarget.Latest);
  const texts = file.statements.map((each) => {
    const source = ts.isExportDeclaration(each) && each.moduleSpecifier?.getText(file);
    return source ? `\nimport ${source};\n` : each.getFullText(file);
  });
  return texts.join("");
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}

/** The specifier of `path` in a module of `folder`. */
export function relativeSpecifier(folder: string, path: string): string {
  const near = relative(folder, path);
  return isRelative(near) ? near : `./${near}`;
}

export const moveImports: MoveImports = (code, kind, from, to) => {
  if (resolve(from) === resolve(to)) return code;
  return withSpecifiers(code, kind, (specifier) => {
    if (!isRelative(specifier)) return specifier;
    const moved = relativeSpecifier(resolve(to), resolve(from, specifier));
    // Without the slash, a file of the folder's name would come before its index.
    return /(?:^|\/)\.{0,2}$/.test(specifier) && !moved.endsWith("/") ? `${moved}/` : moved;
  });
};
