import type { PlannedFacts } from "../analysis/facts.js";
import { EFFECTS, READS_CONTEXT } from "../analysis/traits.js";
import type { PlannedExpression } from "../model/expression.js";
import { mapRules, type PlannedGrammar } from "../model/grammar.js";
import { isNaming } from "../model/kinds.js";
import { choiceOf, mapChildren } from "../model/walk.js";

/** The call that an alternative begins with. */
interface Head {
  /** Equal for heads that match the same. */
  readonly key: string;
  readonly node: PlannedExpression;
  /** The alternative with something else in place of its head. */
  readonly replace: (other: PlannedExpression) => PlannedExpression;
}

/** Matches a rule that neighbouring alternatives begin with only once: `name "(" … ")" | name`. */
export function sharePrefixes(facts: PlannedFacts): PlannedGrammar {
  let lastId = 0;

  function headOf(node: PlannedExpression): Head | undefined {
    const call = node.kind === "lexeme" ? node.body : node;
    if (call.kind === "call") {
      const isSafe =
        !facts.nullable(call) && !facts.leftCycle(call.rule) && !(facts.traits(call) & (EFFECTS | READS_CONTEXT));
      const key = JSON.stringify([call.rule, node.kind === "lexeme" && node.skip]);
      return isSafe ? { key, node, replace: (other) => other } : undefined;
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

  function visit(original: PlannedExpression): PlannedExpression {
    if (original.kind !== "choice") return mapChildren(original, visit);
    const runs: { head: Head | undefined; node: PlannedExpression }[][] = [];
    for (const node of original.alternatives) {
      const head = headOf(node);
      if (!head || head.key !== runs.at(-1)?.[0]?.head?.key) runs.push([]);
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
