import { ANY_CHARACTER } from "../model/char-class.js";
import type { Expression, Kind, Node } from "../model/expression.js";
import type { Grammar, Rule } from "../model/grammar.js";
import { descendants } from "../model/walk.js";
import { excerpt, textOf, type Span } from "../text/source.js";

export interface Placed<T = Expression> {
  readonly node: T;
  readonly rule: Rule;
}

const byGrammar = new WeakMap<Grammar, Map<Kind, Placed[]>>();

/** Every expression of one kind, with its rule. */
export function allOfKind<K extends Kind>(grammar: Grammar, kind: K): readonly Placed<Node<K>>[] {
  let index = byGrammar.get(grammar);
  if (!index) {
    index = new Map();
    for (const rule of grammar.rules.values()) {
      for (const node of descendants(rule.body)) append(index, node.kind, { node, rule });
    }
    byGrammar.set(grammar, index);
  }
  return (index.get(kind) ?? []) as Placed<Node<K>>[];
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Whether the resolver put `node` in place of a fault that it reported. Nothing is known of what was meant. */
export function isStandIn(node: Expression): boolean {
  return node.kind === "chars" && node.class === ANY_CHARACTER && !/^(?:\.(?!\.\.)|\[\^\])/.test(textOf(node.span));
}

/** The body of an expression that only changes what its body yields, and so matches exactly what that does. */
export function wrappedBy(node: Expression): Expression | undefined {
  switch (node.kind) {
    case "drop":
    case "bind":
    case "scope":
    case "group":
    case "ungroup":
    case "dict":
    case "text":
    case "combine":
    case "located":
    case "commit":
      return node.body;
    default:
      return undefined;
  }
}

export function unwrap(node: Expression): Expression {
  const body = wrappedBy(node);
  return body ? unwrap(body) : node;
}

/** Whether `span` is in an imported rule with parameters, whose user can neither change it nor silence it. */
export function isInImportedTemplate(span: Span, rule: Rule): boolean {
  const isInside = span.file === rule.span.file && span.start >= rule.span.start && span.end <= rule.span.end;
  return rule.instance && rule.origin === "imported" && isInside;
}

/** Grammar text as it stands in a message. */
export function quote(span: Span): string {
  return quoteText(excerpt({ ...span, end: Math.min(span.end, span.start + 400) }));
}

export function quoteText(text: string): string {
  return text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``;
}
