import type { NodeLabels, PlannedExpression, PlannedNode } from "../../model/expression.js";
import { nameInTree, type PlannedRule } from "../../model/grammar.js";
import { hasAlternatives, isShaping, isWrapper } from "../../model/kinds.js";
import { bindsNames, children, mapChildren, sequenceOf } from "../../model/walk.js";
import { isTokenInPlainRule, RuleCopies } from "./copies.js";
import { TestedValues } from "./tested-values.js";
import type { TokenTable } from "./tokens.js";

const PLAIN = { full: false, spans: false };

export function isOneItem(node: PlannedExpression): boolean {
  if (node.kind === "call" || node.kind === "scope" || node.kind === "text" || node.kind === "infix") return true;
  return (isWrapper(node) || hasAlternatives(node)) && children(node).every(isOneItem);
}

/** A `@list` whose separators yield their items, as they belong in a tree. */
export function spelledOutList(
  { span, trailing }: PlannedNode<"list">,
  item: PlannedExpression,
  separator: PlannedExpression,
): PlannedExpression {
  // After an empty separator the item is expected too, so the separator's record cannot stand for the round.
  const round =
    separator.kind === "expect" && !separator.isEmptySeparator
      ? { ...separator, body: sequenceOf([separator.body, item], span) }
      : sequenceOf([separator, item], span);
  const more: PlannedExpression = { kind: "repeat", span, body: round, min: 0, max: Infinity };
  return sequenceOf([item, more, ...(trailing ? [{ kind: "optional", span, body: separator } as const] : [])], span);
}

/** Makes the copy of a rule whose items are nodes and leaves. It matches and fails just as the rule does. */
export class TreeWriter {
  readonly #rule: PlannedRule;
  readonly #copies: RuleCopies;
  readonly #tokens: TokenTable;
  readonly #values: TestedValues;

  constructor(rule: PlannedRule, copies: RuleCopies, tokens: TokenTable) {
    this.#rule = rule;
    this.#copies = copies;
    this.#tokens = tokens;
    this.#values = new TestedValues(rule, copies);
  }

  write(): PlannedExpression {
    const { body, role } = this.#rule;
    return role === "entry" ? this.#convert(body, undefined) : this.#alternatives(body);
  }

  #alternatives(node: PlannedExpression): PlannedExpression {
    const inner = (child: PlannedExpression): PlannedExpression => this.#alternatives(child);
    if (node.kind === "grow")
      return { ...mapChildren(node, inner), rule: this.#copies.idOf(this.#rule.id) } as PlannedExpression;
    if (node.kind === "nested" || node.kind === "expect" || hasAlternatives(node)) return mapChildren(node, inner);
    if (node.kind === "recover") return inner(node.body);
    return node.kind === "scope" ? this.#scope(node, undefined) : this.#node(this.#convert(node, undefined), {});
  }

  #node(body: PlannedExpression, labels: NodeLabels): PlannedExpression {
    return {
      kind: "scope",
      span: body.span,
      id: -1,
      style: PLAIN,
      body,
      result: { kind: "node", rule: nameInTree(this.#rule), ...labels },
    };
  }

  #named(body: PlannedExpression, name: string | undefined): PlannedExpression {
    return name === undefined ? body : this.#node(body, { rule: undefined, name });
  }

  #scope(node: PlannedNode<"scope">, name: string | undefined): PlannedExpression {
    const tag = node.result.kind === "record" ? node.result.tag?.value : undefined;
    return this.#values.withEffect(this.#node(this.#convert(node.body, undefined), { tag, name }), node);
  }

  #leaf(body: PlannedExpression, name: string | undefined): PlannedExpression {
    if (body.kind === "error" || (body.kind === "anchor" && body.at === "end")) return body;
    const isLiteral = body.kind === "anchor" || !!this.#tokens.literalsOf(body);
    return { kind: "text", span: body.span, body, leaf: { isLiteral, rule: this.#tokens.ruleOf(body), name } };
  }

  #call(node: PlannedNode<"call">, name: string | undefined): PlannedExpression {
    return this.#named({ ...node, rule: this.#copies.idOf(node.rule) }, name);
  }

  /** `name` is what the items of `node` are bound to. */
  #convert(node: PlannedExpression, name: string | undefined): PlannedExpression {
    const inner = (child: PlannedExpression): PlannedExpression => this.#convert(child, name);
    if (this.#rule.role === "lexical" && isTokenInPlainRule(node)) return this.#leaf(node, name);
    if (isShaping(node) || node.kind === "recover") return inner(node.body);
    if (node.kind === "lexeme") {
      const isPlain = node.body.kind === "call" && this.#copies.plainRuleIn(node.body) !== undefined;
      return {
        ...node,
        body: isPlain && node.body.kind === "call" ? this.#call(node.body, name) : this.#leaf(node.body, name),
      };
    }
    if (node.kind === "skipTo") return this.#leaf(node, name);
    if (node.kind === "call") return this.#call(node, name);
    if (node.kind === "shared") return this.#named({ ...node, first: this.#convert(node.first, undefined) }, name);
    if (node.kind === "drop") return this.#convert(node.body, undefined);
    if (node.kind === "lookahead") return node;
    if (node.kind === "list") return this.#list(node, name);
    if (node.kind === "infix") return this.#values.withEffect(this.#named(this.#infix(node), name), node);
    if (node.kind === "bind") return this.#values.ofBinding(this.#convert(node.body, node.name), node);
    if (node.kind === "scope") {
      return node.result.kind === "record" || bindsNames(node.body)
        ? this.#scope(node, name)
        : this.#values.withEffect(inner(node.body), node);
    }
    if (node.kind !== "anyOrder" || !this.#values.areTestedIn(node)) return mapChildren(node, inner);
    // A mark around an element would hide its suffix.
    const element = (each: PlannedExpression, own = name): PlannedExpression =>
      each.kind === "bind" ? element(each.body, each.name) : this.#convert(each, own);
    return this.#values.withValues({ ...node, elements: node.elements.map((each) => element(each)) }, node);
  }

  #list(node: PlannedNode<"list">, name: string | undefined): PlannedExpression {
    const [item, separator] = [this.#convert(node.body, name), this.#convert(node.separator, undefined)];
    return spelledOutList(node, item, separator);
  }

  #infix(node: PlannedNode<"infix">): PlannedExpression {
    const asOneItem = (each: PlannedExpression): PlannedExpression =>
      isOneItem(each)
        ? each
        : each.kind === "expect" || each.kind === "choice"
          ? mapChildren(each, asOneItem)
          : this.#node(each, {});
    const operators = node.operators.map(({ result, body, ...operator }) => ({
      ...operator,
      style: PLAIN,
      body: this.#convert(body, bindsNames(body) ? undefined : "op"),
      result: {
        kind: "node",
        rule: nameInTree(this.#rule),
        tag: result.kind === "record" ? result.tag?.value : undefined,
      } as const,
    }));
    return { ...node, style: PLAIN, operand: asOneItem(this.#convert(node.operand, undefined)), operators };
  }
}
