// The two initialisers as `%code`. What no parse can change moves to the module; the rest is made anew, as `$locals`.
import { createRequire } from "node:module";
import { basename, dirname, extname, relative, resolve, sep } from "node:path";
import { ts, type TypeScript } from "../../compiler/libraries/typescript.js";
import { mentionsIn } from "../../compiler/text/typescript.js";
import { unusedName } from "../notation.js";
import { ABOUT_MATCH } from "./built-ins.js";
import { isFunction, requiredBy, type Effects } from "./effects.js";
import { edited, nodesIn, referencesIn, replacing, type Edit, type Script } from "./script.js";

/** Peggy's functions, in terms of the match that `setMatch` was last told of. */
const PROVIDED: Record<string, string> = {
  text: "function text() { return input.slice($start, $end); }",
  offset: "function offset() { return $start; }",
  range: "function range(start = $start, end = $end) { return { source: $source, start, end }; }",
  location: `const $lineStarts = [0];
    for (let at = input.indexOf("\\n"); at >= 0; at = input.indexOf("\\n", at + 1)) $lineStarts.push(at + 1);
    function $position(offset) {
      let low = 0;
      for (let high = $lineStarts.length - 1; low < high; ) {
        const middle = (low + high + 1) >> 1;
        if ($lineStarts[middle] <= offset) low = middle;
        else high = middle - 1;
      }
      return { offset, line: low + 1, column: offset - $lineStarts[low] + 1 };
    }
    function location(start = $start, end = $end) { return { source: $source, start: $position(start), end: $position(end) }; }`,
  error: "function error(message) { $fail(message); }",
  expected: `function expected(description) {
      const found = $end > $start ? JSON.stringify(input.slice($start, $end)) : "end of input";
      $fail(\`Expected \${description} but \${found} found.\`);
    }`,
};

export function isProvided(name: string): boolean {
  return ABOUT_MATCH.has(name) || name === "input" || name === "options";
}

export interface Paths {
  readonly source: string;
  readonly output: string;
}

function declarationsIn(statement: TypeScript.Statement): readonly TypeScript.Declaration[] {
  if (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) return [statement];
  return nodesIn(statement)
    .filter((each) => ts.isVariableDeclaration(each) || ts.isBindingElement(each))
    .filter((each) => ts.findAncestor(each, ts.isStatement) === statement);
}

function nameOf(declaration: TypeScript.Declaration): string {
  return ts.getNameOfDeclaration(declaration)?.getText() ?? "";
}

export class Initialisers {
  /** `require` becomes `import`, and relative specifiers start from the new file. */
  readonly edits: Edit[] = [];
  /** The name of the method of `$locals` that tells Peggy's functions of the match. */
  readonly setMatch: string;
  readonly #script: Script;
  readonly #effects: Effects;
  readonly #paths: Paths;
  readonly #taken: Set<string>;
  readonly #imports = new Map<string, string>();
  readonly #perParse: Set<TypeScript.Statement>;
  /** What actions read from `$locals`, and whether it is ever assigned to. */
  readonly #members = new Map<string, boolean>();

  constructor(script: Script, effects: Effects, paths: Paths) {
    this.#script = script;
    this.#effects = effects;
    this.#paths = paths;
    this.#taken = mentionsIn(script.source.text);
    this.setMatch = this.#newName("setMatch");
    for (const node of nodesIn(script.source)) this.#noteImport(node);
    this.#perParse = new Set(script.statements.filter((each) => !this.#mayMove(each)));
    for (let size = 0; size < this.#perParse.size;) {
      size = this.#perParse.size;
      for (const each of script.statements)
        if ([...effects.variablesIn(each)].some((variable) => this.isPerParse(variable))) this.#perParse.add(each);
    }
  }

  isPerParse(variable: TypeScript.Declaration): boolean {
    const statement = this.#effects.statementOf(variable);
    return statement !== undefined && this.#perParse.has(statement);
  }

  /** The code by which an action reads a name of the per-parse initialiser, or one that Peggy provides. */
  member(name: string, isVariable = false): string {
    this.#members.set(name, isVariable || this.#members.get(name) === true);
    return `$locals.${name}`;
  }

  /** The directives, once all actions are written. */
  directives(): string[] {
    const { source, globalStatements, statements } = this.#script;
    const textsOf = (some: readonly TypeScript.Statement[]): string =>
      some
        .map((each) => this.#textOf(each))
        .join("")
        .trim();
    const needsLocals = this.#perParse.size > 0 || this.#members.size > 0;
    const create = this.#newName("createLocals");
    const parts = [
      [...this.#imports]
        .map(
          ([specifier, name]) =>
            `import ${name} from ${JSON.stringify(specifier)}${specifier.endsWith(".json") ? ' with { type: "json" }' : ""};`,
        )
        .join("\n"),
      edited(source, 0, globalStatements.at(-1)?.end ?? 0, this.edits).trim(),
      textsOf(statements.filter((each) => !this.#perParse.has(each))),
      needsLocals
        ? `function ${create}(input, options) {\n${this.#localsCode(textsOf(statements.filter((each) => this.#perParse.has(each))))}\n}`
        : "",
    ].filter((each) => each !== "");
    return [
      ...(needsLocals ? [`%locals ${create};`] : []),
      ...(parts.length > 0 ? [`\n%code {\n${parts.join("\n\n")}\n}`] : []),
    ];
  }

  /** With a semicolon, since it may get a new neighbour. */
  #textOf(statement: TypeScript.Statement): string {
    const text = edited(this.#script.source, statement.pos, statement.end, this.edits);
    return ts.isFunctionDeclaration(statement) || text.endsWith(";") ? text : `${text};`;
  }

  #localsCode(own: string): string {
    const script = this.#script;
    const declared = new Set(script.statements.flatMap(declarationsIn).map(nameOf));
    const used = new Set([
      ...this.#members.keys(),
      ...[...this.#perParse].flatMap((each) => [...this.#effects.globalsIn(each)]),
    ]);
    const provided = Object.keys(PROVIDED).filter((name) => used.has(name) && !declared.has(name));
    const member = (name: string, isVariable: boolean): string => {
      if (name === this.setMatch) return `${name}(start, end, fail) { $start = start; $end = end; $fail = fail; }`;
      return isVariable ? `get ${name}() { return ${name}; }, set ${name}($value) { ${name} = $value; }` : name;
    };
    const head = [
      used.has("range") || used.has("location") ? "const $source = options.grammarSource ?? options.source;" : "",
      used.has("options") || declared.has("options") ? "options = options.context ?? options;" : "",
      provided.length > 0 ? "let $start = 0, $end = 0, $fail = (message) => { throw new SyntaxError(message); };" : "",
      ...provided.map((name) => PROVIDED[name]),
    ];
    const members = [...this.#members].map(([name, isVariable]) => member(name, isVariable));
    return [head.filter(Boolean).join("\n"), own, `return { ${members.join(", ")} };`].filter(Boolean).join("\n\n");
  }

  #mayMove(statement: TypeScript.Statement): boolean {
    const effects = this.#effects;
    if (
      ts.isEmptyStatement(statement) ||
      (ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression))
    )
      return true;
    if (!ts.isVariableStatement(statement) && !ts.isFunctionDeclaration(statement) && !ts.isClassDeclaration(statement))
      return false;
    const declarations = declarationsIn(statement);
    const outside = new Set(this.#script.globalStatements.flatMap((each) => [...mentionsIn(each.getText())]));
    const isRedeclared = (name: string): boolean =>
      this.#script.statements.flatMap(declarationsIn).filter((each) => nameOf(each) === name).length > 1;
    return (
      declarations.every((each) => effects.isConstant(each)) &&
      !declarations
        .map(nameOf)
        .some((name) => name in globalThis || outside.has(name) || isProvided(name) || isRedeclared(name)) &&
      ![...effects.globalsIn(statement)].some(isProvided) &&
      (declarations.every(isFunction) ||
        (!effects.hasEffects(statement) &&
          !effects.mayThrow(statement) &&
          !referencesIn(statement).some(({ text }) => text === "arguments")))
    );
  }

  #newName(wanted: string): string {
    const name = unusedName(wanted, (each) => this.#taken.has(each));
    this.#taken.add(name);
    return name;
  }

  #noteImport(node: TypeScript.Node): void {
    const { parent } = node;
    if (ts.isStringLiteral(node) && (ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent)))
      this.edits.push(replacing(node, JSON.stringify(this.#moved(node.text))));
    const required = requiredBy(node, this.#script);
    if (required === undefined) return;
    const specifier = this.#moved(this.#withExtension(required));
    const stem = basename(specifier, extname(specifier)).replace(/[^\p{L}]+(\p{L}?)/gu, (_all, next: string) =>
      next.toUpperCase(),
    );
    const name =
      this.#imports.get(specifier) ?? this.#newName(`${stem.replace(/^./, (first) => first.toLowerCase())}Module`);
    this.#imports.set(specifier, name);
    this.edits.push(replacing(node, name));
  }

  /** `require` finds a file without its extension, and `import` does not. */
  #withExtension(specifier: string): string {
    if (!specifier.startsWith(".")) return specifier;
    const source = resolve(this.#paths.source);
    try {
      return `./${relative(dirname(source), createRequire(source).resolve(specifier))}`;
    } catch {
      return specifier;
    }
  }

  #moved(specifier: string): string {
    if (!specifier.startsWith(".")) return specifier;
    const { source, output } = this.#paths;
    const path = relative(dirname(resolve(output)), resolve(dirname(source), specifier)).replaceAll(sep, "/");
    return path.startsWith("../") ? path : `./${path}`;
  }
}
