import { reachable } from "../model/graph.js";
import { mentionsIn } from "../text/typescript.js";
import { RUNTIME_SOURCES } from "./runtime.generated.js";

/** One top-level declaration of the runtime, with its comment. */
export interface RuntimeDeclaration {
  readonly name: string;
  readonly text: string;
  readonly file: string;
  readonly isType: boolean;
  readonly exported: boolean;
  /** Only `%printer` needs it, so it stays out of the file that all parsers share. */
  readonly prints: boolean;
}

const HEAD = /^(export )?(?:async )?(function\*?|class|const|interface|type) (\w+)/m;

let declarations: Map<string, RuntimeDeclaration> | undefined;

/** The runtime's files are written to be split like this: a blank line before each declaration, and unique names. */
export function runtimeDeclarations(): ReadonlyMap<string, RuntimeDeclaration> {
  if (declarations) return declarations;
  declarations = new Map();
  for (const [file, source] of RUNTIME_SOURCES) {
    for (const part of source.replace(/^import [^;]*;\n/gm, "").split(/\n\n(?=\S)/)) {
      const [, exported, keyword, name] = HEAD.exec(part) ?? [];
      if (name === undefined) continue;
      const isType = keyword === "interface" || keyword === "type";
      declarations.set(name, {
        name,
        text: part.trim(),
        file,
        isType,
        exported: !!exported,
        prints: file.startsWith("print"),
      });
    }
  }
  return declarations;
}

const needs = new Map<string, string[]>();

/** The declarations of `names` and of all that they need. Classes and constants follow those that they use. */
export function runtimeClosure(names: Iterable<string>): RuntimeDeclaration[] {
  const all = runtimeDeclarations();
  const wanted = reachable(names, (name) => {
    const known = needs.get(name) ?? [...mentionsIn(all.get(name)?.text ?? "")].filter((each) => all.has(each));
    needs.set(name, known);
    return known;
  });
  return [...all.values()].filter(({ name }) => wanted.has(name));
}
