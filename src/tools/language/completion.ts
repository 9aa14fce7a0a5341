import { roughTokens, type RoughToken } from "../../compiler/syntax/rough-tokens.js";
import { brokenDeclarations } from "../../compiler/syntax/recover.js";
import { complete } from "../../compiler/syntax/tolerant.js";
import { ANNOTATION_HELP, BUILTIN_HELP, DIRECTIVE_HELP, FIXITY_HELP, VARIABLE_HELP, type Help } from "./help.js";
import { docOfRule } from "./hover.js";
import type { GrammarView } from "./view.js";

export interface Suggestion {
  readonly label: string;
  readonly kind: "rule" | "parameter" | "name" | "builtin" | "keyword";
  readonly detail?: string | undefined;
  /** Markdown. */
  readonly doc?: string | undefined;
}

export interface Suggestions {
  /** Each replaces the text from here to the cursor. */
  readonly start: number;
  readonly items: readonly Suggestion[];
}

function fromHelp(help: ReadonlyMap<string, Help>, kind: Suggestion["kind"]): Suggestion[] {
  return [...help].map(([label, { usage, text }]) => ({ label, kind, detail: usage, doc: text }));
}

const asNames = (labels: Iterable<string>): Suggestion[] =>
  [...new Set(labels)].map((label) => ({ label, kind: "name" }));

/** The names that `tokens`, the start of a rule, have bound on the way to their end. It serves where the rule is unfinished. */
function namesBoundIn(tokens: readonly RoughToken[]): string[] {
  const levels = [{ own: [] as string[], earlier: [] as string[] }];
  const body = tokens.slice(tokens.findIndex(({ text }) => text === "=" || text === "::=") + 1);
  for (const [index, { kind, text }] of body.entries()) {
    const level = levels.at(-1) ?? { own: [], earlier: [] };
    const [next, after] = [body[index + 1]?.text, body[index + 2]?.text];
    if (kind === "word" && (next === ":" || (next === "[]" && after === ":"))) level.own.push(text);
    // An alternative with an action or a tag keeps its names to itself.
    else if ((text === "#" || text === "=>") && index < body.length - 2) level.own = [];
    else if (text === "|") level.earlier.push(...level.own.splice(0));
    else if (text === "(") levels.push({ own: [], earlier: [] });
    else if (text === ")" && levels.length > 1) levels.at(-2)?.own.push(...level.earlier, ...(levels.pop()?.own ?? []));
  }
  return levels.flatMap(({ own }) => own);
}

function inCode(view: GrammarView, offset: number, tokens: readonly RoughToken[], typed: string): Suggestion[] {
  const site = view
    .resultNames()
    .sites.find(({ span }) => span.file === view.file && span.start <= offset && offset <= span.end);
  if (typed.startsWith("$value.")) return asNames(site?.record?.keys() ?? namesBoundIn(tokens));
  if (typed.includes(".")) return [];
  const isAction = tokens.at(-1)?.text === "=>" || tokens.at(-2)?.text === "=>";
  const hasLocals = view.file.text.includes("%locals");
  const variables = fromHelp(VARIABLE_HELP, "builtin").filter(({ label }) =>
    label === "$locals" ? hasLocals : isAction || label === "$context",
  );
  return [...asNames(site?.visible.keys() ?? namesBoundIn(tokens)), ...variables];
}

function rules(view: GrammarView, tokens: readonly RoughToken[]): Suggestion[] {
  const head = tokens.slice(
    0,
    Math.max(
      tokens.findIndex(({ text }) => /^(?:=|::=|:)$/.test(text)),
      0,
    ),
  );
  const opening = head.findLastIndex(({ text }) => text === "<");
  const parameters = opening < 0 ? [] : head.slice(opening).filter(({ kind }) => kind === "word");
  // The standard library keeps its own helpers under such names.
  const names = view.ruleNames().filter((name) => !name.startsWith("std._"));
  return [
    ...parameters.map(({ text }): Suggestion => ({ label: text, kind: "parameter" })),
    ...names.map((label): Suggestion => ({ label, kind: "rule", doc: docOfRule(view, label) })),
  ];
}

/** Where the rule or directive at `offset` begins, or else where the last one ends. */
function declarationStart(view: GrammarView, offset: number): number {
  const broken = brokenDeclarations(view.file).findLast(({ start, end }) => start <= offset && offset <= end);
  const before = view.declarations().findLast(({ kind, start }) => kind === "rule" && start < offset);
  return broken?.start ?? (before && offset < before.end ? before.start : (before?.end ?? 0));
}

export function suggestionsAt(view: GrammarView, offset: number): Suggestions {
  const { text } = view.file;
  const typed =
    /(?:[@%]|[\p{ID_Continue}$][\p{ID_Continue}$.]*|[@%][\p{ID_Continue}$]+)?$/u.exec(
      text.slice(Math.max(offset - 200, 0), offset),
    )?.[0] ?? "";
  const start = offset - typed.length;
  const from = Math.min(declarationStart(view, offset), start);
  const tokens = roughTokens(text, from, start - 1);
  const [before, last] = [tokens.at(-2), tokens.at(-1)];
  const isInCode = last?.kind === "code" && last.end > start;
  if ((isInCode || last?.text === "=>") && !tokens[0]?.text.startsWith("%") && before?.text !== "@print") {
    const isMember = text[start - 1] === "." && text[start - 2] !== ".";
    return { start: start + typed.lastIndexOf(".") + 1, items: isMember ? [] : inCode(view, offset, tokens, typed) };
  }
  if (isInCode) return { start, items: [] };
  if (last?.text === "{" || (last?.text === "(" && before?.text === "@same"))
    return { start, items: asNames(namesBoundIn(tokens)) };

  const offers = complete(text.slice(from, start), start - from);
  // Otherwise `@infix` would also be taken for any built-in, whose arguments are expressions.
  if (offers.some(({ name }) => name === "fixity")) return { start, items: fromHelp(FIXITY_HELP, "keyword") };
  const items = offers.flatMap(({ rule, text: word, within }): Suggestion[] => {
    if (word === "%") return fromHelp(DIRECTIVE_HELP, "keyword");
    if (word === "as" || word === "fails") return [{ label: word, kind: "keyword" }];

    if (rule === "builtinName")
      return fromHelp(within.at(-1) === "annotation" ? ANNOTATION_HELP : BUILTIN_HELP, "builtin");
    return rule === "reference" && within.at(-1) !== "definition" ? rules(view, tokens) : [];
  });
  const sign = /^[@%]/.exec(typed)?.[0] ?? "";
  return {
    start,
    items: [...new Map(items.filter(({ label }) => label.startsWith(sign)).map((each) => [each.label, each])).values()],
  };
}
