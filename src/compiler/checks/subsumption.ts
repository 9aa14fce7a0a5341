import type { SourceFacts } from "../analysis/facts.js";
import type { SourceExpression } from "../model/expression.js";
import { hasAlternatives, isTransparent } from "../model/kinds.js";
import { children, elementsOf, unwrap } from "../model/walk.js";
import { matchOnKnownPrefix } from "../analysis/match-on-known-prefix.js";
import { knownPrefixOf } from "../analysis/known-prefix.js";

type Elements = readonly SourceExpression[];

const STEPS = 200;

/** Decides whether one expression matches wherever another does. It says no when in doubt. */
export class Subsumption {
  readonly #facts: SourceFacts;
  readonly #identities = new Map<SourceExpression, number>();
  readonly #identitiesByKey = new Map<string, number>();
  #steps = 0;
  /** The steps taken for all questions so far. */
  work = 0;

  constructor(facts: SourceFacts) {
    this.#facts = facts;
  }

  subsumes(earlier: SourceExpression, later: SourceExpression): boolean {
    this.#steps = STEPS;
    return this.#subsumes([earlier], [later], false);
  }

  /** Identities for the first element of `alternative`, for its first two, and so on. */
  prefixIdentities(alternative: SourceExpression): number[] {
    let prefix = -1;
    return elementsOf(unwrap(alternative)).map(
      (element) => (prefix = this.#intern(`${prefix} ${this.#identity(element)}`)),
    );
  }

  #intern(key: string): number {
    const identity = this.#identitiesByKey.get(key) ?? this.#identitiesByKey.size;
    this.#identitiesByKey.set(key, identity);
    return identity;
  }

  /** Equal for expressions that match the same text in the same way, whatever they yield. */
  #identity(wrapped: SourceExpression): number {
    const node = unwrap(wrapped);
    let identity = this.#identities.get(node);
    if (identity === undefined) {
      const parts = children(node).map((child) => this.#identity(child));
      const key = `${node.kind} ${parts.join()} ${detailOf(node) ?? `unique ${this.#identities.size}`}`;
      identity = this.#intern(key);
      this.#identities.set(node, identity);
    }
    return identity;
  }

  /** Whether the sequence `wide` matches wherever the sequence `narrow` does. */
  #subsumes(wide: Elements, narrow: Elements, inToken: boolean): boolean {
    const facts = this.#facts;
    const neverFail = (elements: Elements): boolean => elements.every((element) => facts.alwaysMatches(element));
    if (neverFail(wide)) return true;
    this.work++;
    if (!wide[0] || !narrow[0] || --this.#steps < 0) return false;
    const [a, b] = [unwrap(wide[0]), unwrap(narrow[0])];
    const [afterA, afterB] = [wide.slice(1), narrow.slice(1)];
    if (this.#identity(a) === this.#identity(b)) return this.#subsumes(afterA, afterB, inToken);

    const withA = (elements: Elements): boolean => this.#subsumes(elements, narrow, inToken);
    const withB = (elements: Elements): boolean => this.#subsumes(wide, elements, inToken);
    if (a.kind === "sequence") return withA([...a.elements, ...afterA]);
    if (b.kind === "sequence") return withB([...b.elements, ...afterB]);
    const [insideA, insideB] = [this.#inside(a, inToken), this.#inside(b, inToken)];
    if (insideA) return withA([insideA, ...afterA]);
    if (insideB) return withB([insideB, ...afterB]);
    if (b.kind === "lookahead" || b.kind === "condition") return withB(afterB);

    // Where `a` ends makes no difference if nothing after it can fail, so then any way for it to match will do.
    if (neverFail(afterA)) {
      if (hasAlternatives(a) && a.alternatives.some((alternative) => withA([alternative]))) return true;
      const head = a.kind === "repeat" && a.min > 1 ? undefined : firstRound(a);
      if (head) return withA([head]);
      if (a.kind === "lexeme" && b.kind === "lexeme") {
        return a.skip === b.skip && (this.#surelyMatches(a, [b]) || this.#subsumes([a.body], [b.body], true));
      }
      if (inToken && this.#surelyMatches(a, narrow)) return true;
    }
    if (hasAlternatives(b)) return b.alternatives.every((alternative) => withB([alternative, ...afterB]));
    if (b.kind === "optional") return withB([b.body, ...afterB]) && withB(afterB);
    const head =
      b.kind === "infix" && b.operators.some(({ fixity }) => fixity === "prefix") ? undefined : firstRound(b);
    return !!head && withB([head]);
  }

  /**
   * The body that `node` is equivalent to. A left-recursive rule matches less while it is growing, so it is not
   * expanded.
   */
  #inside(node: SourceExpression, inToken: boolean): SourceExpression | undefined {
    if (node.kind === "lexeme" && inToken) return node.body;
    return node.kind === "call" && !this.#facts.leftCycle(node.rule) ? this.#facts.rule(node.rule).body : undefined;
  }

  #surelyMatches(node: SourceExpression, elements: Elements): boolean {
    const prefix = knownPrefixOf({ kind: "sequence", span: node.span, elements }, this.#facts);
    return matchOnKnownPrefix(node, prefix, this.#facts) !== undefined;
  }
}

/** What a loop must match at least once. */
function firstRound(node: SourceExpression): SourceExpression | undefined {
  if (node.kind === "infix") return node.operand;
  return node.kind === "list" || (node.kind === "repeat" && node.min > 0) ? node.body : undefined;
}

/** What sets `node` apart from others of its kind with the same children; undefined if names or context play a part. */
function detailOf(node: SourceExpression): string | undefined {
  if (isTransparent(node)) return undefined;
  switch (node.kind) {
    case "literal":
      return JSON.stringify([node.text, node.caseless, node.wordChars?.source]);
    case "chars":
      return `${node.min} ${node.max} ${node.class.source}`;
    case "regex":
      return `${node.flags}/${node.source}`;
    case "anchor":
      return node.at;
    case "lexeme":
    case "aligned":
    case "indented":
      return node.skip ?? "";
    case "call":
      return node.rule;
    case "repeat":
      return node.count === undefined ? `${node.min} ${node.max}` : undefined;
    case "list":
      return String(node.trailing);
    case "lookahead":
      return String(node.negative);
    case "sequence":
    case "choice":
    case "longest":
    case "optional":
    case "skipTo":
      return "";
    case "invalid":
    case "same":
    case "error":
    case "condition":
    case "anyOrder":
    case "infix":
    case "recover":
    case "commit":
      return undefined;
  }
}
