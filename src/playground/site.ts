import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, resolve } from "pathe";
import { reachable } from "../compiler/model/graph.js";
import { loadModules, type Module } from "../compiler/syntax/load.js";
import { decodeLiteral } from "../compiler/syntax/literal.js";
import { sourceFile, textOf } from "../compiler/text/source.js";
import { diskHost } from "../node/host.js";
import { packageFile } from "../node/package-files.js";
import type { Sample, Session } from "./session.js";

/** Every file of the playground, by its name. Each is made when it is asked for. */
export type Site = ReadonlyMap<string, () => Promise<string | Uint8Array>>;

export interface Subject {
  readonly file: string;
  readonly grammar: string;
  readonly input: string;
}

const read = (path: string): string => readFileSync(path, "utf8");
const { resolve: resolvePackage } = createRequire(import.meta.url);

function examples(): Sample[] {
  const recipes = readdirSync(packageFile("examples")).map((name) => [
    `examples/${name}/${name}.gram`,
    `examples/${name}/input.txt`,
  ]);
  const samples = readdirSync(packageFile("grammars/samples"));
  const shipped = Object.entries(SAMPLES).map(([name, ending]) => [
    `grammars/${name}.gram`,
    `grammars/samples/${samples.find((each) => each.endsWith(ending))}`,
  ]);
  return (
    [...recipes, ...shipped]
      .map((paths) => paths.map(packageFile))
      .filter((paths) => paths.every(existsSync))
      .map(([grammar = "", input = ""]) => ({ name: basename(grammar), grammar: read(grammar), input: read(input) }))
      // A page has no other files but the shipped grammars, and no context to give.
      .filter(({ grammar }) => !/^%(?:import "\.|context)/m.test(grammar))
  );
}

/** How the name of each shipped grammar's sample ends. */
const SAMPLES = { json: ".json", dot: ".dot", sql: ".sql", asn1: ".asn", jsf: ".jsf" };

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

/** The installed TypeScript, as the module that the compiler expects. It is too large to ship a second time. */
async function typeScriptModule(): Promise<string> {
  const { getLibFiles, libFolderInMemoryPath } = await import("../compiler/libraries/typescript.js");
  return [
    read(join(dirname(resolvePackage("@ts-morph/common")), "typescript.js")),
    `const pageLibraries = () => ${JSON.stringify(getLibFiles())};`,
    `const pageFolder = ${JSON.stringify(libFolderInMemoryPath)}, pageMatchFiles = ts.matchFiles;`,
    "export { ts, pageLibraries as getLibFiles, pageFolder as libFolderInMemoryPath, pageMatchFiles as matchFiles };",
  ].join("\n");
}

/** `subject` is asked again for each load of the page. */
export function siteOf(subject: () => Promise<Subject | undefined>): Site {
  const folder = packageFile("dist/playground");
  const copied = (path: string) => async (): Promise<Uint8Array> => readFileSync(path);
  const prettier = dirname(resolvePackage("prettier/package.json"));
  async function session(): Promise<string> {
    const given = await subject();
    const own = given && { name: basename(given.file), grammar: given.grammar, input: given.input };
    return JSON.stringify({ own, imports: given ? importsOf(given) : {}, examples: examples() } satisfies Session);
  }
  return new Map<string, () => Promise<string | Uint8Array>>([
    ...readdirSync(folder).map((name) => [name, copied(join(folder, name))] as const),
    ...["standalone", "plugins/babel", "plugins/estree"].map(
      (name) => [`prettier-${basename(name)}.js`, copied(join(prettier, `${name}.mjs`))] as const,
    ),
    ["typescript.js", typeScriptModule],
    ["session.json", session],
  ]);
}
