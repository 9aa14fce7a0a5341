import { readFileSync } from "node:fs";
import { basename, dirname, relative, resolve } from "pathe";
import { only } from "../compiler/compile.js";
import { reachable } from "../compiler/model/graph.js";
import { checkAll } from "../compiler/pipeline.js";
import { decodeLiteral } from "../compiler/syntax/literal.js";
import { loadModules, type Module } from "../compiler/syntax/load.js";
import { sourceFile, textOf } from "../compiler/text/source.js";
import { diskHost } from "../node/host.js";
import { packageFile } from "../node/package-files.js";
import { highlightGrammar } from "../tools/language/highlight.js";
import { GrammarView } from "../tools/language/view.js";
import { moduleFor } from "./modules.js";
import { hostOf, type Source } from "./source.js";
import type { Prepared, Sample, Session } from "./session.js";
import { WELCOME } from "./welcome.js";

export interface Subject {
  readonly file: string;
  readonly grammar: string;
  readonly input: string;
}

const read = (path: string): string => readFileSync(packageFile(path), "utf8");

/** The recipes that parse their whole input, and need no other file and no context. */
const RECIPES = [
  "settings",
  "calculator",
  "query",
  "nested-config",
  "s-expressions",
  "function-calls",
  "any-order",
  "named-keys",
  "courses",
  "router-config",
  "paths",
];

const SAMPLES = { json: "sample.json", dot: "pipeline.dot", sql: "report.sql", asn1: "library.asn", jsf: "orders.jsf" };

function examples(): Sample[] {
  const recipes = RECIPES.map((name) => [`examples/${name}/${name}.gram`, `examples/${name}/input.txt`]);
  const shipped = Object.entries(SAMPLES).map(([name, sample]) => [
    `grammars/${name}.gram`,
    `grammars/samples/${sample}`,
  ]);
  return [...recipes, ...shipped].map(([grammar = "", input = ""]) => ({
    name: basename(grammar),
    grammar: read(grammar),
    input: read(input),
  }));
}

/** The page gets the texts of the imported grammars, under names that tell nothing of the folders around them. */
function importsOf({ file, grammar }: Subject): Session["imports"] {
  const { root } = loadModules(sourceFile(file, grammar), diskHost, () => {});
  const nameOf = ({ file: { path } }: Module): string =>
    relative(dirname(resolve(file)), resolve(path)).replace(/^(?:\.\.\/)+(?:.*\/(?=node_modules\/))?/, "../");
  const isOwn = ({ module }: { module: Module }): boolean => module.shippedAs === undefined;
  const modules = reachable(root ? [root] : [], ({ imports }) => imports.filter(isOwn).map(({ module }) => module));
  const entries = [...modules].flatMap((importer) =>
    importer.imports
      .filter(isOwn)
      .map(({ module, span }) => [
        `${nameOf(importer)} ${decodeLiteral(textOf(span), span, () => {})}`,
        { name: nameOf(module), text: module.file.text },
      ]),
  );
  return Object.fromEntries(entries) as Session["imports"];
}

async function prepare(source: Source): Promise<Prepared> {
  const host = hostOf(source);
  const { checked } = only(await checkAll([{ file: source.name, text: source.text }], host, { skipTypes: true }));
  return {
    highlights: highlightGrammar(new GrammarView(sourceFile(source.name, source.text), host)),
    parser: checked && (await moduleFor(checked, checked.analysis.grammar.entries[0] ?? "", "parser")),
  };
}

let last: { key: string; prepared: Promise<Prepared> } | undefined;

export async function sessionFor(subject: Subject | undefined): Promise<Session> {
  const own = subject && { name: basename(subject.file), grammar: subject.grammar, input: subject.input };
  const { name, grammar: text } = own ?? WELCOME;
  const source = { name, text, imports: subject ? importsOf(subject) : {} };
  const key = JSON.stringify(source);
  if (last?.key !== key) last = { key, prepared: prepare(source) };
  return {
    samples: [...(own ? [own] : []), WELCOME, ...examples()],
    prepared: await last.prepared,
    imports: source.imports,
  };
}
