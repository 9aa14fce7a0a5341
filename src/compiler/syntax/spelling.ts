import { textOf, type Span } from "../text/source.js";
import { endOfCode } from "./rough-tokens.js";

const CLASS = String.raw`\[(?:[^\]\\]|\\[^])*\]`;
const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;

/** Blanks and comments, then one token. */
const TOKEN = new RegExp(
  String.raw`(?:\s|//.*|/\*[^]*?\*/)*(${[
    String.raw`(["'\x60])(?:(?!\2)[^\\]|\\[^])*\2(?:i(?![\p{ID_Continue}$]))?`,
    CLASS,
    String.raw`/(?:[^/\\[]|\\.|${CLASS})+/[a-zA-Z]*`,
    String.raw`@?${NAME}(?:\.${NAME})*`,
    String.raw`-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?`,
    String.raw`\.\.\.|=>|[^]|$`,
  ].join("|")})`,
  "uy",
);

const TAKES_NO_ARGUMENTS =
  /^@(?:restOfLine|lineStart|lineEnd|end|empty|commit|super|aligned|glue|space|softLine|newLine|prefer)$/;

function tokensOf(text: string): string[] {
  const tokens: string[] = [];
  for (let at = 0; at < text.length;) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(text)?.[1] ?? "";
    const start = TOKEN.lastIndex - token.length;
    const isCode = /^(?:=>[({]|[&!]\{)$/.test(tokens.at(-1) + token);
    at = isCode ? endOfCode(text, start) : TOKEN.lastIndex;
    if (isCode && tokens.at(-1) !== "=>") tokens.push(`{ ${text.slice(start + 1, at - 1).trim()} }`);
    else if (token !== "") tokens.push(text.slice(start, at));
  }
  return tokens;
}

/**
 * An expression of a grammar in the usual spacing, without comments and optional marks. What a parser takes from the
 * grammar's text comes from here, so that the layout of a grammar does not change its parser.
 */
export function spellingOf(span: Span): string {
  const tokens = tokensOf(textOf(span));
  let [text, previous, isInBounds] = ["", "(", false];
  for (const [index, token] of tokens.entries()) {
    const isOptional = token === "|" ? /^[(<,]$/.test(previous) : token === "," && tokens[index + 1] === ")";
    if (isOptional) continue;
    const opensArguments = token === "(" && previous.startsWith("@") && !TAKES_NO_ARGUMENTS.test(previous);
    const touches = /^(?:[(<~&!:#]|\.\.\.)$/.test(previous) || /^(?:[)<>,?*+:{]|\[\])$/.test(token);
    text += isInBounds || opensArguments || touches ? token : ` ${token}`;
    isInBounds = token === "{" || (isInBounds && token !== "}");
    previous = token;
  }
  return text;
}
