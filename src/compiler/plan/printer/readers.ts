import type { Analysis } from "../../analysis/analysis.js";
import { boundNames } from "../../analysis/names.js";
import { CHANGES_CONTEXT, EFFECTS, INDENTS } from "../../analysis/traits.js";
import type { RuleId, SourceExpression } from "../../model/expression.js";
import type { SourceRule } from "../../model/grammar.js";
import { reachable } from "../../model/graph.js";
import { bindsNames, children, descendants, resultBuildersOf, unwrap } from "../../model/walk.js";

/** The rules that are added to the grammar so that a printer can try single expressions on its tokens. */
export class Readers {
  readonly rules: SourceRule[] = [];
  readonly #analysis: Analysis;
  readonly #ids = new Map<SourceExpression | string, RuleId>();

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
  }

  /** Whether `node` can be matched apart from its rule: it reads no name from there, and has no effect. */
  isReadable(node: SourceExpression): boolean {
    const { facts, types } = this.#analysis;
    if (facts.traits(node) & (CHANGES_CONTEXT | INDENTS)) return false;
    const inside = descendants(node);
    const own = new Set(inside.flatMap((each) => [...boundNames(each).keys()]));
    const readBy = (each: SourceExpression): string[] => {
      if (each.kind === "same") return [each.name];
      if (each.kind === "repeat") return each.count === undefined ? [] : [each.count];
      const codes =
        each.kind === "condition"
          ? [each.code]
          : resultBuildersOf(each).flatMap(({ result }) => (result.kind === "code" ? result.code : []));
      const signatures = codes.flatMap(({ id }) => types.signatures.get(id) ?? []);
      const parameters = signatures.flatMap(({ parameters, literals }) =>
        parameters.map(({ name }) => name).filter((name) => name !== "$value" && !literals.has(name)),
      );
      return [
        ...parameters,
        ...resultBuildersOf(each).flatMap(({ result }) => (result.kind === "name" ? result.name : [])),
      ];
    };
    return inside.flatMap(readBy).every((name) => own.has(name));
  }

  /** Whether a token matches only next to certain text, so that it cannot be tried alone. */
  needsNeighbours(root: SourceExpression): boolean {
    const { facts } = this.#analysis;
    const inside = (node: SourceExpression): readonly SourceExpression[] => {
      if (node.kind === "call") return [facts.rule(node.rule).body];
      if (node.kind !== "sequence") return node.kind === "lookahead" ? [] : children(node);
      // A lookahead with more of the token after it is taken to look at that.
      return node.elements.slice(
        Math.max(
          node.elements.findLastIndex((each) => !facts.nullable(each)),
          0,
        ),
      );
    };
    return [...reachable([root], inside)].some(
      (node) =>
        (node.kind === "lookahead" && !node.negative) ||
        node.kind === "skipTo" ||
        (node.kind === "regex" && /\(\?<?=/.test(node.source)),
    );
  }

  /** The entry that matches `node`, which stands in `rule`. Unless it `skips`, it is read as one token. */
  of(node: SourceExpression, rule: RuleId, skips = false): RuleId {
    const { facts, grammar } = this.#analysis;
    const { span } = node;
    const owner = facts.rule(rule);
    const isWholeRule = unwrap(owner.body) === node && !(facts.traits(owner.body) & EFFECTS);
    const body: SourceExpression = isWholeRule ? { kind: "call", span, rule } : node;
    const key = body.kind === "call" ? `${skips} ${body.rule}` : body;
    let id = this.#ids.get(key);
    if (id !== undefined) return id;
    this.#ids.set(key, (id = `reader ${this.rules.length}`));
    const result = { kind: "constant", value: null } as const;
    const home = body.kind === "call" ? facts.rule(body.rule) : owner;
    const whole: SourceExpression = bindsNames(body)
      ? { kind: "scope", span, id: -1, result, style: owner.style, body }
      : body;
    this.rules.push({
      ...home,
      id,
      role: "reader",
      span,
      instance: false,
      print: undefined,
      label: undefined,
      type: undefined,
      memo: false,
      // An entry's skip is what may follow its match. These take the first entry's, so that the plan stays the same.
      skip: facts.rule(grammar.entries[0] ?? "").skip,
      body: skips ? whole : { kind: "lexeme", span, skip: undefined, body: whole },
    });
    return id;
  }
}
