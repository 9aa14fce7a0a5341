import type { SourceFacts } from "../../analysis/facts.js";
import type { RuleId, SourceExpression } from "../../model/expression.js";
import { hasAlternatives } from "../../model/kinds.js";
import { children, findAll } from "../../model/walk.js";
import { anyPair, overlaps, type ValueKinds } from "./value-kinds.js";

/** Finds where the items of an array could be shared out among the parts of an expression in more than one way. */
export class ItemSharing {
  readonly #facts: SourceFacts;
  readonly #kinds: ValueKinds;
  readonly #bodyOf: (rule: RuleId) => SourceExpression;
  #steps = 0;

  /** `bodyOf` gives a rule as it is written from items. */
  constructor(facts: SourceFacts, kinds: ValueKinds, bodyOf: (rule: RuleId) => SourceExpression) {
    this.#facts = facts;
    this.#kinds = kinds;
    this.#bodyOf = bodyOf;
  }

  /** A part of `root` that may go wrong by taking all the items that it can. With `list`, the items are that name's. */
  greedyPart(root: SourceExpression, list?: string): SourceExpression | undefined {
    this.#steps = 2000;
    return this.#find(root, [], list, []);
  }

  /** The expressions in `node` that take one item each. */
  #takers(node: SourceExpression, list: string | undefined, calls: readonly RuleId[]): SourceExpression[] {
    if (list !== undefined)
      return findAll(node, "bind").flatMap(({ name, body }) =>
        name === list ? this.#takers(body, undefined, calls) : [],
      );
    const shape = this.#facts.shape(node);
    if (shape === "none") return [];
    if (shape === "one" || node.kind === "ungroup" || --this.#steps < 0) return [node];
    if (node.kind !== "call")
      return (node.kind === "list" || node.kind === "recover" ? [node.body] : children(node)).flatMap((each) =>
        this.#takers(each, list, calls),
      );
    return calls.includes(node.rule) ? [node] : this.#takers(this.#bodyOf(node.rule), list, [...calls, node.rule]);
  }

  /** `rivals` take items after `node`. */
  #find(
    node: SourceExpression,
    rivals: readonly SourceExpression[],
    list: string | undefined,
    calls: readonly RuleId[],
  ): SourceExpression | undefined {
    const takersIn = (each: SourceExpression): SourceExpression[] => this.#takers(each, list, calls);
    const own = takersIn(node);
    if (own.length === 0 || (list === undefined && this.#facts.shape(node) === "one")) return undefined;
    if (--this.#steps < 0) return node;
    const clash = (a: SourceExpression, b: SourceExpression): boolean =>
      anyPair(this.#kinds.of(a), this.#kinds.of(b), overlaps);
    // A loop inside a loop competes only with itself, which does no harm.
    const competes = (): boolean => anyPair(own, rivals, (a, b) => (a !== b || own.length > 1) && clash(a, b));
    const firstIn = (
      parts: readonly SourceExpression[],
      after: (index: number) => readonly SourceExpression[],
    ): SourceExpression | undefined =>
      parts.map((each, index) => this.#find(each, after(index), list, calls)).find(Boolean);

    if (node.kind === "bind" && node.name === list) return this.#find(node.body, rivals, undefined, calls);
    if (node.kind === "call")
      return calls.includes(node.rule)
        ? node
        : this.#find(this.#bodyOf(node.rule), rivals, list, [...calls, node.rule]);
    if (node.kind === "sequence" || node.kind === "anyOrder")
      return firstIn(node.elements, (index) => [...node.elements.slice(index + 1).flatMap(takersIn), ...rivals]);
    if (hasAlternatives(node)) {
      const { alternatives } = node;
      const isSingle = (each: SourceExpression): boolean => list === undefined && this.#facts.shape(each) === "one";
      const differ = (a: SourceExpression, b: SourceExpression): boolean =>
        a !== b && !(isSingle(a) && isSingle(b)) && anyPair(takersIn(a), takersIn(b), clash);
      const mayTakeNothing = !alternatives.every(isSingle);
      return anyPair(alternatives, alternatives, differ) ||
        (mayTakeNothing && competes() && !own.every((each) => rivals.includes(each)))
        ? node
        : firstIn(alternatives, () => rivals);
    }
    if (node.kind === "optional" || node.kind === "recover")
      return competes() ? node : firstIn([node.body], () => rivals);
    if (node.kind !== "repeat" && node.kind !== "list" && node.kind !== "indented")
      return firstIn(children(node), () => rivals);
    const isFixed = node.kind === "repeat" && node.min === node.max;
    const others = rivals.filter((each) => !own.includes(each));
    const isBounded = node.kind === "repeat" && (node.min > 1 || node.max < Infinity);
    if (!isFixed && (isBounded ? anyPair(own, rivals, clash) : anyPair(own, others, clash))) return node;
    // Rounds that must each take something may starve one another.
    if (isBounded && (list !== undefined ? own.length > 1 : this.#facts.shape(node.body) === "many")) return node;
    return firstIn([node.body], () => [...own, ...rivals]);
  }
}
