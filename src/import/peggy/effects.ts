// Which code must run exactly when Peggy would run it. All other code may be left out or remembered, which is faster.
import { ts, type TypeScript } from "../../compiler/libraries/typescript.js";
import { reachable } from "../../compiler/model/graph.js";
import {
  ABOUT_MATCH,
  CHANGING_FUNCTIONS,
  CHANGING_METHODS,
  IMPURE_CALLS,
  PURE_GLOBALS,
  PURE_METHODS,
} from "./built-ins.js";
import { argumentsFor } from "./calls.js";
import { Freshness, isAssigned, isMember } from "./freshness.js";
import { callOf, isInside, nodesIn, referencesIn, type Script } from "./script.js";

/** A statement of an initialiser, or the function of a block. */
type Unit = TypeScript.Statement;

/** What a unit does by itself. */
interface Doings {
  changes: boolean;
  /** The freshness of each object that it changes. */
  readonly depths: number[];
  throws: boolean;
  /** It calls a value that could be any function. */
  callsUnknown: boolean;
  /** The variables of the initialisers that it names. */
  readonly variables: Set<TypeScript.Declaration>;
  /** The other names that it does not declare. */
  readonly globals: Set<string>;
}

function rootOf(node: TypeScript.Expression): TypeScript.Expression {
  return isMember(node) || ts.isParenthesizedExpression(node) ? rootOf(node.expression) : node;
}

function initialValueOf(declaration: TypeScript.Declaration): TypeScript.Expression | undefined {
  return ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
}

export function isFunction(declaration: TypeScript.Declaration): boolean {
  const value = initialValueOf(declaration);
  return (
    ts.isFunctionDeclaration(declaration) || ts.isClassDeclaration(declaration) || (!!value && ts.isFunctionLike(value))
  );
}

function isPrimitive(declaration: TypeScript.Declaration): boolean {
  const value = initialValueOf(declaration);
  return (
    !!value && (ts.isStringLiteralLike(value) || /^(?:-?\d[\w.]*|true|false|null|\/.*\/[imsu]*)$/.test(value.getText()))
  );
}

/** The specifier of `require("…")`. */
export function requiredBy(node: TypeScript.Node, script: Script): string | undefined {
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression) || node.expression.text !== "require")
    return undefined;
  const [specifier] = node.arguments;
  return specifier && ts.isStringLiteralLike(specifier) && !script.declarationOf(node.expression)
    ? specifier.text
    : undefined;
}

export class Effects {
  readonly #script: Script;
  readonly #statements: readonly Unit[];
  readonly #doings = new Map<Unit, Doings>();
  readonly #reassigned = new Set<TypeScript.Declaration>();
  /** Those whose value is changed, or handed to code that could change it. */
  readonly #exposed = new Set<TypeScript.Declaration>();
  readonly #anyChanges: boolean;
  readonly #anyForeign: boolean;

  constructor(script: Script) {
    this.#script = script;
    this.#statements = [...script.globalStatements, ...script.statements];
    for (const statement of this.#statements) this.#doings.set(statement, this.#inspect(statement));
    const blocks = [...script.blocks.values()];
    for (const block of blocks) this.#doings.set(block.declaration, this.#inspect(block.declaration));
    this.#anyChanges = blocks.some(({ declaration }) => this.#changes(declaration));
    this.#anyForeign =
      script.globalStatements.some(ts.isImportDeclaration) ||
      [...this.#doings.values()].some(({ globals }) =>
        [...globals].some((name) => !PURE_GLOBALS.has(name) && !ABOUT_MATCH.has(name) && name !== "input"),
      );
  }

  /** The statement of an initialiser that declares `variable`. */
  statementOf(variable: TypeScript.Declaration): Unit | undefined {
    return this.#statements.find((each) => isInside(variable, each));
  }

  variablesIn(unit: Unit): ReadonlySet<TypeScript.Declaration> {
    return this.#of(unit).variables;
  }

  globalsIn(unit: Unit): ReadonlySet<string> {
    return this.#of(unit).globals;
  }

  /** The globals that the helpers of `unit` name. */
  globalsBehind(unit: Unit): Set<string> {
    return new Set(
      this.#reached(unit)
        .slice(1)
        .flatMap(({ globals }) => [...globals]),
    );
  }

  isReassigned(variable: TypeScript.Declaration): boolean {
    return this.#reassigned.has(variable);
  }

  /** Whether two parses cannot tell if they share it. */
  isConstant(variable: TypeScript.Declaration): boolean {
    return !this.#reassigned.has(variable) && !this.#exposed.has(variable);
  }

  /** Whether running `unit`, with all that it may call, can be noticed or can notice when it is run. */
  hasEffects(unit: Unit): boolean {
    return (
      this.#changes(unit) ||
      this.#reached(unit).some(
        ({ callsUnknown, variables, globals }) =>
          (callsUnknown && (this.#anyChanges || this.#anyForeign)) ||
          (this.#anyChanges && (globals.has("options") || [...variables].some((each) => !this.isConstant(each)))),
      )
    );
  }

  mayThrow(unit: Unit): boolean {
    return this.#reached(unit).some(({ throws }) => throws);
  }

  #changes(unit: Unit): boolean {
    const reached = this.#reached(unit);
    const depths = reached.flatMap((each) => each.depths);
    // Once an array of fresh elements is changed, it may hold others.
    return reached.some(({ changes }) => changes) || (depths.includes(1) && depths.some((depth) => depth > 1));
  }

  #of(unit: Unit): Doings {
    const doings = this.#doings.get(unit);
    if (!doings) throw new Error("internal error: code that was not inspected");
    return doings;
  }

  #reached(unit: Unit): Doings[] {
    const next = (each: Unit): Unit[] => [...this.variablesIn(each)].flatMap((variable) => this.#sourcesOf(variable));
    return [...reachable([unit], next)].map((each) => this.#of(each));
  }

  /** The statements that may have given `variable` its value, or put a function into it. */
  #sourcesOf(variable: TypeScript.Declaration): Unit[] {
    const fillsIn = (each: Unit): boolean =>
      !this.isConstant(variable) &&
      !ts.isFunctionDeclaration(each) &&
      this.#of(each).changes &&
      this.variablesIn(each).has(variable);
    return this.#statements.filter((each) => isInside(variable, each) || fillsIn(each));
  }

  #inspect(unit: Unit): Doings {
    const script = this.#script;
    const doings: Doings = {
      changes: false,
      depths: [],
      throws: false,
      callsUnknown: false,
      variables: new Set(),
      globals: new Set(),
    };
    for (const name of referencesIn(unit)) {
      const declaration = script.declarationOf(name);
      if (!declaration) {
        doings.globals.add(name.text);
        doings.changes ||= isAssigned(name);
      } else if (this.#script.isShared(declaration)) this.#noteUse(name, declaration, doings);
    }

    const changed: TypeScript.Expression[] = [];
    for (const node of nodesIn(unit)) {
      doings.throws ||= ts.isThrowStatement(node);
      if (isMember(node) && isAssigned(node)) changed.push(node.expression);
      if (ts.isCallExpression(node) || ts.isNewExpression(node)) changed.push(...this.#noteCall(node, doings));
      if (ts.isTaggedTemplateExpression(node)) doings.callsUnknown = true;
    }
    const freshness = new Freshness(script);
    const depthOf = (target: TypeScript.Expression): number => {
      const root = rootOf(target);
      const variable = ts.isIdentifier(root) ? script.declarationOf(root) : undefined;
      if (target.kind === ts.SyntaxKind.ThisKeyword && ts.findAncestor(target, ts.isConstructorDeclaration)) return 1;
      if (!variable || !this.#script.isShared(variable)) return freshness.of(target);
      if (isPrimitive(variable)) return 1;
      this.#exposed.add(variable);
      return 0;
    };
    doings.depths.push(...changed.map(depthOf));
    doings.changes ||= doings.depths.includes(0);
    return doings;
  }

  #noteUse(name: TypeScript.Identifier, variable: TypeScript.Declaration, doings: Doings): void {
    doings.variables.add(variable);
    const { parent } = name;
    if (isAssigned(name)) {
      this.#reassigned.add(variable);
      doings.changes = true;
    }
    const isOnlyRead =
      (isMember(parent) && parent.expression === name) ||
      (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword) ||
      (ts.isVariableDeclaration(parent) && !ts.isIdentifier(parent.name));
    if (!isOnlyRead && !isFunction(variable) && !isPrimitive(variable)) this.#exposed.add(variable);
  }

  /** Returns the objects that the call changes. */
  #noteCall(call: TypeScript.CallExpression | TypeScript.NewExpression, doings: Doings): TypeScript.Expression[] {
    const isIndirect =
      ts.isPropertyAccessExpression(call.expression) && /^(?:call|apply)$/.test(call.expression.name.text);
    const callee = isIndirect && isMember(call.expression) ? call.expression.expression : call.expression;
    const root = rootOf(callee);
    const declaration = ts.isIdentifier(root) ? this.#script.declarationOf(root) : undefined;
    const method = ts.isPropertyAccessExpression(callee) ? callee.name.text : "";
    if (requiredBy(call, this.#script) !== undefined || ts.isFunctionLike(root)) return [];
    if (isIndirect && CHANGING_METHODS.has(method)) return call.arguments?.slice(0, 1) ?? [];
    if (ts.isIdentifier(root) && !declaration) {
      if (CHANGING_FUNCTIONS.test(callee.getText())) return isIndirect ? [callee] : (call.arguments?.slice(0, 1) ?? []);
      const isPure = PURE_GLOBALS.has(root.text) || ABOUT_MATCH.has(root.text) || root.text === "input";
      doings.changes ||= isPure
        ? IMPURE_CALLS.test(callee.getText())
        : !(root.text === "options" && PURE_METHODS.has(method));
      return [];
    }
    if (isMember(callee) && CHANGING_METHODS.has(method)) return [callee.expression];
    if (PURE_METHODS.has(method)) {
      // A function that is passed by name is called too.
      doings.callsUnknown ||=
        call.arguments?.[0] !== undefined &&
        /^(?:forEach|map|flatMap|reduce)/.test(method) &&
        this.#isUnknownFunction(call.arguments[0]);
      return [];
    }
    if (!this.#isUnknownFunction(callee)) return [];
    doings.callsUnknown = true;
    // A method of the user's own may change its object.
    return declaration && this.#script.isShared(declaration) && callOf(callee) ? [root] : [];
  }

  #isUnknownFunction(node: TypeScript.Expression): boolean {
    if (!ts.isIdentifier(node)) return !ts.isFunctionLike(node);
    const declaration = this.#script.declarationOf(node);
    if (!declaration) return !PURE_GLOBALS.has(node.text);
    // What such a function does counts where it is written.
    if (!ts.isParameter(declaration)) return !isFunction(declaration);
    const passed = argumentsFor(declaration, this.#script) ?? [];
    return passed.length === 0 || !passed.every(ts.isFunctionLike);
  }
}
