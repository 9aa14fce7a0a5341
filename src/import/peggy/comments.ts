import { descendantsOf, type ast, type Node } from "./read.js";

export interface Comment {
  readonly start: number;
  /** With the line breaks after it, so that a blank line is kept. */
  readonly text: string;
  /** Something else stands before it on its line. */
  readonly isTrailing: boolean;
}

/** Peggy's tree has no comments, so they are sought in the text around its code, literals and classes. */
export function commentsOf(grammar: ast.Grammar, text: string): Comment[] {
  const opaque = (node: Node): ast.Node<string>["location"][] => {
    if (node.type === "repeated")
      return [node.min, node.max].flatMap((each) => (each?.type === "function" ? [each.codeLocation] : []));
    return "code" in node
      ? [node.codeLocation]
      : node.type === "literal" || node.type === "class"
        ? [node.location]
        : [];
  };
  const places = [
    ...[grammar.topLevelInitializer ?? [], grammar.initializer ?? []].flat().map(({ location }) => location),
    ...grammar.rules.flatMap(({ expression }) => descendantsOf(expression)).flatMap(opaque),
  ];
  const units = text.split("");
  for (const { start, end } of places) units.fill("x", start.offset, end.offset);
  const masked = units.join("");
  const found = masked.matchAll(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(\/\/.*|\/\*[^]*?\*\/)([ \t]*\r?\n[ \t]*\r?\n)?/g);
  return [...found].flatMap(({ 1: comment, 2: gap, index }) => {
    const isTrailing = text.slice(text.lastIndexOf("\n", index) + 1, index).trim() !== "";
    return comment
      ? [
          {
            start: index,
            text: comment.replace(/^\/{3,}/, (slashes) => `// ${slashes.slice(2)}`) + (gap ? "\n\n" : "\n"),
            isTrailing,
          },
        ]
      : [];
  });
}
