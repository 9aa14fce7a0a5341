// Finds names in an action. It loads TypeScript, so it is reached by `await import`.
import { programOf } from "../../compiler/libraries/one-file-program.js";
import { ts, type TypeScript } from "../../compiler/libraries/typescript.js";
import type { UserCode } from "../../compiler/model/expression.js";
import { textOf, type Span } from "../../compiler/text/source.js";

export interface CodeName {
  readonly span: Span;
  readonly name: string;
  /** `variable`: one that the code does not declare. `field`: a field of `$value`. */
  readonly kind: "variable" | "field";
  /** Set for `{ x }`, which must keep its other half when `x` is renamed. */
  readonly shorthand?: "value" | "key";
}

export function namesInCode({ span, form }: UserCode): CodeName[] {
  const [before, after] = form === "statements" ? ["(function () ", ")"] : ["(", "\n)"];
  const source = ts.createSourceFile("/code.ts", before + textOf(span) + after, ts.ScriptTarget.Latest, true);
  const checker = programOf(source).getTypeChecker();
  const found: CodeName[] = [];
  const add = (
    node: TypeScript.Identifier | TypeScript.StringLiteralLike,
    kind: CodeName["kind"],
    shorthand?: CodeName["shorthand"],
  ): void => {
    const quote = ts.isIdentifier(node) ? 0 : 1;
    const offset = span.start - before.length;
    const own = { file: span.file, start: offset + node.getStart() + quote, end: offset + node.end - quote };
    found.push({ span: own, name: node.text, kind, ...(shorthand && { shorthand }) });
  };
  const isFree = (node: TypeScript.Identifier): boolean =>
    !checker.resolveName(node.text, node, ts.SymbolFlags.Value, true);
  const isValue = (node: TypeScript.Node | undefined): boolean =>
    !!node && ts.isIdentifier(node) && node.text === "$value" && isFree(node);

  function visit(node: TypeScript.Node): void {
    const { parent } = node;
    if (ts.isPropertyAccessExpression(node) && isValue(node.expression) && ts.isIdentifier(node.name))
      add(node.name, "field");
    else if (
      ts.isElementAccessExpression(node) &&
      isValue(node.expression) &&
      ts.isStringLiteralLike(node.argumentExpression)
    )
      add(node.argumentExpression, "field");
    else if (
      ts.isBindingElement(node) &&
      ts.isObjectBindingPattern(parent) &&
      isValue(parent.parent.initializer) &&
      !node.dotDotDotToken
    ) {
      const key = node.propertyName ?? node.name;
      if (ts.isIdentifier(key)) add(key, "field", node.propertyName ? undefined : "key");
    } else if (ts.isIdentifier(node) && isVariable(node) && isFree(node)) {
      add(node, "variable", ts.isShorthandPropertyAssignment(parent) && parent.name === node ? "value" : undefined);
    }
    ts.forEachChild(node, visit);
  }
  visit(source);
  return found;
}

/** Whether an identifier reads a variable, and is not the name of a property, a label or a type. */
function isVariable(node: TypeScript.Identifier): boolean {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isQualifiedName(parent)) return parent.left === node && !!ts.findAncestor(parent, ts.isTypeQueryNode);
  const named = parent as { name?: unknown; propertyName?: unknown; label?: unknown; typeName?: unknown };
  return ![named.name, named.propertyName, named.label, named.typeName].includes(node);
}
