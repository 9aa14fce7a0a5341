import { safeParse } from "./descant.js";
import { roughTokens, type RoughToken } from "./rough-tokens.js";

export interface Hint {
  readonly offset: number;
  readonly message: string;
  readonly fix: string;
}

export const SLASH_FIX = "write `a | b` for a choice";
export const BRACES_FIX = "write `a*` to repeat; `{ … }` holds a count, as in `a{2,3}`";

const RULE_FIX = "write `name = … ;`";
const CURLY_QUOTE = /[“”„‟‘’‚«»]/;

/** How far a pattern may look, which keeps the time linear whatever the pattern. */
const LOOKAHEAD = 200;

/** The position where the parser stopped, in the rule or directive that it could not finish. */
interface ErrorContext {
  readonly text: string;
  readonly offset: number;
  readonly ahead: string;
  /** Where the last complete rule or directive ends. */
  readonly from: number;
  /** The tokens from there that begin before `offset`. */
  readonly before: readonly RoughToken[];
}

type Mistake = readonly [pattern: RegExp, message: string, fix: string];

const CHARACTERS: readonly Mistake[] = [
  [new RegExp(`^${CURLY_QUOTE.source}`), "this is a curly quote", "write a straight one: `\"` or `'`"],
  [/^[\u00a0\u2000-\u200b\u202f\u2060\u3000\ufeff]/, "this is a no-break or invisible space", "write a plain space"],
];

/** Matched at the start of the rule. */
const HEADS: readonly Mistake[] = [
  [/^<[\w -]+>\s*::=/, "rule names have no angle brackets", RULE_FIX],
  [/^\w+\s*(?:<-|->|:=|←|→)/, "a rule is defined with `=`", RULE_FIX],
  [/^\w+\s*:(?!:)[^=;]*;/, "a rule is defined with `=`", RULE_FIX],
  [/^\w+(?:-\w+)+\s*(?:::)?=/, "a name cannot hold a hyphen", "write `my_rule` or `myRule`"],
  [/^(?:#|\(\*|--)/, "this does not begin a comment", "write `// …` or `/* … */`"],
];

/** Matched where the parser stopped, just after an element. */
const OPERATORS: readonly Mistake[] = [
  [/^,\s*[^\s,;|)]/, "a comma does not join the elements of a sequence", "write `a b`"],
  [/^->/, "an action does not begin with `->`", "write `=> …`"],
  [/^-/, "there is no `a - b`", "write `!b a` for an `a` that is not a `b`, or `a @commit b` for pyparsing's `-`"],
  [/^\^/, "there is no `a ^ b`", "write `@longest(a | b)`"],
];

/** Explains a syntax error at `offset` if it is a common mistake, such as the notation of another grammar language. */
export function hintFor(text: string, offset: number): Hint | undefined {
  const complete = safeParse(text, { partial: true });
  const from = complete.ok ? complete.end : 0;
  const ahead = text.slice(offset, offset + LOOKAHEAD);
  const context: ErrorContext = { text, offset, ahead, from, before: roughTokens(text, from, offset - 1) };
  const last = context.before.at(-1);
  // The hints are about grammar syntax, so none applies inside TypeScript.
  if (last?.kind === "code" && last.end > offset) return undefined;
  for (const find of [oddCharacter, foreignHead, slash, missingSemicolon, braces, foreignOperator]) {
    const hint = find(context);
    if (hint) return hint;
  }
  return undefined;
}

function mistakeAt(mistakes: readonly Mistake[], text: string, offset: number): Hint | undefined {
  const mistake = mistakes.find(([pattern]) => pattern.test(text.slice(offset, offset + LOOKAHEAD)));
  return mistake && { offset, message: mistake[1], fix: mistake[2] };
}

function oddCharacter({ text, offset, before }: ErrorContext): Hint | undefined {
  const unclosed = before.find((token) => token.kind === "open" && /^["']/.test(token.text));
  const curly = unclosed?.text.search(CURLY_QUOTE) ?? -1;
  return mistakeAt(CHARACTERS, text, unclosed && curly >= 0 ? unclosed.start + curly : offset);
}

function foreignHead({ text, offset, before }: ErrorContext): Hint | undefined {
  return mistakeAt(HEADS, text, before[0]?.start ?? offset);
}

function isInExpression({ before }: ErrorContext): boolean {
  return before[0]?.text === "%skip" || before.some(({ text }) => text === "=" || text === "::=");
}

function endsElement(token: RoughToken | undefined): boolean {
  return !!token && (token.kind !== "mark" || ")>}?*+.".includes(token.text));
}

/** A regex that is never closed, and whose slash stands between two elements with a space on both sides or neither. */
function slash({ before }: ErrorContext): Hint | undefined {
  const isOperator = (token: RoughToken, index: number): boolean => {
    const previous = before[index - 1];
    const next = previous?.end === token.start ? /^\/[\w"'(]/ : /^\/(?:\s|$)/;
    return endsElement(previous) && next.test(token.text);
  };
  const found = before.at(-1)?.kind === "open" ? before.find(isOperator) : undefined;
  return found && { offset: found.start, message: "a slash begins a regex", fix: SLASH_FIX };
}

const ANNOTATION = String.raw`@(?:token|combine|text|group|dict|skip|label|override|memo|allow|print)(?:\([^\n@]*\))?\s+`;
const RULE_HEAD = new RegExp(
  String.raw`^(?:${ANNOTATION})*[\p{ID_Continue}$.]+(?:<[\w ,]*>)?(?: *:[^=;\n]+|\s*(?:::)?)=(?!>)`,
  "u",
);
const LONGEST_HEAD = 40;

function missingSemicolon({ text, offset, ahead, from, before }: ErrorContext): Hint | undefined {
  const starts = [
    ...before
      .slice(1)
      .slice(-LONGEST_HEAD)
      .map(({ start }) => start),
    offset,
  ];
  const heads = starts.filter((at) => at + (RULE_HEAD.exec(text.slice(at, at + LOOKAHEAD))?.[0].length ?? 0) > offset);
  const onNewLine = heads.find((at) => /\n[ \t]*$/.test(text.slice(Math.max(0, at - LOOKAHEAD), at)));
  const isAtEnd = ahead === "" || /^%[a-z]/.test(ahead);
  const next = isAtEnd ? offset : (onNewLine ?? heads.at(-1));
  const end = next === undefined ? undefined : before.findLast(({ start }) => start < next)?.end;
  // The hint is given only if it is sure to work.
  if (end === undefined || !safeParse(`${text.slice(from, end)};`).ok) return undefined;
  const message = `this ${before[0]?.text.startsWith("%") ? "directive" : "rule"} does not end`;
  return {
    offset: end,
    message,
    fix: `add a \`;\`${isAtEnd || onNewLine ? "" : ", or write `name:e` to name a value"}`,
  };
}

function braces(context: ErrorContext): Hint | undefined {
  const { text, offset, ahead, before } = context;
  const last = before.findLast((token) => token.text === "{" || token.text === "}");
  const at = last?.text === "{" ? last.start : ahead.startsWith("{") ? offset : undefined;
  if (at === undefined || !isInExpression(context)) return undefined;
  const inside = text.slice(at + 1, at + LOOKAHEAD);
  if (/^\s*return\b/.test(inside))
    return { offset: at, message: "an action begins with `=>`", fix: "write `=> { … }`" };
  const isMalformedCount = /^\s*[\d,}-]|^\w+\s*[,;]/.test(inside);
  return isMalformedCount ? undefined : { offset: at, message: "braces do not repeat", fix: BRACES_FIX };
}

function foreignOperator(context: ErrorContext): Hint | undefined {
  const { text, offset, before } = context;
  const isInCount = before.findLast((token) => token.text === "{" || token.text === "}")?.text === "{";
  return isInExpression(context) && !isInCount && endsElement(before.at(-1))
    ? mistakeAt(OPERATORS, text, offset)
    : undefined;
}
