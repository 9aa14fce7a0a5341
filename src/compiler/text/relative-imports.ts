import { dirname, relative, resolve } from "pathe";
import { textOf, type Span } from "./source.js";

/** The text of a `%code` block, with its relative imports meaning the same from `output` as from its own grammar. */
export function withImportsFrom(code: Span, output: string): string {
  const [from, to] = [resolve(dirname(code.file.path)), resolve(dirname(output))];
  if (from === to) return textOf(code);
  return textOf(code).replace(
    /\b(from\s*|import\s*\(?\s*)(["'])(\.\.?\/[^"'\n]*)\2/g,
    (_whole, before: string, mark: string, path: string) => {
      const moved = relative(to, resolve(from, path));
      return `${before}${mark}${/^\.\.\//.test(moved) ? moved : `./${moved}`}${mark}`;
    },
  );
}
