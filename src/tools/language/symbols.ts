import { contains, textOf, type Span } from "../../compiler/text/source.js";
import type { CodeName } from "./code-names.js";
import type { CodeSite, ResultName } from "./result-names.js";
import type { Token } from "./tokens.js";
import { keyOf, type GrammarView } from "./view.js";

/** A rule, a parameter or a result name, at one of its occurrences. */
export interface GrammarSymbol {
  readonly kind: "rule" | "parameter" | "name";
  /** Without an import's prefix. */
  readonly name: string;
  readonly span: Span;
  /** A rule's own first, then those that it overrides. */
  readonly definitions: readonly Span[];
  /** The action or condition that it stands in. */
  readonly site?: CodeSite | undefined;
}

export interface Occurrence {
  readonly span: Span;
  readonly isDefinition: boolean;
  readonly shorthand?: CodeName["shorthand"];
}

const holds = (span: Span, { file, start }: Span): boolean =>
  span.file === file && span.start <= start && start <= span.end;

function lastSegment(view: GrammarView, { text, end }: Token): Span {
  return view.span({ start: end - (text.length - text.lastIndexOf(".") - 1), end });
}

async function namesAt({ code }: CodeSite): Promise<CodeName[]> {
  return code ? (await import("./code-names.js")).namesInCode(code) : [];
}

function meaningOf({ kind, name }: CodeName, { visible, record }: CodeSite): ResultName | undefined {
  return (kind === "field" ? record : visible)?.get(name);
}

function parameterOf(view: GrammarView, { declaration }: Token, name: string, span: Span): GrammarSymbol | undefined {
  const own = view
    .tokens()
    .find((each) => each.declaration === declaration && each.role === "parameter" && each.text === name);
  return own && { kind: "parameter", name, span, definitions: [view.span(own)] };
}

export async function symbolAt(view: GrammarView, offset: number): Promise<GrammarSymbol | undefined> {
  const token = view.tokenAt(offset);
  if (!token) return undefined;
  if (token.role === "definition" || token.role === "call") {
    const span = lastSegment(view, token);
    return { kind: "rule", name: textOf(span), span, definitions: view.definitionsOf(token.text) };
  }
  if (token.role === "parameter" || token.role === "argument")
    return parameterOf(view, token, token.text, view.span(token));
  if (token.role !== "name" && token.role !== "regexp" && token.role !== "code") return undefined;

  const here = view.span({ start: offset, end: offset });
  const { names, sites } = view.resultNames();
  const site = sites.find(({ span }) => holds(span, here));
  for (const { name, bindings, uses } of names) {
    const span = [...bindings, ...uses].find((each) => holds(each, here));
    if (span) return { kind: "name", name, span, definitions: bindings, site };
  }
  const inCode = site && (await namesAt(site)).find(({ span }) => holds(span, here));
  // The action `=> parameter` has become a constant.
  if (!site || !inCode) return parameterOf(view, token, token.text, view.span(token));
  const { name, span } = inCode;
  const meaning = meaningOf(inCode, site);
  if (!meaning && site.code?.literals.has(name)) return parameterOf(view, token, name, span);
  return meaning || name.startsWith("$")
    ? { kind: "name", name, span, definitions: meaning?.bindings ?? [], site }
    : undefined;
}

function ruleOccurrences({ name, definitions }: GrammarSymbol, view: GrammarView): Occurrence[] {
  const original = definitions.at(-1);
  const isMeant = ({ role, text }: Token): boolean => {
    if ((role !== "definition" && role !== "call") || (text !== name && !text.endsWith(`.${name}`))) return false;
    const meant = view.definitionsOf(text).at(-1);
    return !!meant && !!original && keyOf(meant) === keyOf(original);
  };
  return view
    .tokens()
    .filter(isMeant)
    .map((token) => ({ span: lastSegment(view, token), isDefinition: token.role === "definition" }));
}

async function parameterOccurrences({ name, span }: GrammarSymbol, view: GrammarView): Promise<Occurrence[]> {
  const declaration = view.tokenAt(span.start)?.declaration;
  const own = view.tokens().filter((each) => each.declaration === declaration);
  const sites = view.resultNames().sites.filter((site) => declaration && contains(view.span(declaration), site.span));
  const isConstant = (token: Token): boolean =>
    token.role === "code" && !sites.some((site) => site.span.start === token.start);
  const found: Occurrence[] = own
    .filter(
      (token) => token.text === name && (token.role === "parameter" || token.role === "argument" || isConstant(token)),
    )
    .map((token) => ({ span: view.span(token), isDefinition: token.role === "parameter" }));
  for (const site of sites.filter(({ code }) => code?.literals.has(name))) {
    const uses = (await namesAt(site)).filter((each) => each.kind === "variable" && each.name === name);
    found.push(...uses.map((each) => ({ ...each, isDefinition: false })));
  }
  return found;
}

/** The fields that share a binding with `symbol`, directly or through others: a rule can be spread into many records. */
export function fieldsOf({ name, definitions }: GrammarSymbol, views: readonly GrammarView[]): Set<ResultName> {
  const candidates = views.flatMap((view) => view.resultNames().names.filter((each) => each.name === name));
  const keys = new Set(definitions.map(keyOf));
  const fields = new Set<ResultName>();
  for (const key of keys) {
    for (const each of candidates.filter(({ bindings }) => bindings.some((span) => keyOf(span) === key))) {
      fields.add(each);
      for (const span of each.bindings) keys.add(keyOf(span));
    }
  }
  return fields;
}

async function nameOccurrences(symbol: GrammarSymbol, views: readonly GrammarView[]): Promise<Occurrence[]> {
  const fields = fieldsOf(symbol, views);
  const found: Occurrence[] = [...fields].flatMap(({ bindings, uses }) => [
    ...bindings.map((span) => ({ span, isDefinition: true })),
    ...uses.map((span) => ({ span, isDefinition: false })),
  ]);
  const isMeant = (field: ResultName | undefined): boolean => !!field && fields.has(field);
  for (const site of views.flatMap((view) => view.resultNames().sites)) {
    if (!isMeant(site.visible.get(symbol.name)) || !textOf(site.span).includes(symbol.name)) continue;
    const uses = (await namesAt(site)).filter((each) => isMeant(meaningOf(each, site)));
    found.push(...uses.map((each) => ({ ...each, isDefinition: false })));
  }
  return found;
}

/** Every occurrence of `symbol` in `views`, the first of which holds it. */
export async function occurrencesOf(symbol: GrammarSymbol, views: readonly GrammarView[]): Promise<Occurrence[]> {
  const [own] = views;
  const found =
    symbol.kind === "rule"
      ? views.flatMap((view) => ruleOccurrences(symbol, view))
      : symbol.kind === "name"
        ? await nameOccurrences(symbol, views)
        : own
          ? await parameterOccurrences(symbol, own)
          : [];
  return [...new Map(found.map((each) => [keyOf(each.span), each])).values()].sort(
    ({ span: a }, { span: b }) => a.file.path.localeCompare(b.file.path) || a.start - b.start,
  );
}
