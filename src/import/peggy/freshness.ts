// Code that changes only objects which nothing else can have seen is still pure.
import { ts, type TypeScript } from "../../compiler/libraries/typescript.js";
import { COPYING_METHODS, ELEMENT_PARAMETERS, FRESH_FUNCTIONS } from "./built-ins.js";
import { argumentsFor } from "./calls.js";
import { elementsOf, isPicked, isRepetition, unwrapped, type Node } from "./read.js";
import { nodesIn, returnedBy, type Script } from "./script.js";

/** Whether `node` is assigned to, alone or as part of a pattern. */
export function isAssigned(node: TypeScript.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === node && kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
    return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === node;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node && isAssigned(parent);
  const isPart = [
    ts.isParenthesizedExpression,
    ts.isArrayLiteralExpression,
    ts.isObjectLiteralExpression,
    ts.isShorthandPropertyAssignment,
    ts.isSpreadElement,
    ts.isSpreadAssignment,
  ].some((test) => test(parent));
  return ts.isDeleteExpression(parent) || (isPart && isAssigned(parent));
}

export function isMember(
  node: TypeScript.Node,
): node is TypeScript.PropertyAccessExpression | TypeScript.ElementAccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** How many levels of a value were made by the running action, its helpers or its own expression. 0 if none. */
export class Freshness {
  readonly #script: Script;
  readonly #open = new Set<TypeScript.Declaration>();

  constructor(script: Script) {
    this.#script = script;
  }

  of(node: TypeScript.Expression): number {
    if (ts.isParenthesizedExpression(node)) return this.of(node.expression);
    if (
      ts.isArrayLiteralExpression(node) ||
      ts.isObjectLiteralExpression(node) ||
      ts.isNewExpression(node) ||
      ts.isRegularExpressionLiteral(node)
    )
      return 1;
    if (ts.isConditionalExpression(node)) return Math.min(this.of(node.whenTrue), this.of(node.whenFalse));
    if (ts.isElementAccessExpression(node)) return Math.max(this.of(node.expression) - 1, 0);
    if (ts.isIdentifier(node)) return this.#ofVariable(node);
    if (!ts.isCallExpression(node)) return 0;
    const { expression: callee } = node;
    return Number(
      FRESH_FUNCTIONS.test(callee.getText()) ||
        (ts.isPropertyAccessExpression(callee) && COPYING_METHODS.has(callee.name.text)),
    );
  }

  #ofVariable(name: TypeScript.Identifier): number {
    const script = this.#script;
    const declaration = script.declarationOf(name);
    if (!declaration || script.isShared(declaration)) return 0;
    const owner = ts.findAncestor(declaration.parent, ts.isFunctionLike) ?? declaration;
    // A closure that is kept may run after the value has been handed on.
    const closure = ts.findAncestor(
      name,
      (each) => each === owner || (ts.isFunctionLike(each) && !ts.isCallExpression(each.parent)),
    );
    if (closure !== owner) return 0;
    // `list = list.concat(…)` is as fresh as the other values of `list`.
    if (this.#open.has(declaration)) return 1;
    this.#open.add(declaration);
    const later = script
      .referencesTo(declaration)
      .filter(isAssigned)
      .map(({ parent }) => (ts.isBinaryExpression(parent) ? this.of(parent.right) : 0));
    const redeclared = nodesIn(owner)
      .filter(ts.isVariableDeclaration)
      .filter(
        (each) => each !== declaration && ts.isIdentifier(each.name) && script.declarationOf(each.name) === declaration,
      )
      .map((each) => this.#atFirst(each, name));
    const result = Math.min(this.#atFirst(declaration, name), ...later, ...redeclared);
    this.#open.delete(declaration);
    return result === Infinity ? 0 : result;
  }

  #atFirst(declaration: TypeScript.Declaration, name: TypeScript.Identifier): number {
    if (ts.isVariableDeclaration(declaration)) {
      const loop = declaration.parent.parent;
      if (ts.isForOfStatement(loop)) return Math.max(this.of(loop.expression) - 1, 0);
      return declaration.initializer ? this.of(declaration.initializer) : Infinity;
    }
    if (!ts.isParameter(declaration)) return 0;
    const block = [...this.#script.blocks.values()].find((each) => each.declaration === declaration.parent);
    if (block) {
      const label = this.#script.labelOf(name, block);
      const isOwn = label && block.owner.type === "action" && elementsOf(block.owner.expression).includes(label);
      return isOwn && this.#script.usesOf(label).every((use) => use.block === block) ? this.#ofMatch(label) : 0;
    }
    const passed = argumentsFor(declaration, this.#script);
    // A helper that is never called has no say in what its callees are given.
    if (passed) return Math.min(Number.MAX_SAFE_INTEGER, ...passed.map((each) => this.of(each)));
    const call = declaration.parent.parent;
    if (
      !ts.isCallExpression(call) ||
      !ts.isPropertyAccessExpression(call.expression) ||
      call.arguments[0] !== declaration.parent
    )
      return 0;
    const index = declaration.parent.parameters.indexOf(declaration);
    const { name: method, expression: receiver } = call.expression;
    if (index === ELEMENT_PARAMETERS.get(method.text)) return Math.max(this.of(receiver) - 1, 0);
    const seed = call.arguments[1];
    return index === 0 && method.text.startsWith("reduce") && seed && this.#returnsOnly(declaration)
      ? this.of(seed)
      : 0;
  }

  /** Whether the function of this parameter returns nothing else, as one that fills an accumulator does. */
  #returnsOnly(parameter: TypeScript.ParameterDeclaration): boolean {
    const results = nodesIn(parameter.parent).filter(ts.isReturnStatement);
    return (
      results.length > 0 &&
      results.every(
        ({ expression }) =>
          expression && ts.isIdentifier(expression) && this.#script.declarationOf(expression) === parameter,
      )
    );
  }

  /** Another rule's value may come from a memo table, and so is never fresh. */
  #ofMatch(written: Node): number {
    const node = unwrapped(written);
    if (isRepetition(node)) return 1 + this.#ofMatch(node.expression);
    if (node.type === "optional") return this.#ofMatch(node.expression);
    if (node.type === "choice") return Math.min(...node.alternatives.map((each) => this.#ofMatch(each)));
    if (node.type === "sequence") return Number(!node.elements.some(isPicked));
    if (node.type !== "action") return 0;
    const result = returnedBy(this.#script.blockOf(node));
    return Number(
      result !== undefined && (ts.isObjectLiteralExpression(result) || ts.isArrayLiteralExpression(result)),
    );
  }
}
