import { format, type Options } from "prettier";
import { grammarPlugin } from "./plugin.js";

export { syntaxErrorIn } from "./plugin.js";

/** Lays out a grammar that has no syntax error, by a project's Prettier `settings`. */
export function formatGrammar(text: string, settings: Options = {}): Promise<string> {
  const fixed = { requirePragma: false, insertPragma: false, parser: "descant", plugins: [grammarPlugin] };
  return format(text, { ...settings, ...fixed });
}
