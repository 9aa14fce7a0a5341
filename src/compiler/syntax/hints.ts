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
  [/^\w+\s*<</, "there is no `Forward` to fill in", "write `name = … ;`, in any order"],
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
  [/^%/, "there is no `a % b`", "write `@list(a, b)`"],
];

/** Matched where the parser stopped, each after the tokens in its first pattern, which are joined by spaces. */
const ELEMENTS: readonly (readonly [before: RegExp, ...Mistake])[] = [
  [/ \*$/, /^\d|^,/, "`*` takes no count", "write `a{3}`, or `a{2,4}` for a range"],
  [/ \* \($/, /^\d/, "`*` takes no count", "write `a{2,4}`"],
  [/./, /^\d+ *\*/, "a count does not come first", "write `a{3}`, `a{2,4}` or `a+`"],
  [
    / \w+ <(?: .* ,)?$/,
    /^-?\d/,
    "an argument is an expression, not a number",
    'write it as a literal, as in `limit<"255">`',
  ],
  [/ , \w+$/, /^=(?!>)/, "arguments have no names", "write the value alone"],
  [/ => lambda$/, /^/, "an action is TypeScript, not a `lambda`", "write `=> (…)`, where `$value` is what matched"],
  [/ [=|(]$/, /^\^/, "there is no `^`", "leave it out, or write `@lineStart` for the start of a line"],
  [/ \|$/, /^\|/, "there is no `a || b`", "write `a | b`"],
  [/ \($/, /^\?:/, "parentheses capture nothing, so they need no `?:`", "write `(a b)`"],
  [/ \($/, /^\?[=!]/, "a lookahead is not written as in a regex", "write `&a` or `!a`"],
  [/ \($/, /^\?P?<\w/, "a name is not written as in a regex", "write `name:a`"],
  [/ \($/, /^\*/, "this does not begin a comment", "write `// …` or `/* … */`"],
  [/ \. suppress \($/, /^\)/, "an expression has no methods", "write `~a`"],
  [/ \w+ \($/, /^\)/, "a rule is called by its name alone", "remove the `()`"],
  [/./, /^\\[dswDSWp]/, "an escape cannot stand alone", "put it in a class, as in `[\\d]`, or in a regex"],
  [
    /./,
    /^\\/,
    "a backslash cannot stand alone",
    "put a character in quotes; a rule needs nothing to go on in the next line",
  ],
  [
    /./,
    /^#x[\dA-F]|^%x[\dA-F]/,
    "a character's code is not written like this",
    'write `"\\x20"`, or `[\\x20-\\x7e]` for a range',
  ],
];

const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: "a-zA-Z0-9",
    alpha: "a-zA-Z",
    blank: " \\t",
    cntrl: "\\x00-\\x1f\\x7f",
    digit: "0-9",
    graph: "!-~",
    lower: "a-z",
    print: " -~",
    punct: "!-/:-@\\[-\\x60{-~",
    space: "\\s",
    upper: "A-Z",
    word: "\\w",
    xdigit: "0-9a-fA-F",
  }),
);

/** What to write for the first POSIX class in `text`, such as `:alpha:`. */
export function posixClassFix(text: string): string | undefined {
  const members = POSIX_CLASSES.get(/(?:^|\[):([a-z]+):(?:$|\])/.exec(text)?.[1] ?? "");
  return members && `write \`[${members}]\``;
}

/** Explains a syntax error at `offset` if it is a common mistake, such as the notation of another grammar language. */
export function hintFor(text: string, offset: number): Hint | undefined {
  const complete = safeParse(text, { partial: true });
  const from = complete.ok ? complete.end : 0;
  const ahead = text.slice(offset, offset + LOOKAHEAD);
  const context: ErrorContext = { text, offset, ahead, from, before: roughTokens(text, from, offset - 1) };
  const last = context.before.at(-1);
  // The hints are about grammar syntax, so none applies inside TypeScript.
  if (last?.kind === "code" && last.end > offset) return undefined;
  for (const find of [
    oddCharacter,
    foreignHead,
    slash,
    missingSemicolon,
    bareAction,
    posixClass,
    braces,
    foreignOperator,
    foreignElement,
  ]) {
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

const ANNOTATION = String.raw`@(?:token|combine|text|group|dict|skip|label|highlight|override|memo|allow|print)(?:\([^\n@]*\))?\s+`;
const RULE_HEAD = new RegExp(
  String.raw`^(?:${ANNOTATION})*[\p{ID_Continue}$.]+(?:<[\w ,]*>)?(?: *:[^=;\n]+|\s*(?:::)?)=(?!>)`,
  "u",
);
const LONGEST_HEAD = 40;

/** Whether the text at `at` looks like the start of a rule or a directive. */
export function beginsDeclaration(text: string, at: number): boolean {
  const ahead = text.slice(at, at + LOOKAHEAD);
  return /^%[a-z]/.test(ahead) || RULE_HEAD.test(ahead);
}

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

function foreignElement(context: ErrorContext): Hint | undefined {
  const { offset, ahead, before } = context;
  if (!isInExpression(context)) return undefined;
  const recent = before.slice(-LONGEST_HEAD).map(({ text }) => text.slice(0, LOOKAHEAD));
  const found = ELEMENTS.find(([after, pattern]) => pattern.test(ahead) && after.test(recent.join(" ")));
  return found && { offset, message: found[2], fix: found[3] };
}

/** The first `]` of `[[:alpha:]]` ends the class, so the parser stops somewhere after it. */
function posixClass({ before }: ErrorContext): Hint | undefined {
  const found = before.findLast(({ text }) => text.startsWith("[") && text.endsWith(":]"));
  const fix = found && posixClassFix(found.text);
  return fix ? { offset: found.start, message: "there are no POSIX classes", fix } : undefined;
}

/** TypeScript after `=>` that is more than a constant or a name. */
function bareAction(context: ErrorContext): Hint | undefined {
  const { ahead, before, offset } = context;
  const arrow = before.findLastIndex(({ text }) => text === "=>");
  if (arrow < 0 || !isInExpression({ ...context, before: before.slice(0, arrow) })) return undefined;
  const action = before.slice(arrow + 1);
  const isOr = action.at(-1)?.text === "|" && ahead.startsWith("|");
  const hasEnded = action.slice(0, isOr ? -1 : undefined).some(({ text }) => /^[|,)>]$/.test(text));
  // After a whole action, a closing mark is another mistake, and a string or a name is an alternative without its `|`.
  const last = action.at(-1);
  const goesOn =
    !last ||
    last.end > offset ||
    /^(?:new|typeof|void|await|-)$/.test(last.text) ||
    /^(?:[-+*/%?.([!=<>&^|]|(?:as|in|instanceof|satisfies)\b)/.test(ahead);
  if (hasEnded || !goesOn || /^(?:[;,)]|$)/.test(ahead) || (!last && ahead.startsWith("|"))) return undefined;
  return {
    offset: action[0]?.start ?? offset,
    message: "this action is more than a constant or a name",
    fix: "put it in parentheses, as in `=> (a + b)`",
  };
}
