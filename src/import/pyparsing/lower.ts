// Turns each element into a rule, once for each way in which it is reached.

import type { Todo } from "../conversion.js";
import { isConverted, replacesTokens, returnsList, todoOfAction, withConverted } from "./actions.js";
import { Elements } from "./elements.js";
import { callOf, eitherOf, grouped, inSequence, node, NOTHING, ruleOf } from "./expression.js";
import type { Expression, Grammar, Rule } from "./expression.js";
import { Facts } from "./facts.js";
import type { Element, Graph } from "./graph.js";
import { matchOf } from "./matches.js";
import { Site, type Lowering } from "./site.js";
import { followedBy, NO_SKIP, Skips, type Skip } from "./skips.js";
import { standardNumber } from "./standard.js";
import { membersOf, runTerminal, wordMembersOf } from "./terminals.js";

export function commonest<T>(items: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** These give pyparsing an empty list, which no name is set to, and not empty results. */
const YIELDING_NO_RESULTS = ["NotAny", "OperatorLookahead"];

const HINTS: Record<string, string> = {
  "infix_notation Forward": "operation",
  "infix_notation MatchFirst": "primary",
  "nested_expr Forward": "nested",
};

export class Lowerer implements Lowering {
  readonly elements: Elements;
  readonly skips: Skips;
  readonly wordMembers: string | undefined;
  readonly #graph: Graph;
  readonly #calls = new Map<Element, Map<string, Expression>>();
  /** Rules get their bodies from a queue, because grammars can be deeper than the stack. */
  readonly #queue: (() => void)[] = [];
  readonly #checks: ((facts: Facts) => void)[] = [];
  /** A `\d` was narrowed to the digits that `Number` reads. */
  convertsDigits = false;

  constructor(graph: Graph) {
    this.#graph = graph;
    this.elements = new Elements(graph);
    this.skips = new Skips(this.elements);
    this.wordMembers = commonest(this.elements.all.flatMap((each) => wordMembersOf(each) || []));
  }

  grammar(): Grammar {
    const { root } = this.elements;
    const site = new Site(this);
    const trailing = followedBy(this.skips.before(root), [this.skips.of(this.#graph.white)]);
    const start = ruleOf(grouped(inSequence(site.lower(root), site.with({ pending: trailing.slice(0, -1) }).flush())));
    const skips = new Map<Skip, Rule>();
    do {
      for (const finish of this.#queue) finish();
      this.#queue.length = 0;
      for (const skip of this.skips.all)
        if (skip !== NO_SKIP && !skips.has(skip))
          skips.set(skip, ruleOf(node({ op: "drop" }, this.roundOf(skip)), { isInToken: true }));
    } while (this.#queue.length > 0);
    const facts = new Facts();
    for (const check of this.#checks) check(facts);
    return { start, endSkip: trailing.at(-1) ?? NO_SKIP, skips };
  }

  check(check: (facts: Facts) => void): void {
    this.#checks.push(check);
  }

  roundOf({ white, ignores }: Skip): Expression {
    const site = new Site(this, { isInToken: true, done: this.skips.of(white) });
    const characters = white === "" ? [] : [runTerminal(membersOf(white), 1, 1)];
    return eitherOf(...characters, ...ignores.map((each) => site.lower(each)));
  }

  lower(element: Element, outer: Site, isAsked: boolean): Expression {
    // A choice is then the same rule whether or not its parent has skipped.
    if (
      outer.pending.length > 0 &&
      !outer.isInToken &&
      !element.callsPreParse &&
      !(element.isRun && element.kind === "And")
    )
      return inSequence(outer.flush(true), this.lower(element, outer.later, isAsked));
    const skipsItself = isAsked && element.callsPreParse && element.kind !== "LineStart";
    const site = skipsItself ? outer.after(this.skips.before(element)) : outer;
    const asks = isAsked && (element.isRun === true || element.kind === "LineStart");
    const calls = this.#calls.get(element) ?? new Map<string, Expression>();
    const key = `${site.key} ${asks}`;
    const call = calls.get(key) ?? this.#use(element, site, asks);
    this.#calls.set(element, calls.set(key, call));
    return call;
  }

  #rule(site: Site, fields: Partial<Rule>, write: (todos: Todo[]) => Expression): Expression {
    const todos: Todo[] = [];
    const rule = ruleOf(NOTHING, { ...fields, todos, isInToken: site.isInToken });
    this.#queue.push(() => (rule.body = write(todos)));
    return callOf(rule);
  }

  /** The element's own rule, then the actions of this copy of it, then its results name. */
  #use(element: Element, site: Site, isAsked: boolean): Expression {
    const { actions, ownActions, place, kind } = element;
    const replacing = actions.filter(
      (each, index) => replacesTokens(each) && isConverted(element, index, this.elements),
    );
    const [first, last] = [replacing[0], replacing.at(-1)];
    const isNumber = first?.kind === "integer" || first?.kind === "float";
    const inner = first && "returns" in first ? site.with({ use: isNumber ? "number" : "text" }) : site;
    this.convertsDigits ||= inner.use === "number" && element.pattern?.includes("\\d") === true;

    const name = site.use === "items" ? element.resultsName : undefined;
    const isOneGroup = ["Group", "Dict", "Located"].includes(kind) && !element.isPlain;
    const isList = last ? returnsList(last) : !isOneGroup && !YIELDING_NO_RESULTS.includes(kind);
    const takes = element.savesList && isList ? "all" : "first";
    const named = (body: Expression): Expression =>
      name === undefined ? body : node({ op: "name", name, takes, listsAll: element.listsAll }, body);
    // An Opt that does not match sets no name, and an opening tag's copy of its results has the name too.
    const isCopied = actions.some((each) => each.kind === "nameResults");
    const isNamedInside = (kind === "Opt" || isCopied) && name !== undefined && !last;

    const withActions = (body: Expression, from: number, to: number, todos: Todo[]): Expression =>
      actions.slice(from, to).reduce((result, action, offset) => {
        if (isConverted(element, from + offset, this.elements))
          return withConverted(result, element, from + offset, this.elements);
        todos.push(todoOfAction(action, element));
        return result;
      }, body);
    const number = ownActions > 0 || element.name === undefined ? standardNumber(element) : undefined;
    const isStandard = number !== undefined || ["number", "c_style_comment"].includes(element.libraryName ?? "");
    const isKept = !isNamedInside && !(isStandard && element.isLibraryName);
    const word = /^\p{L}+$/u.test(element.text ?? "") ? element.text : undefined;
    const hint =
      element.name ??
      word ??
      actions.find((each) => each.kind === "other")?.name ??
      element.resultsName ??
      HINTS[`${element.helper} ${kind}`];
    const own = this.#rule(site, { name: isKept ? element.name : undefined, hint, place }, (todos) => {
      if (number) return withActions(inner.skipping(number), 1, ownActions, todos);
      const wrap = isNamedInside ? named : undefined;
      const match = matchOf(element, { site: inner, isAsked, todos, wrap });
      return withActions(isCopied && isNamedInside ? named(match) : match, 0, ownActions, todos);
    });
    const rest = Math.max(ownActions, number ? 1 : 0);
    const copyHint = actions.slice(rest).find((each) => each.kind === "other")?.name ?? element.resultsName;
    const copy =
      rest < actions.length
        ? this.#rule(site, { hint: copyHint, place }, (todos) => withActions(own, rest, actions.length, todos))
        : own;
    return isNamedInside ? copy : named(copy);
  }
}
