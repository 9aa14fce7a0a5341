import type { PrintMark } from "../../../../../runtime/print/forms.js";
import type { Analysis } from "../../../analysis/analysis.js";
import { slotOf } from "../../../analysis/any-order.js";
import type { SourceFacts } from "../../../analysis/facts.js";
import { ASCII, codesOf, isWithin } from "../../../model/char-bits.js";
import type { SourceExpression, SourceNode, RuleId, Skip, UserCode } from "../../../model/expression.js";
import { bindsNames, choiceOf, findAll } from "../../../model/walk.js";
import { groupsAsNames, regexOfPattern, sampleOfPattern } from "../../../plan/printer/patterns.js";
import { leadingSkip } from "../../../plan/printer/tokens.js";
import { quote } from "../../../text/typescript.js";
import { flatElements, isPreferred, LayoutGuide } from "../../../plan/printer/layout.js";
import { shortestLengths } from "../../../plan/printer/lengths.js";
import { form, list, regexLiteral, strings, type Fields } from "../notation.js";
import { recursionGuards, tailCallsAsLoop, type RecursionGuard } from "../../../plan/printer/recursion.js";
import { ScopeFormWriter } from "./scope-forms.js";

/** How forms refer to the rest of their module. */
export interface Links {
  rule(id: RuleId): string;
  /** The field `skip` of a token, which is left out for the usual one. */
  skip(skip: Skip): string | undefined;
  wordChars(source: string): string;
  /** The call of a function that returns `form`, which stands for `node`. */
  part(node: SourceExpression, form: string): string;
  /** The fields that let the printer test a condition, if it can. */
  condition(code: UserCode): Fields;
}

/** In characters. */
const LONGEST_FORM = 2500;

function markForm(name: PrintMark): string {
  return form("mark", { mark: quote(name) });
}

/** Turns the expressions of a grammar into the forms that the printer's runtime runs backwards. */
export class FormWriter {
  readonly #facts: SourceFacts;
  readonly #links: Links;
  readonly #scopes: ScopeFormWriter;
  readonly #guards: ReadonlyMap<SourceExpression, RecursionGuard>;
  readonly #layout: LayoutGuide;
  #rule: RuleId = "";
  #bindings: readonly SourceNode<"bind">[] = [];

  constructor(analysis: Analysis, links: Links) {
    this.#facts = analysis.facts;
    this.#links = links;
    this.#scopes = new ScopeFormWriter(analysis, this);
    this.#guards = recursionGuards(analysis.facts);
    this.#layout = new LayoutGuide(analysis.facts, shortestLengths(analysis.facts));
  }

  ofRule(id: RuleId): string {
    const { body, origin } = this.#facts.rule(id);
    this.#rule = id;
    this.#bindings = findAll(body, "bind");
    if (origin === "skip" && body.kind === "repeat") {
      const { chars, matchesEmpty } = this.#facts.first(body.body);
      const starts = !matchesEmpty && isWithin(chars, ASCII) && quote(String.fromCharCode(...codesOf(chars)));
      return form("repeat", { min: 0, starts, body: this.write(body.body) });
    }
    const loop = tailCallsAsLoop(this.#facts.rule(id), this.#facts);
    return loop ? form("opaque", { body: this.write(loop), reads: this.write(body) }) : this.write(body);
  }

  /** The field `skip` of a form that stands for all the text of `node`. */
  leadingSkip(node: SourceExpression): string | undefined {
    return this.#links.skip(leadingSkip(node, this.#facts));
  }

  /** `extra` are fields for a token. */
  write(node: SourceExpression, extra: Fields = {}): string {
    const own = this.#form(node, extra);
    const { before, after } = this.#layout.marksAround(node);
    const items = [...before.map(markForm), own, ...after.map(markForm)];
    return items.length > 1 ? form("sequence", { items: list(items) }) : own;
  }

  #form(node: SourceExpression, extra: Fields): string {
    const body = (): string => ("body" in node ? this.write(node.body) : "");
    switch (node.kind) {
      case "lexeme": {
        const skip = this.#links.skip(node.skip);
        if (node.body.kind === "text") return form("token", { skip, body: this.write(node.body.body) });
        return this.write(node.body, { ...extra, skip });
      }
      case "literal": {
        const word = node.wordChars && this.#links.wordChars(node.wordChars.source);
        const { glue, bracket } = this.#layout.spacingOf(node);
        const spacing = { glue: glue && quote(glue), bracket: bracket && quote(bracket) };
        return form("literal", { text: quote(node.text), caseless: node.caseless, word, ...extra, ...spacing });
      }
      case "chars":
      case "regex":
        return this.#pattern(node, extra);
      case "combine":
        return form("combine", { ...extra, body: body() });
      case "text":
        return form("text", { skip: this.leadingSkip(node), body: body() });
      case "same": {
        const earlier = this.#bindings.find(
          ({ name, body }) => name === node.name && findAll(body, "same").length === 0,
        );
        return form("same", { name: quote(node.name), ...extra, body: earlier && this.write(earlier.body) });
      }
      case "skipTo":
        return form("skipTo", {
          ...extra,
          target: this.write(node.target),
          over: node.over && this.write(node.over),
        });
      case "anchor":
        return form(node.at, extra);
      case "aligned":
        return form("opaque", { body: markForm("item") });
      case "error":
        return form("choice", { alternatives: "[]" });
      case "call": {
        const { wraps, after } = this.#guards.get(node) ?? {};
        const spreads = this.#facts.shape(node) !== "one";
        return form("call", { rule: this.#links.rule(node.rule), spreads, wraps, after: after || undefined });
      }
      case "sequence":
      case "commit":
        return this.#sequence(node);
      case "choice":
      case "longest":
        return this.#choice(node);
      case "anyOrder": {
        const own = this.#anyOrder(node);
        return own.length > LONGEST_FORM / 2 ? this.#links.part(node, own) : own;
      }
      case "optional": {
        const own = form("repeat", { min: 0, max: 1, body: body() });
        return this.#layout.writesOptional(node) ? form("opaque", { body: body(), reads: own }) : own;
      }
      case "repeat":
      case "list":
        return this.#loop(node);
      case "indented":
        return form("repeat", { min: 1, layout: quote("indented"), body: body() });
      case "infix":
        return this.#scopes.infix(node);
      case "lookahead":
        return form("lookahead", { negative: node.negative, body: body() });
      case "condition":
        return form("condition", { negative: node.negative, ...this.#links.condition(node.code) });
      case "drop":
        return this.#dropped(node.body);
      case "bind":
        return this.#scopes.binding(node.name, node.body, node.list);
      case "scope":
        return this.#scopes.scope(node, node.body);
      case "group":
        return form("group", { body: body() });
      case "ungroup":
        return this.#facts.shape(node.body) === "many" ? body() : form("ungroup", { body: body() });
      case "dict":
        return form("dict", { all: node.all, body: body() });
      case "located":
        return form("scope", {
          names: strings(["value"]),
          ignores: strings(["start", "end"]),
          body: this.#scopes.binding("value", node.body),
        });
      case "recover":
        return body();
      case "invalid":
        throw new Error("internal error: a grammar with errors has no printer");
    }
  }

  /** Where together they would make one function too long to read, the longer ones get their own. */
  #writeAll(nodes: readonly SourceExpression[]): string[] {
    const forms = nodes.map((node) => this.write(node));
    if (forms.join().length <= LONGEST_FORM) return forms;
    return nodes.map((node, index) => {
      const own = forms[index] ?? "";
      return own.length > LONGEST_FORM / 15 ? this.#links.part(node, own) : own;
    });
  }

  #pattern(node: SourceNode<"chars" | "regex">, extra: Fields): string {
    const regex = regexOfPattern(node);
    const sample = sampleOfPattern(node);
    const source = node.kind === "regex" ? node.source : "";
    const looks = /\(\?<[=!]/.test(source) ? quote("behind") : source.includes("(?=") && quote("ahead");
    const parts = node.kind === "regex" && node.groups.length > 0 && this.write(groupsAsNames(node));
    return form("pattern", {
      regex: regexLiteral(regex),
      sample: sample !== "" && quote(sample),
      looks,
      parts,
      ...extra,
    });
  }

  #dropped(node: SourceExpression): string {
    const isLiteral = node.kind === "lexeme" && node.body.kind === "literal";
    return isLiteral ? this.write(node, { dropped: true }) : form("drop", { body: this.write(node) });
  }

  #sequence(node: SourceNode<"sequence" | "commit">): string {
    const [first, second] = node.kind === "sequence" ? node.elements : [];
    if (first?.kind === "lexeme" && second?.kind === "skipTo")
      return this.write(second, { skip: this.#links.skip(first.skip) });
    const clauses = this.#layout.clausesOf(flatElements(node));
    const itemsOf = (each: SourceExpression, isTop: boolean): string[] => {
      const isBare = each === node || !each.hints;
      if (each.kind === "commit" && isBare) return [form("commit"), ...itemsOf(each.body, true)];
      if (each.kind === "sequence" && isBare && isTop && each.elements[1]?.kind !== "skipTo")
        return each.elements.flatMap((element) => itemsOf(element, false));
      return clauses.includes(each) ? [markForm("clause"), this.write(each)] : [this.write(each)];
    };
    const items = itemsOf(node, true);
    return form("sequence", {
      items: list(clauses.length > 0 ? [markForm("clauses"), ...items, markForm("close")] : items),
    });
  }

  #choice(node: SourceNode<"choice" | "longest">): string {
    const { alternatives } = node;
    const growsWithOthers = this.#facts.mutualCycle(this.#rule) && this.#facts.beginsInCycle(node, this.#rule);
    const order = this.#layout.shortestFirst(node);
    const preferred = alternatives.findIndex(isPreferred);
    return form("choice", {
      winner: growsWithOthers ? quote("any") : node.kind === "longest" && quote("longest"),
      named: bindsNames(node),
      order: order.some((index, at) => index !== at) && list(order),
      preferred: preferred > 0 && preferred,
      alternatives: list(this.#writeAll(alternatives)),
    });
  }

  /** Names are written in the grammar's order. Items keep the order of the input, so they may need another. */
  #anyOrder({ elements, span }: SourceNode<"anyOrder">): string {
    const inOrder = form("sequence", { items: list(this.#writeAll(elements)) });
    const yielding = elements.filter((element) => this.#facts.shape(element) !== "none");
    if (yielding.length < 2 || elements.some(bindsNames)) return form("opaque", { body: inOrder });
    const one = choiceOf(
      yielding.map((element) => slotOf(element).body),
      span,
    );
    const loop = form("repeat", { min: 0, body: this.write(one) });
    const others = elements.filter((element) => !yielding.includes(element)).map((element) => this.write(element));
    const shuffled = form("sequence", { items: list([loop, ...others]) });
    return form("opaque", { body: form("choice", { winner: quote("any"), alternatives: list([inOrder, shuffled]) }) });
  }

  #loop(node: SourceNode<"repeat" | "list">): string {
    const kind = this.#layout.layoutOfLoop(node);
    const layout = kind && quote(kind);
    const body = this.write(node.body);
    if (node.kind === "list")
      return form("repeat", {
        min: 1,
        trailing: node.trailing,
        layout,
        separator: this.#dropped(node.separator),
        body,
      });
    const { min, max, count } = node;
    return form("repeat", { min, max: max < Infinity && max, count: count && quote(count), layout, body });
  }
}
