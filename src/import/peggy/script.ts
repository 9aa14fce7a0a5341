// All of a Peggy grammar's JavaScript as one module, so that TypeScript can say what each name in it means.
import { programOf } from "../../compiler/libraries/one-file-program.js";
import { ts, type TypeScript } from "../../compiler/libraries/typescript.js";
import { ImportError, type Place } from "../conversion.js";
import { childrenOf, elementsOf, placeOf, type ast, type Node } from "./read.js";

/** What holds code inside a rule. */
export type CodeOwner = ast.Action | ast.SemanticPredicate | ast.FunctionBoundary;

export interface Block {
  readonly owner: CodeOwner;
  /** A function with a parameter for each label in scope. */
  readonly declaration: TypeScript.FunctionDeclaration & { readonly body: TypeScript.Block };
  readonly labels: readonly ast.Labeled[];
}

export interface Use {
  readonly block: Block;
  readonly name: TypeScript.Identifier;
}

export function nodesIn(root: TypeScript.Node): TypeScript.Node[] {
  const all: TypeScript.Node[] = [];
  const visit = (node: TypeScript.Node): void => {
    all.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return all;
}

/** Whether the identifier stands for a variable, and is not its declaration or the name of a property. */
function isReference(node: TypeScript.Node): node is TypeScript.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const parent: TypeScript.Node & { name?: unknown; propertyName?: unknown; label?: unknown } = node.parent;
  return ts.isShorthandPropertyAssignment(parent) || ![parent.name, parent.propertyName, parent.label].includes(node);
}

export function referencesIn(root: TypeScript.Node): TypeScript.Identifier[] {
  return nodesIn(root).filter(isReference);
}

export function isInside(node: TypeScript.Node, around: TypeScript.Node): boolean {
  return around.pos <= node.pos && node.end <= around.end;
}

export class Script {
  readonly source: TypeScript.SourceFile;
  /** Of the global initialiser. */
  readonly globalStatements: readonly TypeScript.Statement[];
  /** The body of the per-parse initialiser. */
  readonly initialiser: TypeScript.Block;
  readonly statements: readonly TypeScript.Statement[];
  readonly blocks = new Map<CodeOwner, Block>();
  readonly #checker: TypeScript.TypeChecker;
  readonly #references = new Map<TypeScript.Declaration, TypeScript.Identifier[]>();
  readonly #uses = new Map<ast.Labeled, Use[]>();
  /** The labels that bound a repetition. */
  readonly #bounds = new Set<ast.Labeled>();
  readonly #owners: { owner: CodeOwner; labels: readonly ast.Labeled[] }[] = [];
  readonly #origins: { offset: number; place: Place }[] = [];

  constructor(grammar: ast.Grammar, file: string) {
    for (const rule of grammar.rules) this.#collect(rule.expression, []);
    let text = "";
    const write = (before: string, code: string, place: Place | undefined, after: string): void => {
      if (place) this.#origins.push({ offset: text.length + before.length, place });
      text += `${before}${code}\n${after}\n`;
    };
    const [global, own] = [[grammar.topLevelInitializer].flat()[0], [grammar.initializer].flat()[0]];
    write("", global?.code ?? "", global && placeOf(file, global.codeLocation), "");
    write("export function $parse() {", own?.code ?? "", own && placeOf(file, own.codeLocation), "");
    for (const [index, { owner, labels }] of this.#owners.entries()) {
      const head = `function $code${index}(${labels.map(({ label }) => label).join(", ")}) {`;
      write(head, owner.type === "function" ? owner.value : owner.code, placeOf(file, owner.codeLocation), "}");
    }
    this.source = ts.createSourceFile("code.ts", `${text}}`, ts.ScriptTarget.Latest, true);
    const program = programOf(this.source);
    this.#checker = program.getTypeChecker();
    const [error] = program.getSyntacticDiagnostics();
    const parse = this.source.statements.at(-1);
    if (error || !parse || !ts.isFunctionDeclaration(parse) || !parse.body) {
      const reason = ts.flattenDiagnosticMessageText(error?.messageText, " ");
      throw new ImportError(`this is not JavaScript: ${reason}`, { place: this.placeAt(error?.start ?? 0) });
    }
    for (const name of referencesIn(this.source)) {
      const declaration = this.declarationOf(name);
      if (declaration) this.#references.set(declaration, [...this.referencesTo(declaration), name]);
    }
    this.globalStatements = this.source.statements.slice(0, -1);
    this.initialiser = parse.body;
    const count = parse.body.statements.length - this.#owners.length;
    this.statements = parse.body.statements.slice(0, count);
    for (const [index, { owner, labels }] of this.#owners.entries())
      this.#addBlock({ owner, labels, declaration: parse.body.statements[count + index] as Block["declaration"] });
  }

  #collect(node: Node, labels: readonly ast.Labeled[]): void {
    if (node.type === "action" || node.type === "sequence") {
      let seen = labels;
      for (const element of elementsOf(node.type === "action" ? node.expression : node)) {
        this.#collect(element, seen);
        if (element.type === "labeled" && element.label) seen = [...seen, element];
      }
      if (node.type === "action") this.#owners.push({ owner: node, labels: seen });
      return;
    }
    if (node.type === "semantic_and" || node.type === "semantic_not") this.#owners.push({ owner: node, labels });
    for (const bound of node.type === "repeated" ? [node.min, node.max] : []) {
      if (bound?.type === "function") this.#owners.push({ owner: bound, labels });
      for (const each of labels) if (bound?.type === "variable" && each.label === bound.value) this.#bounds.add(each);
    }
    for (const child of childrenOf(node)) this.#collect(child, labels);
  }

  #addBlock(block: Block): void {
    this.blocks.set(block.owner, block);
    for (const name of referencesIn(block.declaration.body)) {
      const label = this.labelOf(name, block);
      if (label) this.#uses.set(label, [...this.usesOf(label), { block, name }]);
    }
  }

  blockOf(owner: CodeOwner): Block {
    const block = this.blocks.get(owner);
    if (!block) throw new Error("internal error: code without a block");
    return block;
  }

  /** Undefined for a global, and for what Peggy provides. */
  declarationOf(name: TypeScript.Identifier): TypeScript.Declaration | undefined {
    const symbol =
      ts.isShorthandPropertyAssignment(name.parent) && name.parent.name === name
        ? this.#checker.getShorthandAssignmentValueSymbol(name.parent)
        : this.#checker.getSymbolAtLocation(name);
    return symbol?.declarations?.[0];
  }

  referencesTo(declaration: TypeScript.Declaration): readonly TypeScript.Identifier[] {
    return this.#references.get(declaration) ?? [];
  }

  /** Whether `declaration` is at the top level of an initialiser. */
  isShared(declaration: TypeScript.Declaration): boolean {
    const around = ts.findAncestor(declaration.parent, (each) => ts.isFunctionLike(each) || ts.isClassLike(each));
    return !around || around === this.initialiser.parent;
  }

  labelOf(name: TypeScript.Identifier, block: Block): ast.Labeled | undefined {
    const declaration = this.declarationOf(name);
    return block.labels[block.declaration.parameters.findIndex((each) => each === declaration)];
  }

  usesOf(label: ast.Labeled): readonly Use[] {
    return this.#uses.get(label) ?? [];
  }

  isBound(label: ast.Labeled): boolean {
    return this.#bounds.has(label);
  }

  placeAt(offset: number): Place | undefined {
    const origin = this.#origins.findLast((each) => each.offset <= offset);
    if (!origin) return undefined;
    const lines = this.source.text.slice(origin.offset, offset).split("\n");
    const { file, line, column = 1 } = origin.place;
    return {
      file,
      line: line + lines.length - 1,
      column: (lines.at(-1)?.length ?? 0) + (lines.length > 1 ? 1 : column),
    };
  }
}

/** `e` if the code is no more than `return e`. */
export function returnedBy({ declaration: { body } }: Block): TypeScript.Expression | undefined {
  const [only, ...others] = body.statements.filter((each) => !ts.isEmptyStatement(each));
  return only && others.length === 0 && ts.isReturnStatement(only) ? only.expression : undefined;
}

/** The call whose function is `callee`. */
export function callOf(callee: TypeScript.Node): TypeScript.CallExpression | undefined {
  return ts.isCallExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : undefined;
}

/** The replacement of a stretch of the script. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function replacing(node: TypeScript.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}

/** The text from `start` to `end`, with those of the edits that lie there. They may not overlap. */
export function edited({ text }: TypeScript.SourceFile, start: number, end: number, edits: readonly Edit[]): string {
  let [result, at] = ["", start];
  for (const edit of edits.filter((each) => each.start >= start && each.end <= end).sort((a, b) => a.start - b.start)) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at, end);
}
