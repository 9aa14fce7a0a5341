import { basename, dirname, relative, resolve } from "pathe";
import { addMapping, allMappings, fromMap, GenMapping, maybeAddMapping, toEncodedMap } from "@jridgewell/gen-mapping";
import { ts, type TypeScript } from "../libraries/typescript.js";
import type { EmittedModule } from "../emit/module.js";
import type { Grammar } from "../model/grammar.js";
import type { OutputFile, Target } from "../options.js";
import type { Host } from "../text/host.js";
import { lineAndColumn } from "../text/source.js";
import { SOURCE_MAP_MARK } from "../emit/marker.js";
import { originsIn } from "./source-map-origins.js";
import { toMappedJavaScript } from "./transpile.js";

/** The files of one parser, with a map from the first of them, which was made from `module`, to the grammar. */
export function withSourceMap(
  [parser, ...others]: readonly OutputFile[],
  module: EmittedModule,
  grammar: Grammar,
  target: Target,
  host: Host,
): OutputFile[] {
  if (!parser) throw new Error("internal error: no parser to map");
  const emitted = treeOf(module.text);
  const originOf = originsIn(module, emitted, grammar);
  const offsets = target === "ts" ? landmarksIn(emitted) : landmarksOnceTranspiled(emitted, target);
  const final = treeOf(parser.text);

  const map = new GenMapping({ file: basename(parser.path) });
  for (const [index, landmark] of landmarksIn(final).entries()) {
    const { line, character } = final.getLineAndCharacterOfPosition(landmark);
    const generated = { line: line + 1, column: character };
    const origin = originOf(offsets[index] ?? -1);
    if (origin) {
      const position = lineAndColumn(origin.file, origin.offset);
      const original = { line: position.line, column: position.column - 1 };
      const source = sourceName(origin.file.path, parser.path, grammar, host);
      maybeAddMapping(map, { generated, original, source, content: origin.file.text });
    } else if (originOf(offsets[index - 1] ?? -1)) {
      // Node would carry the last mapping on, over any number of lines.
      addMapping(map, { generated });
    }
  }

  const { file, sources, sourcesContent, names, mappings } = toEncodedMap(map);
  // Without the semicolon, Node misreads a last segment that has no source.
  const json = { ...SOURCE_MAP_MARK, file, sources, sourcesContent, names, mappings: `${mappings};` };
  const path = `${parser.path}.map`;
  return [
    { ...parser, text: `${parser.text}//# sourceMappingURL=${encodeURIComponent(basename(path))}\n` },
    ...others,
    { path, role: parser.role, text: `${JSON.stringify(json)}\n` },
  ];
}

function treeOf(text: string): TypeScript.SourceFile {
  return ts.createSourceFile("module.ts", text, ts.ScriptTarget.Latest);
}

/**
 * The offsets of the nodes that a stack trace can point to. Prettier moves them, and changes quotes and parentheses,
 * but keeps their number and order: so the nth before formatting is the nth after it.
 */
function landmarksIn(tree: TypeScript.SourceFile): number[] {
  const offsets: number[] = [];
  const visit = (node: TypeScript.Node): void => {
    if (LANDMARKS.some((is) => is(node))) offsets.push(node.getStart(tree));
    node.forEachChild(visit);
  };
  visit(tree);
  return offsets;
}

const LANDMARKS: readonly ((node: TypeScript.Node) => boolean)[] = [
  ts.isMemberName,
  ts.isLiteralExpression,
  ts.isNewExpression,
  ts.isThrowStatement,
  ts.isReturnStatement,
  ts.isFunctionDeclaration,
];

/** For each landmark of the module as JavaScript, the offset in `emitted` that it comes from. */
function landmarksOnceTranspiled(emitted: TypeScript.SourceFile, target: Target): number[] {
  const { text, map } = toMappedJavaScript(emitted.text, target);
  const tree = treeOf(text);
  const offsetIn = (file: TypeScript.SourceFile, { line, column }: { line: number; column: number }): number =>
    (file.getLineStarts()[line - 1] ?? file.end) + column;
  const mappings = allMappings(fromMap(map)).map(({ generated, original }) => ({
    at: offsetIn(tree, generated),
    from: original ? offsetIn(emitted, original) : -1,
  }));
  let last = -1;
  return landmarksIn(tree).map((landmark) => {
    while ((mappings[last + 1]?.at ?? Infinity) <= landmark) last++;
    return mappings[last]?.from ?? -1;
  });
}

/** A URL relative to the map. Descant's own grammars are named as in `%import`, wherever Descant is installed. */
function sourceName(path: string, output: string, grammar: Grammar, host: Host): string {
  const specifierOf = (each: string): string => `descant/grammars/${basename(each)}`;
  const isShipped = (each: string): boolean =>
    resolve(each) === resolve(host.resolveImport?.(specifierOf(each), each) ?? specifierOf(each));
  const isNamed = path === specifierOf(path) || (isShipped(path) && !isShipped(grammar.file.path));
  return (isNamed ? specifierOf(path) : relative(dirname(output), path)).replace(/[%#?]/g, encodeURIComponent);
}
