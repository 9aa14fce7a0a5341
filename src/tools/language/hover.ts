import { format } from "prettier";
import { docBefore } from "../../compiler/syntax/read.js";
import { textOf, type Span } from "../../compiler/text/source.js";
import { typesMentioned } from "../explain/types.js";
import { ANNOTATION_HELP, BUILTIN_HELP, DIRECTIVE_HELP, FIXITY_HELP, VARIABLE_HELP, type Help } from "./help.js";
import { symbolAt, type GrammarSymbol } from "./symbols.js";
import type { Token } from "./tokens.js";
import { keyInCode, type TypeTable } from "./types.js";
import { keyOf, type GrammarView } from "./view.js";

export interface Hover {
  readonly start: number;
  readonly end: number;
  readonly code: string;
  readonly language: "typescript" | "descant";
  /** Markdown. */
  readonly text: string;
}

/** Beside the type itself, so many of those that it mentions are shown. */
const MOST_MENTIONED = 4;

function helpFor({ role, text, start, declaration }: Token): Help | undefined {
  if (role === "directive") return DIRECTIVE_HELP.get(text);
  const around = declaration.kind === "rule" ? declaration.children.find(({ end }) => end > start) : undefined;
  if (role === "builtin")
    return (around?.rule === "annotation" && around.start === start ? ANNOTATION_HELP : BUILTIN_HELP).get(text);
  return role === "fixity" ? FIXITY_HELP.get(text) : undefined;
}

/** `own`, then the definitions of the types that it mentions and that pass `isWanted`. */
async function withMentioned(own: string, table: TypeTable, isWanted: (name: string) => boolean): Promise<string> {
  const mentioned = typesMentioned(own).filter((name) => table.declarations.has(name) && isWanted(name));
  const others = [...new Set(mentioned)].slice(0, MOST_MENTIONED).map((name) => declarationOf(name, table));
  const text = [own, ...others].join("\n");
  return (await format(text, { parser: "babel-ts" }).catch(() => text)).trimEnd();
}

function declarationOf(name: string, { declarations }: TypeTable): string {
  return `type ${name} = ${declarations.get(name)?.definition ?? "unknown"}\n;`;
}

function ruleHead({ file, start }: Span): string {
  return /^[^=;:\n]*/.exec(file.text.slice(start, start + 200))?.[0].trim() ?? "";
}

export function docOfRule(view: GrammarView, name: string): string | undefined {
  const docs = view.targetsOf(name).map(({ definition, unit }) => docBefore(unit.module.file, definition.span.start));
  return docs.find((doc) => doc !== undefined);
}

async function describe(
  symbol: GrammarSymbol,
  table: TypeTable | undefined,
): Promise<Pick<Hover, "code" | "language">> {
  const { kind, name, definitions, site } = symbol;
  const [definition] = definitions;
  if (kind === "rule" && definition) {
    const names = [...(table?.rules.get(keyOf(definition)) ?? [])];
    if (!table || names.length === 0) return { code: ruleHead(definition), language: "descant" };
    const own = names.map((each) => declarationOf(each, table)).join("\n");
    const isUnnamed = (each: string): boolean => !names.includes(each) && !table.declarations.get(each)?.isOfRule;
    return { code: await withMentioned(own, table, isUnnamed), language: "typescript" };
  }
  const inCode = site && table?.names.get(keyInCode(site.span, name));
  const types = new Set(inCode ?? definitions.flatMap((each) => [...(table?.names.get(keyOf(each)) ?? [])]));
  if (!table || types.size === 0) return { code: name, language: "descant" };
  const code = await withMentioned(`let $: ${[...types].join(" | ")}\n;`, table, () => true);
  return { code: code.replace("let $", () => name), language: "typescript" };
}

/** What there is to say of the word at `offset`. `types` is only asked if that is a rule or a name. */
export async function hoverAt(
  view: GrammarView,
  offset: number,
  types: () => Promise<TypeTable | undefined>,
): Promise<Hover | undefined> {
  const token = view.tokenAt(offset);
  if (!token) return undefined;
  const help = helpFor(token);
  if (help) return { start: token.start, end: token.end, code: help.usage, language: "descant", text: help.text };
  const symbol = await symbolAt(view, offset);
  if (!symbol || (symbol.kind === "rule" && symbol.definitions.length === 0)) return undefined;
  const { start, end } = symbol.kind === "rule" ? token : symbol.span;
  if (symbol.kind === "parameter")
    return { start, end, code: symbol.name, language: "descant", text: "A parameter of this rule." };
  const [binding] = symbol.definitions;
  const bound =
    binding && /^[^:]*:[~(\s]*([\p{ID_Continue}$.]+)/u.exec(textOf({ ...binding, end: binding.end + 100 }))?.[1];
  const doc =
    symbol.kind === "rule"
      ? docOfRule(view, token.text)
      : bound
        ? docOfRule(view, bound)
        : VARIABLE_HELP.get(symbol.name)?.text;
  return { start, end, ...(await describe(symbol, await types())), text: doc ?? "" };
}
