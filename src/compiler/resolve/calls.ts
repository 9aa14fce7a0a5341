import type { SourceExpression } from "../model/expression.js";
import type { Call, Choice, Definition } from "../syntax/descant.js";
import { spellingOf } from "../syntax/spelling.js";
import { primariesIn } from "../syntax/walk.js";
import type { Report } from "../text/diagnostic.js";
import { type Span } from "../text/source.js";
import { plural } from "./builtins.js";
import { lowerBody } from "./definitions.js";
import { invalid, lowerChoice } from "./expressions.js";
import type { Target } from "./lookup.js";
import { soleWord, spanAt, type Argument, type Site } from "./site.js";

export function reportRecursiveSpread({ name }: Definition, span: Span, report: Report): void {
  const message = `\`${name.text}\` is recursive, so its body cannot be spread`;
  report("bad-spread", span, message, "call it without `...`, and name its record");
}

export function lowerCall(call: Call, site: Site): SourceExpression {
  const span = spanAt(site, call);
  const argument = site.args.get(call.name.text);
  if (argument) {
    if (call.arguments.length > 0) {
      site.resolver.report(
        "bad-arguments",
        span,
        `the parameter \`${call.name.text}\` takes no arguments`,
        "remove them",
      );
    }
    // An argument is a rule without a name: the names in it make its own records.
    return lowerChoice(argument.expression, siteOf(argument, site, new Set()), { scopes: true });
  }
  const found = resolveCall(call, site);
  if (!found) return invalid(span);
  site.resolver.noteUse(site, found.target);
  return { kind: "call", span, rule: site.resolver.instantiate(found.target, found.args, call.name.text) };
}

export function lowerSpread(call: Call, span: Span, site: Site): SourceExpression {
  const argument = site.args.get(call.name.text);
  if (argument) {
    const passed =
      soleWord(argument.expression) === undefined ? undefined : argument.expression.alternatives[0]?.elements[0];
    const from = siteOf(argument, site, site.names);
    if (passed?.kind === "Suffixed" && passed.body.kind === "Call") return lowerSpread(passed.body, span, from);
    return lowerChoice(argument.expression, from);
  }
  const found = resolveCall(call, site);
  if (!found) return invalid(span);
  const { definition } = found.target;
  site.resolver.noteUse(site, found.target, span);
  if (site.spreading.includes(definition)) {
    reportRecursiveSpread(definition, span, site.resolver.report);
    return invalid(span);
  }
  const around = { names: site.names, depth: site.depth, spreading: [...site.spreading, definition] };
  return lowerBody(found.target, found.args, site.resolver, around).body;
}

export function lowerSuper(span: Span, site: Site): SourceExpression {
  const old = site.definition && site.resolver.lookup.superOf(site.definition);
  if (!old) {
    const fix = "use it in a rule marked `@override`";
    site.resolver.report("bad-override", span, "`@super` has no overridden rule to stand for", fix);
    return invalid(span);
  }
  if (old.definition.parameters.length !== site.args.size) {
    const fix = `write \`${usageOf(old.definition.name.text, old.definition)}\` here too`;
    site.resolver.report("bad-override", span, "the overridden rule has other parameters than this one", fix);
    return invalid(span);
  }
  site.resolver.noteUse(site, old);
  const name = `base.${old.definition.name.text}`;
  return { kind: "call", span, rule: site.resolver.instantiate(old, [...site.args.values()], name) };
}

function usageOf(name: string, { parameters }: Definition): string {
  return parameters.length === 0 ? name : `${name}<${parameters.map(({ text }) => text).join(", ")}>`;
}

function siteOf(argument: Argument, use: Site, names: Set<string>): Site {
  return {
    ...argument.site,
    argument: argument.key,
    names,
    depth: use.depth,
    inToken: false,
    spreading: use.spreading,
  };
}

function resolveCall(call: Call, site: Site): { target: Target; args: Argument[] } | undefined {
  const { resolver } = site;
  const span = spanAt(site, call);
  const name = call.name.text;
  const target = resolver.lookup.find(name, site.unit, span, [...site.args.keys()]);
  if (!target) return undefined;
  const { parameters } = target.definition;
  if (parameters.length !== call.arguments.length) {
    resolver.noteUse(site, target);
    const message = `\`${name}\` takes ${plural(parameters.length)}, not ${call.arguments.length}`;
    resolver.report("bad-arguments", span, message, `write \`${usageOf(name, target.definition)}\``);
    return undefined;
  }
  const args = call.arguments.map((expression) => argumentOf(expression, site));
  for (const argument of args) if (argument) resolver.noteArgument(site, argument);
  if (args.every((argument) => argument !== undefined)) return { target, args };
  const message = `each use of \`${name}\` here makes another with a larger argument, without end`;
  resolver.report("endless-expansion", span, message, "pass the parameter on unchanged");
  return undefined;
}

/**
 * Undefined if expansion would never end: the argument mentions a parameter whose value was built from this same
 * argument.
 */
function argumentOf(expression: Choice, site: Site): Argument | undefined {
  const passedOn = site.args.get(soleWord(expression) ?? "");
  if (passedOn) return passedOn;
  const text = spellingOf(spanAt(site, expression));
  const primaries = primariesIn(expression);
  const mentioned = primaries.flatMap((each) => (each.kind === "Call" && site.args.get(each.name.text)) || []);
  if (mentioned.some(({ ancestry }) => ancestry.has(expression))) return undefined;
  // `@super` and the parameters mean different things in different rules.
  const usesSuper = primaries.some(
    (each) => (each.kind === "Bare" || each.kind === "Builtin") && each.name === "@super",
  );
  const owner = usesSuper ? site.definition?.span.start : undefined;
  const key = site.resolver.keyFor(
    JSON.stringify([text, site.unit.id, site.skip, site.isOwnSkip, owner, mentioned.map((each) => each.key)]),
  );
  return {
    expression,
    site,
    key,
    ancestry: new Set([expression, ...mentioned.flatMap(({ ancestry }) => [...ancestry])]),
  };
}
