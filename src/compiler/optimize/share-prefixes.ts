import { rulesWithChangedValues } from "../analysis/changed-values.js";
import type { PlannedFacts } from "../analysis/facts.js";
import { CHANGES_CONTEXT, EFFECTS, READS_CONTEXT } from "../analysis/traits.js";
import type { PlannedExpression, RuleId } from "../model/expression.js";
import { mapRules, type PlannedGrammar } from "../model/grammar.js";
import { isNaming } from "../model/kinds.js";
import { choiceOf, mapChildren } from "../model/walk.js";

/** The call that an alternative begins with. */
interface Head {
  /** Equal for heads that match the same. */
  readonly key: string;
  readonly rule: RuleId;
  readonly node: PlannedExpression;
  /** The alternative with something else in place of its head. */
  readonly replace: (other: PlannedExpression) => PlannedExpression;
}

/** Matches a rule that neighbouring alternatives begin with only once: `name "(" … ")" | name`. */
export function sharePrefixes(facts: PlannedFacts): PlannedGrammar {
  let lastId = 0;
  const changed = rulesWithChangedValues(facts);

  function headOf(node: PlannedExpression): Head | undefined {
    const call = node.kind === "lexeme" ? node.body : node;
    if (call.kind === "call") {
      const isSafe =
        !facts.nullable(call) && !facts.leftCycle(call.rule) && !(facts.traits(call) & (EFFECTS | READS_CONTEXT));
      const key = JSON.stringify([call.rule, node.kind === "lexeme" && node.skip]);
      return isSafe ? { key, rule: call.rule, node, replace: (other) => other } : undefined;
    }
    const first =
      node.kind === "sequence" ? node.elements[0] : isNaming(node) || node.kind === "group" ? node.body : undefined;
    const head = first && headOf(first);
    return (
      head && {
        ...head,
        replace: (other) => mapChildren(node, (child) => (child === first ? head.replace(other) : child)),
      }
    );
  }

  /** An alternative's own action comes too late to matter: once it has run, no other is tried. */
  function mayChangeAndFail(node: PlannedExpression): boolean {
    return (facts.traits(node.kind === "scope" ? node.body : node) & CHANGES_CONTEXT) !== 0;
  }

  function visit(original: PlannedExpression): PlannedExpression {
    if (original.kind !== "choice") return mapChildren(original, visit);
    const runs: { head: Head | undefined; node: PlannedExpression }[][] = [];
    for (const node of original.alternatives) {
      const head = headOf(node);
      const previous = runs.at(-1)?.at(-1);
      if (!head || head.key !== previous?.head?.key || (changed.has(head.rule) && mayChangeAndFail(previous.node)))
        runs.push([]);
      runs.at(-1)?.push({ head, node });
    }
    const { span } = original;
    const alternatives = runs.flatMap((run): PlannedExpression[] => {
      const first = run[0]?.head?.node;
      if (!first || run.length === 1) return run.map(({ node }) => visit(node));
      // Loops for left recursion use ids from 0 up.
      const shared: PlannedExpression = { kind: "shared", span, id: --lastId, first };
      const rests = run.map(({ head, node }) => visit(head?.replace(shared) ?? node));
      return [{ kind: "share", span, id: shared.id, first, body: choiceOf(rests, span) }];
    });
    return choiceOf(alternatives, span);
  }

  return mapRules(facts.grammar, ({ body }) => visit(body));
}
