import jsTokens from "js-tokens";
import { dirname, relative, resolve } from "pathe";
import { textOf, type Span } from "./source.js";

/** The text of a `%code` block, with its relative imports meaning the same from `output` as from its own grammar. */
export function withImportsFrom(code: Span, output: string): string {
  const [from, to] = [resolve(dirname(code.file.path)), resolve(dirname(output))];
  if (from === to) return textOf(code);
  // The two tokens before the current one, without spaces and comments.
  let [earlier, previous] = ["", ""];
  return Array.from(jsTokens(textOf(code)), ({ type, value }) => {
    if (/WhiteSpace|Comment|LineTerminator/.test(type)) return value;
    const isSpecifier = previous === "from" || previous === "import" || (earlier === "import" && previous === "(");
    [earlier, previous] = [previous, value];
    if (!isSpecifier || type !== "StringLiteral" || !/^.\.\.?\//.test(value)) return value;
    const mark = value.charAt(0);
    const moved = relative(to, resolve(from, value.slice(1, -1)));
    return `${mark}${moved.startsWith("../") ? moved : `./${moved}`}${mark}`;
  }).join("");
}
