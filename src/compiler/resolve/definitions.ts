import type { SourceExpression } from "../model/expression.js";
import type { SourceRule } from "../model/grammar.js";
import type { Alternative, Annotation, Definition } from "../syntax/descant.js";
import { docBefore } from "../syntax/read.js";
import { didYouMean } from "../text/suggest.js";
import { groupOf, stringArgument, WRAPPERS } from "./builtins.js";
import { lexeme, lowerChoice } from "./expressions.js";
import type { Target } from "./lookup.js";
import { soleWord, spanAt, styleAt, type Argument, type Resolver, type Site } from "./site.js";
import type { Unit } from "./units.js";

type General = Extract<Annotation, { kind: "Annotation" }>;

/** How each annotation is written. */
const ANNOTATIONS = new Map([
  ...["@token", "@combine", "@text", "@group", "@dict", "@override", "@memo", "@effects", "@throws"].map(
    (name) => [name, name] as const,
  ),
  ["@skip", "@skip(e)"],
  ["@label", '@label("a date")'],
  ["@highlight", "@highlight(keyword)"],
  ["@allow", "@allow(code)"],
  ["@print", "@print(fn)"],
]);

/** Those that `highlight` infers, then the other token types of the Language Server Protocol. */
const HIGHLIGHTS =
  `keyword string number comment operator punctuation variable invalid namespace type class enum interface
  struct typeParameter parameter property enumMember event function method macro modifier regexp decorator label`.split(
    /\s+/,
  );

export function siteIn(unit: Unit, resolver: Resolver): Site {
  const empty = { args: new Map<string, Argument>(), names: new Set<string>(), spreading: [] };
  return {
    ...empty,
    resolver,
    unit,
    definition: undefined,
    skip: undefined,
    isOwnSkip: false,
    inToken: false,
    depth: 0,
  };
}

function annotationsOf(definition: Definition): General[] {
  return definition.annotations.filter((each) => each.kind === "Annotation");
}

/** A rule's body. With `around`, it is being spread there, and its alternatives do not become scopes. */
export function lowerBody(
  { definition, unit }: Target,
  args: readonly Argument[],
  resolver: Resolver,
  around?: Pick<Site, "names" | "depth" | "spreading">,
): { body: SourceExpression; site: Site } {
  const annotations = annotationsOf(definition);
  const has = (name: string): boolean => annotations.some((each) => each.name === name);
  const bound = definition.parameters.flatMap(({ text }, index) => (args[index] ? [[text, args[index]] as const] : []));
  const bare: Site = {
    ...siteIn(unit, resolver),
    definition,
    args: new Map(bound),
    spreading: [definition],
    ...around,
  };

  const ownSkip = annotations.find((each) => each.name === "@skip")?.arguments[0];
  const { skip: fileSkip } = unit.settings;
  const skip = ownSkip
    ? resolver.skipOf(ownSkip, { ...bare, names: new Set() })
    : resolver.skipOf(fileSkip?.expression, siteIn(fileSkip?.unit ?? unit, resolver));
  const site = { ...bare, skip, isOwnSkip: !!ownSkip, inToken: has("@token") };

  const wrap = (sequence: SourceExpression, alternative: Alternative): SourceExpression =>
    annotations.reduceRight((body, { name, arguments: [all] }) => {
      if (name === "@group") return groupOf(body, alternative, site);
      if (name === "@token")
        return lexeme({ kind: "text", span: body.span, body, isAnnotation: true, isToken: true }, site);
      const wrapped = WRAPPERS.get(name)?.(body, body.span, site) ?? body;
      return name === "@dict" && wrapped.kind === "dict" ? { ...wrapped, all: !!all } : wrapped;
    }, sequence);
  return { body: lowerChoice(definition.body, site, { scopes: !around || has("@group"), wrap }), site };
}

/** What the table of rules knows of a rule before its body is lowered. */
export type RuleIdentity = Pick<SourceRule, "id" | "role" | "source" | "qualifiedName" | "title">;

export function lowerRule(
  identity: RuleIdentity,
  target: Target,
  args: readonly Argument[],
  own: boolean,
  resolver: Resolver,
): SourceRule {
  const { definition } = target;
  const { body, site } = lowerBody(target, args, resolver);
  const annotations = annotationsOf(definition);
  for (const annotation of annotations) checkAnnotation(annotation, site);
  checkParameters(definition, site);

  const find = (name: string): General | undefined => annotations.find((each) => each.name === name);
  const name = definition.name.text.replace(/^.*\./, "");
  const print = definition.annotations.find((each) => each.kind === "Print");
  return {
    ...identity,
    name,
    origin: own ? "own" : "imported",
    instance: args.length > 0,
    span: spanAt(site, definition),
    nameSpan: spanAt(site, definition.name),
    doc: docBefore(site.unit.module.file, definition.span.start),
    type: definition.type && spanAt(site, definition.type),
    label:
      stringArgument(find("@label")?.arguments[0], site) ?? (find("@token") || find("@combine") ? name : undefined),
    print: print && spanAt(site, print.code),
    highlight: soleWord(find("@highlight")?.arguments[0]),
    isToken: !!(find("@token") ?? find("@combine")),
    memo: !!find("@memo"),
    skip: site.skip,
    style: styleAt(site),
    body,
  };
}

function checkAnnotation({ name, arguments: args, span: at }: General, site: Site): void {
  const span = spanAt(site, { span: at });
  const usage = ANNOTATIONS.get(name);
  if (usage === undefined) {
    const fix = didYouMean(name, ANNOTATIONS.keys()) ?? `a rule can begin with ${[...ANNOTATIONS.keys()].join(", ")}`;
    site.resolver.report("unknown-builtin", span, `there is no annotation \`${name}\``, fix);
    return;
  }
  if (name === "@highlight") {
    const type = args.length === 1 ? (soleWord(args[0]) ?? "") : "";
    const fix = didYouMean(type, HIGHLIGHTS) ?? `write one of ${HIGHLIGHTS.join(", ")}`;
    if (!HIGHLIGHTS.includes(type)) site.resolver.report("bad-arguments", span, "this is not a type of highlight", fix);
    return;
  }
  const isRight =
    name === "@label"
      ? args.length === 1 && !!stringArgument(args[0], site)
      : args.length === (name === "@skip" || (name === "@dict" && soleWord(args[0]) === "all") ? 1 : 0);
  if (!isRight || name === "@allow" || name === "@print") {
    site.resolver.report(
      "bad-arguments",
      span,
      `\`${name}\` is not written like this before a rule`,
      `write \`${usage}\``,
    );
  }
}

function checkParameters({ parameters }: Definition, site: Site): void {
  for (const [index, parameter] of parameters.entries()) {
    if (parameters.findIndex(({ text }) => text === parameter.text) === index) continue;
    const message = `there are two parameters called \`${parameter.text}\``;
    site.resolver.report("bad-arguments", spanAt(site, parameter), message, "rename one");
  }
}
