import { boundNames } from "../../analysis/names.js";
import { isEffectful } from "../../analysis/traits.js";
import type { NodeLabels, PlannedExpression, PlannedNode, ResultBuilder, RuleId } from "../../model/expression.js";
import { nameInTree, type PlannedRule } from "../../model/grammar.js";
import { reachable } from "../../model/graph.js";
import { hasAlternatives, isShaping, isWrapper } from "../../model/kinds.js";
import {
  bindsNames,
  children,
  descendants,
  findAll,
  mapChildren,
  resultBuildersOf,
  sequenceOf,
} from "../../model/walk.js";
import { isTokenInPlainRule, RuleCopies } from "./copies.js";
import type { TokenTable } from "./tokens.js";

/** No `share` has this id. */
const CALL_AS_SEED = -1;

const PLAIN = { full: false, spans: false };

/** The names that a condition, a count or `@same` reads in `body`, and those that their values are made from. */
function testedNames(body: PlannedExpression): Set<string> {
  const tests = descendants(body).flatMap((node) =>
    node.kind === "condition"
      ? [...node.code.mentions]
      : node.kind === "same"
        ? [node.name]
        : node.kind === "repeat"
          ? (node.count ?? [])
          : [],
  );
  const readBy = ({ result }: ResultBuilder): string[] =>
    result.kind === "name" ? [result.name] : result.kind === "code" ? [...result.code.mentions] : [];
  const binds = findAll(body, "bind");
  return reachable(tests, (name) =>
    binds
      .filter((each) => each.name === name)
      .flatMap(descendants)
      .flatMap(resultBuildersOf)
      .flatMap(readBy),
  );
}

function isOneItem(node: PlannedExpression): boolean {
  if (node.kind === "call" || node.kind === "scope" || node.kind === "text" || node.kind === "infix") return true;
  return (isWrapper(node) || hasAlternatives(node)) && children(node).every(isOneItem);
}

/** Makes the copy of a rule whose items are nodes and leaves. It matches and fails just as the rule does. */
export class TreeWriter {
  readonly #rule: PlannedRule;
  readonly #copies: RuleCopies;
  readonly #tokens: TokenTable;
  readonly #tested: ReadonlySet<string>;

  constructor(rule: PlannedRule, copies: RuleCopies, tokens: TokenTable) {
    this.#rule = rule;
    this.#copies = copies;
    this.#tokens = tokens;
    this.#tested = testedNames(rule.body);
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

  #withValues(body: PlannedExpression, from: PlannedExpression, hasEffect = false): PlannedExpression {
    const { span } = body;
    const marked = (source: PlannedExpression, seed?: { id: number; rule: RuleId }): PlannedExpression => ({
      kind: "mark",
      span,
      mark: {
        role: "values",
        from: source,
        hasEffect,
        ...(seed && { seed: { id: seed.id, reader: this.#copies.readerOf(seed.rule) } }),
      },
      body,
    });
    if (from.kind === "bind" && from.body.kind === "call" && this.#copies.isOnCycle(this.#rule.id, from.body.rule))
      return marked(
        { ...from, body: { kind: "shared", span, id: CALL_AS_SEED, first: from.body } },
        { id: CALL_AS_SEED, rule: from.body.rule },
      );
    const used = new Set(findAll(from, "shared").map(({ id }) => id));
    return marked(
      from,
      findAll(this.#rule.body, "grow").find(({ id }) => used.has(id)),
    );
  }

  #withEffect(body: PlannedExpression, original: PlannedNode<"scope" | "infix">): PlannedExpression {
    return resultBuildersOf(original).some(({ result }) => isEffectful(result))
      ? this.#withValues(body, original, true)
      : body;
  }

  #scope(node: PlannedNode<"scope">, name: string | undefined): PlannedExpression {
    const tag = node.result.kind === "record" ? node.result.tag?.value : undefined;
    return this.#withEffect(this.#node(this.#convert(node.body, undefined), { tag, name }), node);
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
    const isTested = (each: PlannedExpression): boolean =>
      [...boundNames(each).keys()].some((bound) => this.#tested.has(bound));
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
    if (node.kind === "infix") return this.#withEffect(this.#named(this.#infix(node), name), node);
    if (node.kind === "bind") {
      const body = this.#convert(node.body, node.name);
      return this.#tested.has(node.name) ? this.#withValues(body, node) : body;
    }
    if (node.kind === "scope") {
      return node.result.kind === "record" || bindsNames(node.body)
        ? this.#scope(node, name)
        : this.#withEffect(inner(node.body), node);
    }
    if (node.kind !== "anyOrder" || !isTested(node)) return mapChildren(node, inner);
    // A mark around an element would hide its suffix.
    const element = (each: PlannedExpression, own = name): PlannedExpression =>
      each.kind === "bind" ? element(each.body, each.name) : this.#convert(each, own);
    return this.#withValues({ ...node, elements: node.elements.map((each) => element(each)) }, node);
  }

  /** Spelled out, as its separators belong in the tree. */
  #list(
    { span, body, separator: written, trailing }: PlannedNode<"list">,
    name: string | undefined,
  ): PlannedExpression {
    const [item, separator] = [this.#convert(body, name), this.#convert(written, undefined)];
    const round =
      separator.kind === "expect"
        ? { ...separator, body: sequenceOf([separator.body, item], span) }
        : sequenceOf([separator, item], span);
    const more: PlannedExpression = { kind: "repeat", span, body: round, min: 0, max: Infinity };
    return sequenceOf([item, more, ...(trailing ? [{ kind: "optional", span, body: separator } as const] : [])], span);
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
