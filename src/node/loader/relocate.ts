import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { ts, type TypeScript } from "../../compiler/libraries/typescript.js";

/** Gives the URL to import in place of `specifier`. `isLazy` is true for `import()`. */
export type Redirect = (specifier: string, isLazy: boolean) => string;

/** Rewrites the imports and `import.meta` of a JavaScript module, so that it runs anywhere as it would at `path`. */
export function relocate(code: string, path: string, redirect: Redirect): string {
  const file = ts.createSourceFile("module.js", code, ts.ScriptTarget.Latest);
  const pieces: string[] = [];
  let copied = 0;

  function replace(node: TypeScript.Node, value: unknown): void {
    pieces.push(code.slice(copied, node.getStart(file)), JSON.stringify(value));
    copied = node.end;
  }

  function visit(node: TypeScript.Node, parent: TypeScript.Node): void {
    if (ts.isStringLiteralLike(node) && isSpecifier(node, parent)) {
      replace(node, redirect(node.text, ts.isCallExpression(parent)));
    } else if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) {
      replace(node, { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) });
    } else {
      node.forEachChild((child) => visit(child, node));
    }
  }

  visit(file, file);
  return pieces.join("") + code.slice(copied);
}

function isSpecifier(node: TypeScript.Node, parent: TypeScript.Node): boolean {
  if (ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent)) return parent.moduleSpecifier === node;
  return (
    ts.isCallExpression(parent) &&
    parent.expression.kind === ts.SyntaxKind.ImportKeyword &&
    parent.arguments[0] === node
  );
}
