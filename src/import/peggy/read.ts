import { createRequire } from "node:module";
import { resolve } from "node:path";
import type * as Peggy from "peggy";
import { ImportError, type Place } from "../conversion.js";

export type { ast } from "peggy";

/** Peggy's own types lack the choices that parentheses can hold. */
export type Node = Peggy.ast.Expression | Peggy.ast.Named;

function loadPeggy(file: string): typeof Peggy {
  for (const from of [import.meta.url, resolve(file), resolve("package.json")]) {
    try {
      return createRequire(from)("peggy") as typeof Peggy;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    }
  }
  throw new ImportError("Peggy's own parser reads this grammar; install it with: npm install --save-dev peggy", {
    isSetup: true,
  });
}

export function placeOf(file: string, { start: { line, column } }: Peggy.LocationRange): Place {
  return { file, line, column };
}

/** The syntax tree of a grammar that Peggy accepts. None of its code is run. */
export function readPeggy(text: string, file: string): Peggy.ast.Grammar {
  const peggy = loadPeggy(file);
  try {
    // Peggy's passes report the errors, but also rewrite the tree.
    peggy.generate(text, { output: "source", format: "es", grammarSource: file });
    return peggy.parser.parse(text, { reservedWords: peggy.RESERVED_WORDS });
  } catch (error) {
    const { message, location } = error as { message: string; location?: Peggy.LocationRange };
    if (!location) throw error;
    throw new ImportError(`Peggy refuses this grammar: ${message}`, { place: placeOf(file, location) });
  }
}

export function childrenOf(node: Node): readonly Node[] {
  if (node.type === "choice") return node.alternatives;
  if (node.type === "sequence") return node.elements;
  if (node.type === "repeated" && node.delimiter) return [node.expression, node.delimiter];
  return "expression" in node ? [node.expression] : [];
}

export function descendantsOf(node: Node): Node[] {
  return [node, ...childrenOf(node).flatMap(descendantsOf)];
}

/** The names of the rules that `node` calls. */
export function callsIn(node: Node | undefined): string[] {
  return node ? descendantsOf(node).flatMap((each) => (each.type === "rule_ref" ? [each.name] : [])) : [];
}

/** The elements whose labels an action sees. */
export function elementsOf(node: Node): readonly Node[] {
  return node.type === "sequence" ? node.elements : [node];
}

/** Without the wrappers that change neither what it matches nor its value. */
export function unwrapped(node: Node): Node {
  return node.type === "group" || node.type === "named" || node.type === "labeled" ? unwrapped(node.expression) : node;
}

export function isPicked(node: Node): boolean {
  return node.type === "labeled" && node.pick === true;
}

export function isRepetition(
  node: Node,
): node is Peggy.ast.Repeated | (Peggy.ast.Suffixed & { type: "zero_or_more" | "one_or_more" }) {
  return node.type === "zero_or_more" || node.type === "one_or_more" || node.type === "repeated";
}
