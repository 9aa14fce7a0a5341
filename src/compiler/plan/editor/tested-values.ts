import type { PlannedFacts } from "../../analysis/facts.js";
import { boundNames } from "../../analysis/names.js";
import { isEffectful } from "../../analysis/traits.js";
import type { PlannedExpression, PlannedNode, ResultBuilder, RuleId } from "../../model/expression.js";
import type { PlannedRule } from "../../model/grammar.js";
import { reachable } from "../../model/graph.js";
import { descendants, findAll, resultBuildersOf, sequenceOf } from "../../model/walk.js";
import { RuleCopies } from "./copies.js";

/** No `share` has this id. */
const CALL_AS_SEED = -1;

/** The names that a condition, a count, `@same` or an effect reads in `body`, and those that their values are made from. */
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
  const effects = descendants(body)
    .flatMap(resultBuildersOf)
    .filter(({ result }) => isEffectful(result));
  return reachable([...tests, ...effects.flatMap(readBy)], (name) =>
    binds
      .filter((each) => each.name === name)
      .flatMap(descendants)
      .flatMap(resultBuildersOf)
      .flatMap(readBy),
  );
}

/** In the copy of a rule that builds a tree, matches parts again where a test reads their names or they have an effect. */
export class TestedValues {
  readonly #rule: PlannedRule;
  readonly #copies: Pick<RuleCopies, "readerOf" | "isOnCycle">;
  readonly #tested: ReadonlySet<string>;

  constructor(rule: PlannedRule, copies: Pick<RuleCopies, "readerOf" | "isOnCycle">) {
    this.#rule = rule;
    this.#copies = copies;
    this.#tested = testedNames(rule.body);
  }

  /** `body` is the copy of `binding`. */
  ofBinding(body: PlannedExpression, binding: PlannedNode<"bind">): PlannedExpression {
    return this.#tested.has(binding.name) ? this.withValues(body, binding) : body;
  }

  /** Whether `copy` lacks a name of `original` that a test reads. */
  areHiddenIn(copy: PlannedExpression, original: PlannedExpression): boolean {
    const tested =
      this.#tested.size > 0 ? [...boundNames(original).keys()].filter((name) => this.#tested.has(name)) : [];
    return tested.some((name) => !boundNames(copy).has(name));
  }

  areTestedIn(node: PlannedExpression): boolean {
    return [...boundNames(node).keys()].some((name) => this.#tested.has(name));
  }

  withValues(body: PlannedExpression, from: PlannedExpression, hasEffect = false): PlannedExpression {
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

  withEffect(body: PlannedExpression, original: PlannedNode<"scope" | "infix">): PlannedExpression {
    return resultBuildersOf(original).some(({ result }) => isEffectful(result))
      ? this.withValues(body, original, true)
      : body;
  }
}

/** The entries that the marks in `copies` call for. `readers` has the rule of each entry that `readerOf` has named. */
export function rulesForValues(
  copies: readonly PlannedRule[],
  readers: ReadonlyMap<RuleId, RuleId>,
  facts: PlannedFacts,
): PlannedRule[] {
  const first = facts.rule(facts.grammar.entries[0] ?? "");
  const { span } = first.body;
  const sources = copies
    .flatMap(({ body }) => findAll(body, "mark"))
    .flatMap(({ mark }) => (mark.role === "values" ? [mark.from] : []));
  return [
    // Never emitted: it shows the optimiser which rules' values are needed.
    { ...first, id: "tested values", role: "lexical", body: sequenceOf(sources, span) },
    ...[...readers].map(([id, rule]): PlannedRule => ({
      ...facts.rule(rule),
      id,
      role: "entry",
      body: { kind: "call", span, rule },
    })),
  ];
}
