// Reads runtime/ with TypeScript, so that the compiler can cut, join and rename it without TypeScript.
import { readdirSync } from "node:fs";
import ts from "typescript";

const OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  newLine: ts.NewLineKind.LineFeed,
  strict: true,
  types: [],
};

/** The sources of two modules: a small `index` of the declarations, and their `code`. */
export function embeddedRuntime(read) {
  const features = readdirSync("runtime", { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort();
  const statements = features.flatMap((feature) =>
    readdirSync(`runtime/${feature}`)
      .sort()
      .flatMap((name) => statementsIn(read(`runtime/${feature}/${name}`)).map((node) => ({ feature, node }))),
  );
  const index = statements.map(({ feature, node }) => ({
    name: nameOf(node).text,
    feature,
    isType: ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node),
    exported: exportKeywordOf(node) !== undefined,
  }));
  const repeated = index.find(({ name }, at) => index.findIndex((each) => each.name === name) !== at);
  if (repeated) throw new Error(`runtime/ declares ${repeated.name} twice, and its files are joined into one module`);

  const typescript = statements.map(({ node }) => commentOf(node) + node.getText()).join("\n\n");
  const emitted = {};
  programOf("runtime.ts", typescript, { declaration: true, noCheck: true, lib: ["lib.es2022.d.ts"] }).emit(
    undefined,
    (path, text) => void (emitted[path] = text),
  );
  const code = {
    typescript: codeIn("runtime.ts", typescript),
    javascript: codeIn("runtime.js", emitted["runtime.js"]),
    declarations: codeIn("runtime.d.ts", emitted["runtime.d.ts"]),
  };
  return {
    index: `export const RUNTIME_FEATURES = ${JSON.stringify(features)} as const;
export const RUNTIME_INDEX: readonly {
  name: string; feature: (typeof RUNTIME_FEATURES)[number]; isType: boolean; exported: boolean;
}[] = ${JSON.stringify(index)};`,
    code: `export const RUNTIME_CODE: Record<
  "typescript" | "javascript" | "declarations",
  Record<string, { comment: string; text: string; references: [offset: number, name: string][] }>
> = ${JSON.stringify(code)};`,
  };
}

function programOf(path, text, options) {
  const host = ts.createCompilerHost(OPTIONS, true);
  const { readFile } = host;
  host.readFile = (each) => (each === path ? text : readFile(each));
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  return ts.createProgram([path], { ...OPTIONS, ...options }, host);
}

function statementsIn(text) {
  return ts.createSourceFile("part.ts", text, OPTIONS.target, true).statements.filter(isDeclaration);
}

function isDeclaration(node) {
  return !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node);
}

function nameOf(node) {
  const declarations = ts.isVariableStatement(node) ? node.declarationList.declarations : [node];
  const { name } = declarations[0];
  if (declarations.length === 1 && name && ts.isIdentifier(name)) return name;
  throw new Error(`each statement in runtime/ must declare one name, unlike: ${node.getText()}`);
}

function exportKeywordOf(node) {
  return node.modifiers?.find(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
}

/** The comments right above a statement. One that a blank line sets apart is about the file. */
function commentOf(node) {
  const file = node.getSourceFile();
  const lineOf = (offset) => file.getLineAndCharacterOfPosition(offset).line;
  let start = node.getStart();
  for (const { pos, end } of (ts.getLeadingCommentRanges(file.text, node.pos) ?? []).toReversed()) {
    if (lineOf(start) - lineOf(end) > 1) break;
    start = pos;
  }
  return file.text.slice(start, node.getStart());
}

/** Each declaration of a module, without `export`, and where it names any of them, itself included. */
function codeIn(path, text) {
  const program = programOf(path, text, { noLib: true, allowJs: true });
  const checker = program.getTypeChecker();
  const statements = program.getSourceFile(path).statements.filter(isDeclaration);
  const topLevel = new Set(statements.map((node) => nameOf(node).parent));
  const names = new Set(statements.map((node) => nameOf(node).text));
  const isTopLevel = (symbol) => symbol?.declarations?.some((each) => topLevel.has(each));

  const entries = statements.map((statement) => {
    const keyword = exportKeywordOf(statement);
    const start = keyword ? keyword.end + 1 : statement.getStart();
    const references = [];
    const visit = (node) => {
      if (ts.isShorthandPropertyAssignment(node) && isTopLevel(checker.getShorthandAssignmentValueSymbol(node))) {
        throw new Error(`write { ${node.name.text}: ${node.name.text} } in runtime/, so that it can be renamed`);
      }
      if (ts.isIdentifier(node) && names.has(node.text) && isTopLevel(checker.getSymbolAtLocation(node))) {
        references.push([node.getStart() - start, node.text]);
      }
      node.forEachChild(visit);
    };
    visit(statement);
    const code = { comment: commentOf(statement), text: text.slice(start, statement.end), references };
    return [nameOf(statement).text, code];
  });
  return Object.fromEntries(entries);
}
