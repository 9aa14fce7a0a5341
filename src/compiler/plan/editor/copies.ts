import type { PlannedFacts } from "../../analysis/facts.js";
import type { PlannedExpression, RuleId } from "../../model/expression.js";
import type { PlannedRule } from "../../model/grammar.js";
import { isBookkeeping, isNaming } from "../../model/kinds.js";
import { idInRole } from "../lexical.js";

/** The copies of rules in one role, made as they are asked for. */
export class RuleCopies {
  readonly #role: "tree" | "probe";
  readonly #facts: PlannedFacts;
  /** By id, the entries that `readerOf` has named, each with its rule. */
  readonly readers = new Map<RuleId, RuleId>();
  readonly #wanted = new Set<RuleId>();

  constructor(role: "tree" | "probe", facts: PlannedFacts) {
    this.#role = role;
    this.#facts = facts;
  }

  idOf(rule: RuleId): RuleId {
    this.#wanted.add(rule);
    return idInRole(rule, this.#role);
  }

  /** An entry that gives the value of `rule`. */
  readerOf(rule: RuleId): RuleId {
    const id = `value of ${rule}`;
    this.readers.set(id, rule);
    return id;
  }

  isOnCycle(caller: RuleId, callee: RuleId): boolean {
    return this.#facts.leftCycle(callee)?.includes(caller) ?? false;
  }

  /** `bodyOf` may ask for more. */
  finish(bodyOf: (rule: PlannedRule) => PlannedExpression): PlannedRule[] {
    const copies: PlannedRule[] = [];
    for (const id of this.#wanted) {
      const rule = this.#facts.rule(id);
      copies.push({ ...rule, id: this.idOf(id), role: this.#role, body: bodyOf(rule) });
    }
    return copies;
  }

  /** The rule that `body` calls, if that is no token as written, and the planner only reads it as one. */
  plainRuleIn(body: PlannedExpression): RuleId | undefined {
    return body.kind === "call" && !this.#facts.rule(body.rule).isToken ? body.rule : undefined;
  }
}

/** In such a rule, whether `node` is one of the tokens, and not a choice or a name around them. */
export function isTokenInPlainRule(node: PlannedExpression): boolean {
  return !isNaming(node) && !isBookkeeping(node) && node.kind !== "choice";
}
