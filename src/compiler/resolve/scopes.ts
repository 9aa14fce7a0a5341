import type { ResultKind, SourceExpression, UserCode } from "../model/expression.js";
import { bindsNames } from "../model/walk.js";
import type { Ending } from "../syntax/descant.js";
import { decodeLiteral } from "../syntax/literal.js";
import { textOf, type Span } from "../text/source.js";
import { mentionsIn } from "../text/typescript.js";
import { literalArgument, literalArguments } from "./literal-arguments.js";
import { spanAt, styleAt, type Site } from "./site.js";
import { standardResult } from "./standard-actions.js";

const CONSTANTS = new Map<string, boolean | null>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

export function userCode(form: UserCode["form"], span: Span, site: Site): UserCode {
  const mentions = mentionsIn(textOf(span));
  if (form === "function") mentions.add("$value");
  const literals = literalArguments(mentions, form === "statements" ? textOf(span).slice(1, -1) : "", site);
  const has = (name: string): boolean =>
    !!site.definition?.annotations.some((each) => each.kind === "Annotation" && each.name === name);
  const [hasEffects, mayThrow] = [has("@effects"), has("@throws") || mentions.has("$fail")];
  return {
    id: site.resolver.nextId(),
    form,
    span,
    mentions,
    literals,
    hasEffects,
    mayThrow,
    knownResult: standardResult(site),
  };
}

/** `site.names` holds the names that an action may read. */
export function lowerResultKind(ending: Ending | undefined, site: Site): ResultKind {
  if (!ending) return { kind: "record" };
  const whole = spanAt(site, ending);
  switch (ending.kind) {
    case "Tag":
      return { kind: "record", tag: { field: site.unit.settings.tagField, value: ending.name.text, span: whole } };
    case "String":
      return { kind: "constant", value: decodeLiteral(ending.text, tail(whole, ending.text), site.resolver.report) };
    case "Number": {
      const value = Number(ending.text);
      if (Number.isFinite(value) && !Object.is(value, -0)) return { kind: "constant", value };
      return { kind: "code", code: userCode("expression", tail(whole, ending.text), site) };
    }
    case "Expression":
      return { kind: "code", code: userCode("expression", spanAt(site, ending.code), site) };
    case "Statements":
      return { kind: "code", code: userCode("statements", spanAt(site, ending.code), site) };
    case "Path":
      return lowerPath(ending.text, tail(whole, ending.text), site);
  }
}

function tail(span: Span, text: string): Span {
  return { ...span, start: span.end - text.length };
}

function lowerPath(path: string, span: Span, site: Site): ResultKind {
  if (site.names.has(path)) return { kind: "name", name: path, span };
  const constant = CONSTANTS.has(path) ? CONSTANTS.get(path) : literalArgument(path, site);
  if (constant !== undefined) return { kind: "constant", value: constant };
  const isValue = /^(?:\$(?:value|text|start|end)\b|(?:\$context|\$locals|undefined|NaN|Infinity)$)/.test(path);
  const [head = ""] = path.split(".");
  const form = isValue || site.names.has(head) || literalArgument(head, site) !== undefined ? "expression" : "function";
  return { kind: "code", code: userCode(form, span, site) };
}

/** Makes `body` a scope if it has names, a tag or an action. */
export function lowerScope(
  body: SourceExpression,
  written: Ending | undefined,
  span: Span,
  site: Site,
): SourceExpression {
  if (!written && !bindsNames(body)) return body;
  // The scope goes inside `@recover`, so that input with an error yields nothing instead of a record without its names.
  if (body.kind === "recover") return { ...body, body: lowerScope(body.body, written, span, site) };
  const result = lowerResultKind(written, site);
  return { kind: "scope", span, id: site.resolver.nextId(), result, style: styleAt(site), body };
}
