import jsTokens from "js-tokens";
import { RESERVED_WORDS } from "../../compiler/text/typescript.js";
import type { Role } from "./tokens.js";
import type { GrammarView } from "./view.js";

/** `type` is one of the Language Server Protocol's token types. */
export interface Highlight {
  readonly start: number;
  readonly end: number;
  readonly type: string;
  readonly isDefinition?: boolean;
}

const TYPES: Record<Exclude<Role, "code">, string> = {
  definition: "function",
  call: "function",
  parameter: "parameter",
  argument: "parameter",
  name: "property",
  tag: "enumMember",
  prefix: "namespace",
  directive: "keyword",
  builtin: "macro",
  fixity: "keyword",
  word: "keyword",
  string: "string",
  regexp: "regexp",
  number: "number",
  comment: "comment",
  mark: "operator",
};

function typeOfCode({ type, value }: { type: string; value: string }, previous: string): string | undefined {
  if (/Comment/.test(type)) return "comment";
  if (/String|Template/.test(type)) return "string";
  if (type === "NumericLiteral") return "number";
  if (type === "RegularExpressionLiteral") return "regexp";
  if (type !== "IdentifierName") return undefined;
  if (previous !== "." && (RESERVED_WORDS.has(value) || /^(?:as|from|of|async|satisfies)$/.test(value)))
    return "keyword";
  return /^(?:\p{Lu}.*\p{Ll}|(?:string|number|boolean|unknown|never)$)/u.test(value) ? "type" : "variable";
}

/** The colours of TypeScript that begins at `offset`, as far as its tokens tell. */
export function highlightTypeScript(code: string, offset = 0): Highlight[] {
  const ranges: Highlight[] = [];
  let [start, previous] = [offset, ""];
  for (const token of jsTokens(code)) {
    const type = typeOfCode(token, previous);
    if (type) ranges.push({ start, end: start + token.value.length, type });
    start += token.value.length;
    previous = token.value;
  }
  return ranges;
}

export function highlightGrammar(view: GrammarView): Highlight[] {
  return view.tokens().flatMap(({ role, start, end, text }): Highlight[] => {
    if (role === "code") return highlightTypeScript(text, start);
    if (role === "mark" && /^[(),;<>{}:]$/.test(text)) return [];
    return [{ start, end, type: TYPES[role], isDefinition: role === "definition" || role === "parameter" }];
  });
}
