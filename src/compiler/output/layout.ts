// Edits between the top-level statements of a module. They go by its syntax tree, and so never reach into a template.
import { ts, type TypeScript } from "../libraries/typescript.js";

function treeOf(module: string): TypeScript.SourceFile {
  return ts.createSourceFile("module.ts", module, ts.ScriptTarget.Latest);
}

/** `offsets` ascend. */
function inserting(text: string, offsets: readonly number[], insertion: string): string {
  return [0, ...offsets].map((start, index) => text.slice(start, offsets[index])).join(insertion);
}

/** Puts a blank line before each declaration and each comment at the top level. */
export function withBlankLines(module: string): string {
  const opening = /^\n(?:\/\/|\/\*\*|(?:export )?(?:async )?(?:function|class|const|type|interface|declare) )/;
  const starts = treeOf(module).statements.map(({ pos }) => pos);
  return inserting(
    module,
    starts.filter((start) => start > 0 && opening.test(module.slice(start, start + 40))),
    "\n",
  );
}

/** Tells the project's own Prettier to leave alone each statement with a template whose text it might lay out. */
export function withTemplatesProtected(module: string): string {
  const tree = treeOf(module);
  const isEmbedded = (node: TypeScript.Node): boolean =>
    ts.isTaggedTemplateExpression(node)
      ? node.tag.getText(tree) !== "String.raw"
      : ts.isTemplateLiteral(node) && module.slice(node.pos, node.getStart(tree)).includes("/*");
  const hasEmbedded = (node: TypeScript.Node): boolean => isEmbedded(node) || node.forEachChild(hasEmbedded) === true;
  const lineStarts = tree.statements
    .filter(hasEmbedded)
    .map((statement) => ({ pos: statement.pos, start: module.lastIndexOf("\n", statement.getStart(tree)) + 1 }))
    .flatMap(({ pos, start }) => (start > pos ? [start] : []));
  return inserting(module, lineStarts, `// prettier-ignore${/\r?\n/.exec(module)?.[0] ?? "\n"}`);
}
