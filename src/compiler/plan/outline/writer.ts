import type { OutlineRole } from "../../../../runtime/reprint/cells.js";
import { slotOf } from "../../analysis/any-order.js";
import { inverseOf } from "../../analysis/inverses.js";
import { boundNames } from "../../analysis/names.js";
import type { NodeLabels, Operator, PlannedExpression, PlannedNode, RuleId } from "../../model/expression.js";
import type { PlannedRule } from "../../model/grammar.js";
import { hasAlternatives } from "../../model/kinds.js";
import { bindsNames, descendants, mapChildren, unwrap } from "../../model/walk.js";
import { TestedValues } from "../editor/tested-values.js";
import { isOneItem, spelledOutList } from "../editor/trees.js";
import { isSpelledOutComment, leafOf } from "./leaves.js";
import type { OutlineMode, OutlineRules } from "./outlines.js";

const PLAIN = { full: false, spans: false };

/** Which names reach the value: all as fields, none, or one as the value itself. */
type KeptNames = boolean | string;

/** Makes the copy of a rule that yields an outline. It matches and fails just as the rule does. */
export class OutlineWriter {
  readonly #rule: PlannedRule;
  readonly #mode: OutlineMode;
  readonly #rules: OutlineRules;
  readonly #values: TestedValues;

  constructor(rule: PlannedRule, mode: OutlineMode, rules: OutlineRules) {
    this.#rule = rule;
    this.#mode = mode;
    this.#rules = rules;
    this.#values = new TestedValues(rule, rules);
  }

  write(): PlannedExpression {
    const { body, role } = this.#rule;
    return role === "entry" ? this.#node("part", this.#valueOf(body)) : this.#alternatives(body);
  }

  /** Each yields one item, as the rounds of a left-recursive rule must. */
  #alternatives(node: PlannedExpression): PlannedExpression {
    const inner = (child: PlannedExpression): PlannedExpression => this.#alternatives(child);
    if (node.kind === "grow")
      return { ...mapChildren(node, inner), rule: this.#rules.idOf(this.#rule.id, this.#mode) } as PlannedExpression;
    if (node.kind === "nested" || node.kind === "expect" || hasAlternatives(node)) return mapChildren(node, inner);
    return this.#asOneItem(this.#convert(node, this.#mode, false));
  }

  #node(outline: OutlineRole, body: PlannedExpression, labels: NodeLabels = {}): PlannedExpression {
    return {
      kind: "scope",
      span: body.span,
      id: -1,
      style: PLAIN,
      body,
      result: { kind: "node", rule: "", outline, ...labels },
    };
  }

  #asOneItem(node: PlannedExpression): PlannedExpression {
    const isEmptyOrDropped = descendants(node).some(({ kind }) => kind === "drop") && node.kind !== "scope";
    return isOneItem(node) && !isEmptyOrDropped ? node : this.#node("inline", node);
  }

  #valueOf(node: PlannedExpression): PlannedExpression {
    return this.#convert(node, this.#rules.facts.shape(node) === "many" ? "items" : "value", false);
  }

  /** A node of the outline keeps the names inside it, so those that a later test reads are matched again. */
  #convert(node: PlannedExpression, mode: OutlineMode, names: KeptNames): PlannedExpression {
    const copy = this.#copy(node, mode, names);
    return this.#values.areHiddenIn(copy, node) ? this.#values.withValues(copy, node) : copy;
  }

  #copy(node: PlannedExpression, given: OutlineMode, names: KeptNames): PlannedExpression {
    const { facts } = this.#rules;
    const shape = facts.shape(node);
    const mode = shape === "none" ? "tokens" : given;
    const inner = (child: PlannedExpression): PlannedExpression => this.#convert(child, mode, names);
    const holdsParts = mode !== "tokens" || (names !== false && bindsNames(node));
    // Unless they enclose it, the tokens beside an item separate it from its neighbours.
    const isJoined = node.kind === "sequence" && !node.elements.some(({ kind }) => kind === "bracket");
    if (mode === "items" && shape === "one" && node.kind !== "expect" && !isJoined)
      return this.#node("part", this.#convert(node, "value", false));
    if (!holdsParts && isSpelledOutComment(node, facts)) {
      this.#rules.comments.add(node);
      return { kind: "drop", span: node.span, body: node };
    }
    switch (node.kind) {
      case "lexeme": {
        const { body } = node;
        const isBlank =
          body.kind === "anchor" || body.kind === "error" || (body.kind === "sequence" && body.elements.length === 0);
        return isBlank ? node : { ...node, body: leafOf(body, holdsParts, facts) };
      }
      case "skipTo":
      case "literal":
      case "chars":
      case "regex":
      case "same":
      case "combine":
        return leafOf(node, holdsParts, facts);
      case "anchor":
      case "aligned":
      case "error":
      case "condition":
      case "lookahead":
        return node;
      case "text":
        return mode === "tokens" ? inner(node.body) : leafOf(node.body, true, facts);
      case "call":
        return this.#call(node, mode);
      case "shared":
        return this.#fromCycle({ ...node, first: this.#asOneItem(this.#convert(node.first, this.#mode, false)) }, mode);
      case "drop":
        return this.#convert(node.body, "tokens", names);
      case "bind":
        return this.#binding(node, mode, names);
      case "scope":
        return this.#values.withEffect(this.#scope(node, mode), node);
      case "infix":
        return this.#values.withEffect(this.#infix(node, mode), node);
      case "group":
        return mode === "tokens" ? inner(node.body) : this.#convert(node.body, "items", false);
      case "dict":
        return mode === "tokens"
          ? inner(node.body)
          : this.#node(node.all ? "dictOfAll" : "dict", this.#convert(node.body, "items", false));
      case "located":
        return mode === "tokens" ? inner(node.body) : this.#node("part", this.#valueOf(node.body), { name: "value" });
      case "ungroup":
        return mode === "tokens" ? inner(node.body) : this.#valueOf(node.body);
      case "recover":
        return inner(node.body);
      case "optional":
        return { ...node, body: holdsParts ? this.#unit(inner(node.body), node) : inner(node.body) };
      case "repeat":
      case "list":
      case "indented":
        return this.#loop(node, mode, names, holdsParts);
      case "anyOrder":
        return this.#anyOrder(node, mode, names);
      case "sequence":
      case "choice":
      case "longest":
      case "commit":
      case "expect":
      case "bracket":
      case "mark":
      case "nested":
      case "share":
      case "grow":
        return mapChildren(node, inner);
    }
  }

  /** The rules of a left-recursive cycle must all be copies of one kind. */
  #call(node: PlannedNode<"call">, mode: OutlineMode): PlannedExpression {
    const rules = this.#rules;
    const copy = (own: OutlineMode): PlannedExpression => ({ ...node, rule: rules.idOf(node.rule, own) });
    if (!rules.facts.leftCycle(node.rule)) return copy(mode);
    const natural = rules.facts.shape(node) === "many" ? "items" : "value";
    if (mode === "tokens" && (this.#mode === "tokens" || !rules.isOnCycle(this.#rule.id, node.rule))) return copy(mode);
    return mode === "items" && natural === "value"
      ? this.#node("part", copy(natural))
      : this.#fromCycle(copy(natural), mode);
  }

  #fromCycle(node: PlannedExpression, mode: OutlineMode): PlannedExpression {
    return mode === "tokens" && this.#mode !== "tokens" ? this.#node("ignored", node) : node;
  }

  /** Its tokens come and go together. */
  #unit(body: PlannedExpression, { span }: PlannedExpression): PlannedExpression {
    return body.kind === "scope" && body.result.kind === "node" && body.result.outline === "part"
      ? body
      : this.#node("unit", body, { name: String(span.start) });
  }

  #loop(
    node: PlannedNode<"repeat" | "list" | "indented">,
    mode: OutlineMode,
    names: KeptNames,
    holdsParts: boolean,
  ): PlannedExpression {
    const isMixed = names === true && boundNames(node.body).size > 1;
    const own = this.#convert(node.body, mode, names);
    const body = isMixed ? this.#node("round", own) : own;
    const loop =
      node.kind === "list"
        ? spelledOutList(node, body, this.#convert(node.separator, "tokens", names))
        : { ...node, body };
    return holdsParts ? this.#node("loop", loop, isMixed ? { name: String(node.span.start) } : {}) : loop;
  }

  /** The suffix of an element must stay outermost, so each match of a named one gets the name. */
  #anyOrder(node: PlannedNode<"anyOrder">, mode: OutlineMode, names: KeptNames): PlannedExpression {
    const element = (each: PlannedExpression): PlannedExpression => {
      const { body, wrappers, suffixed } = slotOf(each);
      const suffix = wrappers.at(-1)?.body ?? each;
      const isRepeated = suffix.kind === "repeat";
      const once = wrappers.reduceRight<PlannedExpression>(
        (inner, wrapper) => ({ ...wrapper, body: inner, ...(wrapper.kind === "bind" && isRepeated && { list: true }) }),
        body,
      );
      const copy = this.#unit(this.#convert(once, mode, names), each);
      return suffixed && "body" in suffix ? { ...suffix, body: copy } : copy;
    };
    return { ...node, elements: node.elements.map(element) };
  }

  #binding({ name, list, body }: PlannedNode<"bind">, mode: OutlineMode, names: KeptNames): PlannedExpression {
    if (names === name) return list ? this.#convert(body, "items", false) : this.#valueOf(body);
    if (names !== true) return this.#convert(body, mode, names);
    if (list) return this.#node("list", this.#convert(body, "items", false), { name });
    const part = (own: PlannedExpression): PlannedExpression =>
      this.#node("part", this.#valueOf(own), { name, reader: this.#keyReader(name, own) });
    return body.kind === "optional" && this.#rules.facts.shape(body) === "optional"
      ? { ...body, body: part(body.body) }
      : part(body);
  }

  /** A dict does not keep the order or the repeats of its keys, so they are read from the text. */
  #keyReader(name: string, body: PlannedExpression): RuleId | undefined {
    const { facts, hasDicts } = this.#rules;
    const isBound = (each: PlannedExpression): boolean =>
      ["same", "condition", "shared", "repeat"].includes(each.kind) ||
      (each.kind === "scope" && each.result.kind !== "constant");
    const isAlone =
      name === "key" &&
      hasDicts &&
      facts.shape(body) === "one" &&
      !descendants(body).some(isBound) &&
      !bindsNames(body);
    return isAlone ? this.#rules.entryFor(body, this.#rule) : undefined;
  }

  #scope(node: PlannedNode<"scope">, mode: OutlineMode): PlannedExpression {
    const { body } = node;
    const { facts, analysis } = this.#rules;
    const inverse = mode === "tokens" ? undefined : inverseOf(node, body, { ...analysis, facts });
    const scoped = (copy: PlannedExpression): PlannedExpression =>
      bindsNames(copy) ? this.#node("inline", copy) : copy;
    if (!inverse) return scoped(this.#convert(body, "tokens", false));
    if (inverse.kind === "record" || inverse.kind === "name")
      return scoped(this.#convert(body, "tokens", inverse.kind === "record" || inverse.name));
    if (inverse.kind === "value") return this.#convert(body, "value", false);
    const token = unwrap(body);
    if (inverse.kind === "text") return scoped(leafOf(body, true, facts));
    if (token.kind === "lexeme" && token.body.kind !== "anchor" && !bindsNames(body) && body.kind !== "commit")
      return { ...token, body: leafOf(token.body, true, facts) };
    return this.#node("value", this.#convert(body, "tokens", false));
  }

  #infix(node: PlannedNode<"infix">, mode: OutlineMode): PlannedExpression {
    const copyOf = ({ result, body, ...operator }: Operator<PlannedExpression>): Operator<PlannedExpression> => {
      const isChain = operator.fixity === "chain";
      const outline = result.kind !== "record" ? "value" : isChain ? "chain" : "inline";
      const copy = isChain
        ? this.#asOneItem(this.#convert(body, "value", false))
        : bindsNames(body) || this.#rules.facts.shape(body) === "none"
          ? this.#convert(body, "tokens", true)
          : this.#node("part", this.#valueOf(body), { name: "op" });
      return { ...operator, style: PLAIN, body: copy, result: { kind: "node", rule: "", tag: outline, outline } };
    };
    const copy = {
      ...node,
      style: PLAIN,
      operand: this.#asOneItem(this.#valueOf(node.operand)),
      operators: node.operators.map(copyOf),
    };
    return mode === "tokens" ? this.#node("ignored", copy) : copy;
  }
}
