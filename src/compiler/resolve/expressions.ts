import { ANY_CHARACTER } from "../model/char-class.js";
import type { SourceExpression } from "../model/expression.js";
import { choiceOf, sequenceOf } from "../model/walk.js";
import type { Alternative, Choice, Element, Primary, Suffix } from "../syntax/descant.js";
import { BRACES_FIX } from "../syntax/hints.js";
import { decodeLiteral } from "../syntax/literal.js";
import { LimitExceeded } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Span } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";
import { lowerBuiltin } from "./builtins.js";
import { lowerCall, lowerSpread } from "./calls.js";
import { lowerInfix } from "./infix.js";
import { attachHints, hintIn, type HintWord } from "./layout-hints.js";
import { lowerScope, userCode } from "./scopes.js";
import { inner, spanAt, styleAt, type Site } from "./site.js";
import { readClass, readRegex } from "./terminals.js";

export function invalid(span: Span): SourceExpression {
  return { kind: "invalid", span };
}

export function lexeme(body: SourceExpression, site: Site): SourceExpression {
  return { kind: "lexeme", span: body.span, skip: site.skip, isOwnSkip: site.isOwnSkip, body };
}

/** How the alternatives of a choice are finished. */
export interface AlternativeOptions {
  /** Whether each is a scope even without a tag or an action. */
  readonly scopes?: boolean;
  /** Goes around each, inside its tag or action. */
  readonly wrap?: (body: SourceExpression, alternative: Alternative) => SourceExpression;
  readonly sequence?: (elements: readonly SourceExpression[], span: Span) => SourceExpression;
}

export function lowerAlternatives(choice: Choice, site: Site, options: AlternativeOptions = {}): SourceExpression[] {
  const before = new Set(site.names);
  return choice.alternatives.map((alternative) => {
    const own = { ...site, names: new Set(before) };
    const sequence = lowerSequence(alternative, own, options.sequence);
    const body = options.wrap?.(sequence, alternative) ?? sequence;
    if (options.scopes || alternative.ending)
      return lowerScope(body, alternative.ending, spanAt(site, alternative), own);
    for (const name of own.names) site.names.add(name);
    return body;
  });
}

export function lowerChoice(choice: Choice, site: Site, options?: AlternativeOptions): SourceExpression {
  return choiceOf(lowerAlternatives(choice, site, options), spanAt(site, choice));
}

export function lowerSequence(
  { elements, span: whole }: Alternative,
  site: Site,
  join: AlternativeOptions["sequence"] = sequenceOf,
): SourceExpression {
  const span = spanAt(site, { span: { start: whole.start, end: elements.at(-1)?.span.end ?? whole.end } });
  if (elements.length > LIMITS.sequenceLength) {
    const message = `this sequence has more than ${LIMITS.sequenceLength} elements`;
    throw new LimitExceeded({ code: "limit", span, message, fix: "move part of it to a rule" });
  }
  const isOneOfSeveral = elements.filter((each) => !hintIn(each)).length > 1;
  const from = (start: number, depth: number): SourceExpression[] => {
    const lowered: (SourceExpression | HintWord)[] = [];
    for (const [index, element] of elements.entries()) {
      if (index < start) continue;
      const hint = hintIn(element);
      if (hint) {
        lowered.push(hint);
        continue;
      }
      const primary = element.kind === "Suffixed" && element.suffixes.length === 0 ? element.body : undefined;
      if (primary?.kind === "Bare" && primary.name === "@commit") {
        const rest = { ...span, start: element.span.start };
        checkNesting(depth, rest);
        lowered.push({ kind: "commit", span: rest, body: sequenceOf(from(index + 1, depth + 1), rest) });
        break;
      }
      const body = lowerElement(element, site);
      const dropped = site.unit.settings.dropLiterals && isOneOfSeveral && primary?.kind === "Literal";
      lowered.push(dropped ? { kind: "drop", span: body.span, body, implicit: true } : body);
    }
    return attachHints(lowered, span);
  };
  return join(from(0, site.depth), span);
}

function checkNesting(depth: number, span: Span): void {
  if (depth <= LIMITS.nesting) return;
  const message = `this is nested more than ${LIMITS.nesting} deep`;
  throw new LimitExceeded({ code: "limit", span, message, fix: "move part of it to a rule" });
}

function lowerElement(element: Element, outer: Site): SourceExpression {
  const span = spanAt(outer, element);
  const site = { ...outer, depth: outer.depth + 1 };
  checkNesting(outer.depth + (element.kind === "Suffixed" ? element.suffixes.length : 0), span);
  site.resolver.countExpression(span);
  switch (element.kind) {
    case "Bind": {
      // A name keeps its items even in a token, so `~` does something there.
      const body = lowerElement(element.body, { ...site, inToken: false });
      site.names.add(element.name.text);
      return { kind: "bind", span, name: element.name.text, list: !!element.list, body, style: styleAt(site) };
    }
    case "Condition": {
      const braces = spanAt(site, element.code);
      const code = userCode("expression", { ...braces, start: braces.start + 1, end: braces.end - 1 }, site);
      return { kind: "condition", span, negative: element.operator === "!", code };
    }
    case "Prefix":
      if (element.operator !== "~") {
        const body = lowerElement(element.body, { ...inner(site), inToken: false });
        return { kind: "lookahead", span, negative: element.operator === "!", body };
      }
      if (site.inToken) {
        const message = "`~` does nothing inside `@token`, which yields all the text that it matched";
        site.resolver.report("drop-in-token", span, message, "use `@combine` to leave text out");
      }
      return { kind: "drop", span, body: lowerElement(element.body, site) };
    case "Suffixed":
      return lowerSuffixed(element.body, element.suffixes, span, site);
  }
}

function lowerSuffixed(primary: Primary, suffixes: readonly Suffix[], whole: Span, site: Site): SourceExpression {
  const before = new Set(site.names);
  let result = lowerPrimary(primary, site);
  for (const [index, suffix] of suffixes.entries()) {
    const span = { ...whole, end: suffix.span.end };
    if (suffix.kind === "Operator" && suffix.operator === "?") {
      result = { kind: "optional", span, body: result };
      continue;
    }
    const bounds = boundsOf(suffix, { ...site, names: before });
    const isClass = index === 0 && (primary.kind === "Class" || primary.kind === "Any");
    if (isClass && result.kind === "lexeme" && result.body.kind === "invalid") continue;
    if (!isClass || result.kind !== "lexeme" || result.body.kind !== "chars") {
      result = { kind: "repeat", span, body: result, ...bounds };
    } else if (bounds.count === undefined) {
      result = lexeme({ ...result.body, span, min: bounds.min, max: bounds.max }, site);
    } else {
      result = lexeme({ kind: "text", span, body: { kind: "repeat", span, body: result.body, ...bounds } }, site);
    }
  }
  return result;
}

function boundsOf(suffix: Suffix, site: Site): { min: number; max: number; count?: string } {
  const span = spanAt(site, suffix);
  const { report } = site.resolver;
  if (suffix.kind === "Operator") return { min: suffix.operator === "+" ? 1 : 0, max: Infinity };
  if (suffix.kind === "Count") {
    const count = suffix.name.text;
    if (site.names.has(count)) return { min: 0, max: Infinity, count };
    const suggestion = didYouMean(count, site.names);
    const message = `no earlier name \`${count}\` gives a count`;
    report(suggestion ? "undefined-name" : "syntax", span, message, suggestion ?? BRACES_FIX);
    return { min: 1, max: Infinity };
  }
  const min = Number(suffix.min);
  const max = suffix.comma ? Number(suffix.max ?? Infinity) : min;
  if (Math.max(min, Number(suffix.max ?? 0)) > LIMITS.repetition) {
    report("limit", span, `this count is over ${LIMITS.repetition}`, "write `*` or `+`");
  } else if (max < min || max === 0) {
    report("syntax", span, "these bounds allow no match", "write `{least,most}`, where `most` is at least 1");
  } else return { min, max };
  return { min: 1, max: Infinity };
}

function lowerPrimary(primary: Primary, site: Site): SourceExpression {
  const span = spanAt(site, primary);
  const { report } = site.resolver;
  switch (primary.kind) {
    case "Literal": {
      const text = decodeLiteral(primary.text, span, report);
      const wordChars = primary.text.startsWith("`") ? site.unit.settings.wordChars : undefined;
      return lexeme({ kind: "literal", span, text, caseless: !!primary.caseless, wordChars }, site);
    }
    case "Class": {
      const chars = readClass(primary.text, span, report);
      return lexeme(chars ? { kind: "chars", span, class: chars, min: 1, max: 1 } : invalid(span), site);
    }
    case "Any":
      return lexeme({ kind: "chars", span, class: ANY_CHARACTER, min: 1, max: 1 }, site);
    case "Regex": {
      const regex = readRegex(primary.source, primary.flags, span, report);
      for (const { name } of regex?.groups ?? []) site.names.add(name);
      return lexeme(regex ?? invalid(span), site);
    }
    case "Parentheses":
      return lowerChoice(primary.body, site);
    case "Spread":
      return lowerSpread(primary.target, span, site);
    case "Call":
      return lowerCall(primary, site);
    case "Bare":
      return lowerBuiltin(primary.name, [], span, site);
    case "Builtin":
      return lowerBuiltin(primary.name, primary.arguments, span, site);
    case "Infix":
      return lowerInfix(primary, site);
  }
}
