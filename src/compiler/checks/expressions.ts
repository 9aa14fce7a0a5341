import type { SourceExpression, Kind, Node } from "../model/expression.js";
import type { SourceGrammar, SourceRule } from "../model/grammar.js";
import { descendants } from "../model/walk.js";
import { excerpt, type Span } from "../text/source.js";

export interface InRule<T = SourceExpression> {
  readonly node: T;
  readonly rule: SourceRule;
}

const byGrammar = new WeakMap<SourceGrammar, Map<Kind, InRule[]>>();

/** Every expression of one kind, with its rule. */
export function allOfKind<K extends Kind>(
  grammar: SourceGrammar,
  kind: K,
): readonly InRule<Node<K, SourceExpression>>[] {
  let index = byGrammar.get(grammar);
  if (!index) {
    index = new Map();
    for (const rule of grammar.rules.values()) {
      for (const node of descendants(rule.body)) append(index, node.kind, { node, rule });
    }
    byGrammar.set(grammar, index);
  }
  return (index.get(kind) ?? []) as InRule<Node<K, SourceExpression>>[];
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Whether `span` is in an imported rule with parameters, whose user can neither change it nor silence it. */
export function isInImportedTemplate(span: Span, rule: SourceRule): boolean {
  const isInside = span.file === rule.span.file && span.start >= rule.span.start && span.end <= rule.span.end;
  return rule.instance && rule.origin === "imported" && isInside;
}

/** Grammar text, quoted for a message. */
export function quote(span: Span): string {
  return quoteText(excerpt({ ...span, end: Math.min(span.end, span.start + 400) }));
}

export function quoteText(text: string): string {
  return text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``;
}
