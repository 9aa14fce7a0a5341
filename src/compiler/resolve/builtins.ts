import { charClass } from "../model/char-class.js";
import type { SourceExpression } from "../model/expression.js";
import { bindsNames, sequenceOf } from "../model/walk.js";
import type { Alternative, Choice } from "../syntax/descant.js";
import { decodeLiteral } from "../syntax/literal.js";
import type { Span } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";
import { lowerSuper } from "./calls.js";
import { invalid, lexeme, lowerAlternatives, lowerChoice } from "./expressions.js";
import { INFIX_FIX } from "./infix.js";
import { HINT_WORDS, withHint } from "./layout-hints.js";
import { inner, solePrimary, soleWord, spanAt, styleAt, type Site } from "./site.js";

interface Builtin {
  /** How it is written, for messages. */
  readonly usage: string;
  readonly arity: readonly [least: number, most: number];
  /** Undefined if the arguments are not of the right kind. */
  readonly lower: (args: readonly Choice[], span: Span, site: Site) => SourceExpression | undefined;
}

/** The built-ins that also serve as annotations, as what they put around a body. */
export const WRAPPERS = new Map<string, (body: SourceExpression, span: Span, site: Site) => SourceExpression>([
  ["@text", (body, span) => ({ kind: "text", span, body })],
  ["@token", (body, span, site) => lexeme({ kind: "text", span, body, isToken: true }, site)],
  ["@combine", (body, span, site) => lexeme({ kind: "combine", span, body }, site)],
  ["@dict", (body, span, site) => ({ kind: "dict", span, body, all: false, style: styleAt(site) })],
]);

/** What `@group` makes of one alternative's body; one with names or a tag becomes a record instead. */
export function groupOf(body: SourceExpression, alternative: Alternative, site: Site): SourceExpression {
  if (bindsNames(body) || alternative.ending?.kind === "Tag") return body;
  return { kind: "group", span: body.span, body, style: styleAt(site) };
}

export function stringArgument(choice: Choice | undefined, site: Site): string | undefined {
  const primary = solePrimary(choice);
  if (primary?.kind !== "Literal") return undefined;
  return decodeLiteral(primary.text, spanAt(site, primary), site.resolver.report);
}

function bare(name: string, lower: (span: Span, site: Site) => SourceExpression): [string, Builtin] {
  const usage = `\`${name}\`, with a space before any parenthesis that follows`;
  return [name, { usage, arity: [0, 0], lower: (_args, span, site) => lower(span, site) }];
}

function unary(name: string, lower: (argument: Choice, span: Span, site: Site) => SourceExpression): [string, Builtin] {
  return [name, { usage: `\`${name}(e)\``, arity: [1, 1], lower: ([e], span, site) => e && lower(e, span, site) }];
}

function wrapper(name: string): [string, Builtin] {
  return unary(name, (e, span, site) => {
    const inToken = name === "@token" || (site.inToken && name === "@text");
    const body = lowerChoice(e, { ...site, inToken });
    return WRAPPERS.get(name)?.(body, span, site) ?? body;
  });
}

function lowerGroup(e: Choice, span: Span, site: Site): SourceExpression {
  const wrap = (body: SourceExpression, alternative: Alternative): SourceExpression =>
    alternative.ending ? body : groupOf(body, alternative, site);
  const alternatives = lowerAlternatives(e, site, { scopes: true, wrap }).map((each): SourceExpression => {
    const isNamelessAction = each.kind === "scope" && each.result.kind !== "record" && !bindsNames(each.body);
    return isNamelessAction ? { kind: "group", span: each.span, body: each, style: styleAt(site) } : each;
  });
  const [only, ...others] = alternatives;
  return only && others.length === 0 ? { ...only, span } : { kind: "choice", span, alternatives };
}

function lowerSame(name: string | undefined, span: Span, site: Site): SourceExpression | undefined {
  if (name === undefined) return undefined;
  if (site.names.has(name)) return lexeme({ kind: "same", span, name }, site);
  const fix = didYouMean(name, site.names) ?? `name the first one, as in \`${name}:word\``;
  site.resolver.report("undefined-name", span, `no earlier name is called \`${name}\``, fix);
  return invalid(span);
}

const BUILTINS = new Map<string, Builtin>([
  bare("@empty", (span) => sequenceOf([], span)),
  bare("@commit", (span) => sequenceOf([], span)),
  bare("@super", (span, site) => lowerSuper(span, site)),
  bare("@lineStart", (span) => ({ kind: "anchor", span, at: "lineStart" })),
  bare("@lineEnd", (span, site) => lexeme({ kind: "anchor", span, at: "lineEnd" }, site)),
  bare("@end", (span, site) => lexeme({ kind: "anchor", span, at: "end" }, site)),
  bare("@aligned", (span, { skip, isOwnSkip }) => ({ kind: "aligned", span, skip, isOwnSkip })),
  bare("@restOfLine", (span, site) =>
    lexeme(
      { kind: "chars", span, class: charClass("[^\\r\\n]"), min: 0, max: Infinity },
      { ...site, skip: undefined, isOwnSkip: true },
    ),
  ),
  ...HINT_WORDS.map((word) => bare(`@${word}`, (span) => withHint(sequenceOf([], span), word, "before"))),
  wrapper("@text"),
  wrapper("@token"),
  wrapper("@combine"),
  unary("@group", (e, span, site) => lowerGroup(e, span, site)),
  unary("@ungroup", (e, span, site) => ({ kind: "ungroup", span, body: lowerChoice(e, site) })),
  unary("@located", (e, span, site) => ({ kind: "located", span, body: lowerChoice(e, site), style: styleAt(site) })),
  unary("@indented", (e, span, site) => ({
    kind: "indented",
    span,
    skip: site.skip,
    isOwnSkip: site.isOwnSkip,
    body: lowerChoice(e, site),
  })),
  unary("@longest", (e, span, site) => ({ kind: "longest", span, alternatives: lowerAlternatives(e, site) })),
  unary("@anyOrder", (e, span, site) =>
    lowerChoice(e, site, { sequence: (elements) => ({ kind: "anyOrder", span, elements }) }),
  ),
  [
    "@dict",
    {
      usage: "`@dict(e)` or `@dict(e, all)`",
      arity: [1, 2],
      lower: ([e, all], span, site) =>
        e && (!all || soleWord(all) === "all")
          ? { kind: "dict", span, body: lowerChoice(e, site), all: !!all, style: styleAt(site) }
          : undefined,
    },
  ],
  [
    "@list",
    {
      usage: '`@list(e, ",")` or `@list(e, ",", trailing)`',
      arity: [2, 3],
      lower: ([e, by, end], span, site) =>
        e && by && (!end || soleWord(end) === "trailing")
          ? { kind: "list", span, body: lowerChoice(e, site), separator: lowerChoice(by, site), trailing: !!end }
          : undefined,
    },
  ],
  [
    "@skipTo",
    {
      usage: "`@skipTo(e)` or `@skipTo(e, over)`",
      arity: [1, 2],
      lower([e, steps], span, site) {
        if (!e) return undefined;
        const target = lowerChoice(e, inner(site));
        const over = steps && lowerChoice(steps, inner(site));
        return sequenceOf([lexeme(sequenceOf([], span), site), { kind: "skipTo", span, target, over }], span);
      },
    },
  ],
  [
    "@skipping",
    {
      usage: "`@skipping([ \\t\\r\\n], e)` or `@skipping(none, e)`",
      arity: [2, 2],
      lower([skipped, e], _span, site) {
        const skip = site.resolver.skipOf(skipped, { ...site, names: new Set(), skip: undefined, inToken: false });
        return e && site.resolver.withSkip(lowerChoice(e, { ...site, skip, isOwnSkip: false }), skip);
      },
    },
  ],
  [
    "@recover",
    {
      usage: '`@recover(e, ";")`',
      arity: [2, 2],
      lower([e, until], span, site) {
        const sync = until && lowerChoice(until, inner(site));
        return e && sync && { kind: "recover", span, body: lowerChoice(e, site), sync };
      },
    },
  ],
  ["@same", { usage: "`@same(name)`", arity: [1, 1], lower: ([e], span, site) => lowerSame(soleWord(e), span, site) }],
  [
    "@error",
    {
      usage: '`@error("message")`',
      arity: [1, 1],
      lower([e], span, site) {
        const message = stringArgument(e, site);
        return message === undefined ? undefined : lexeme({ kind: "error", span, message }, site);
      },
    },
  ],
]);

export function lowerBuiltin(name: string, args: readonly Choice[], span: Span, site: Site): SourceExpression {
  const builtin = BUILTINS.get(name);
  if (!builtin) {
    const names = [...BUILTINS.keys(), "@infix"];
    const fix = didYouMean(name, names) ?? `there are ${names.sort().join(", ")}`;
    if (name === "@infix") site.resolver.report("bad-arguments", span, "`@infix` needs levels", INFIX_FIX);
    else site.resolver.report("unknown-builtin", span, `there is no built-in \`${name}\``, fix);
    return invalid(span);
  }
  const [least, most] = builtin.arity;
  const counted = args.length >= least && args.length <= most;
  const lowered = counted ? builtin.lower(args, span, site) : undefined;
  if (lowered) return lowered;
  const wanted = most === 0 ? "no arguments" : least < most ? `${least} or ${most} arguments` : plural(least);
  const message = counted ? `\`${name}\` is not written like this` : `\`${name}\` takes ${wanted}, not ${args.length}`;
  site.resolver.report("bad-arguments", span, message, `write ${builtin.usage}`);
  return invalid(span);
}

export function plural(count: number): string {
  return `${count} argument${count === 1 ? "" : "s"}`;
}
