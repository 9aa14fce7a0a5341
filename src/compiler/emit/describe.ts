import type { Expression, RuleId } from "../model/expression.js";
import type { Rule } from "../model/grammar.js";
import { children } from "../model/walk.js";
import { contains, excerpt, type Span } from "../text/source.js";
import { camelCase } from "../types/namer.js";
import type { Emitter } from "./emitter.js";

/** A planned rule, or one as it was written. */
function ruleFor(id: RuleId, { facts, input }: Emitter): Rule {
  return facts.grammar.rules.get(id) ?? input.analysis.facts.rule(id);
}

/** The word of the grammar that says best what `node` is: its tag, or its first keyword, name or rule. */
export function wordFor(node: Expression, emitter: Emitter): string | undefined {
  if (node.kind === "scope" && node.result.kind === "record" && node.result.tag)
    return camelCase(node.result.tag.value);
  if (node.kind === "literal") return /^\p{L}/u.test(node.text) ? camelCase(node.text.slice(0, 30)) : undefined;
  if (node.kind === "bind") return camelCase(node.name);
  if (node.kind === "call") return camelCase(emitter.scope.stemOf(ruleFor(node.rule, emitter).source));
  if (node.kind === "error") return "error";
  if (node.kind === "lookahead") return undefined;
  for (const child of children(node)) {
    const word = wordFor(child, emitter);
    if (word !== undefined) return word;
  }
  return undefined;
}

/** The grammar's text at `span`, on one line that is short enough for a comment. */
export function sourceLine(span: Span): string {
  const LONGEST = 100;
  return excerpt({ ...span, end: Math.min(span.end, span.start + 10 * LONGEST) }, LONGEST);
}

/** The start of the names of things made for `span` in `rule`. It is that of another rule if the span was spread or inlined. */
export function stemAt(span: Span, rule: RuleId, emitter: Emitter): string {
  const { input, scope } = emitter;
  const own = ruleFor(rule, emitter);
  const written = contains(own.span, span)
    ? own
    : [...input.analysis.grammar.rules.values()].find((each) => contains(each.span, span));
  return scope.stemOf((written ?? own).source);
}
