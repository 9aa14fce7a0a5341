import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { ts, type TypeScript } from "../../compiler/libraries/typescript.js";
import { specifierOf } from "../../compiler/types/checker/specifiers.js";

/** Gives the URL to import in place of `specifier`. `isLazy` is true for `import()`. */
export type Redirect = (specifier: string, isLazy: boolean) => string;

/** Rewrites the imports and `import.meta` of a JavaScript module, so that it runs anywhere as it would at `path`. */
export function relocate(code: string, path: string, redirect: Redirect): string {
  const file = ts.createSourceFile("module.js", code, ts.ScriptTarget.Latest);
  const pieces: string[] = [];
  let copied = 0;

  function replace(node: TypeScript.Node, text: string): void {
    pieces.push(code.slice(copied, node.getStart(file)), text);
    copied = node.end;
  }

  function visit(node: TypeScript.Node, parent: TypeScript.Node): void {
    if (ts.isStringLiteralLike(node) && specifierOf(parent) === node) {
      replace(node, JSON.stringify(redirect(node.text, ts.isCallExpression(parent))));
    } else if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) {
      const meta = JSON.stringify({ url: pathToFileURL(path).href, filename: path, dirname: dirname(path) });
      // Bundlers add `env`. A call, since a brace or a parenthesis cannot begin every statement.
      replace(node, `globalThis.Object.assign(${meta}, { env: globalThis.process.env })`);
    } else {
      node.forEachChild((child) => visit(child, node));
    }
  }

  visit(file, file);
  return pieces.join("") + code.slice(copied);
}
