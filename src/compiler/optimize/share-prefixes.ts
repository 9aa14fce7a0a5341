import type { Facts } from "../analysis/facts.js";
import { EFFECTS, READS_CONTEXT } from "../analysis/traits.js";
import type { Expression } from "../model/expression.js";
import { mapRules, type Grammar } from "../model/grammar.js";
import { choiceOf, mapChildren } from "../model/walk.js";

interface Head {
  /** Equal for heads that match the same. */
  readonly key: string;
  readonly node: Expression;
  /** The alternative with something else in place of its head. */
  readonly replace: (other: Expression) => Expression;
}

/** Matches a rule that neighbouring alternatives begin with only once: `name "(" … ")" | name`. */
export function sharePrefixes(facts: Facts): Grammar {
  let lastId = 0;

  function headOf(node: Expression): Head | undefined {
    const call = node.kind === "lexeme" ? node.body : node;
    if (call.kind === "call") {
      const isSafe =
        !facts.nullable(call) && !facts.leftCycle(call.rule) && !(facts.traits(call) & (EFFECTS | READS_CONTEXT));
      const key = JSON.stringify([call.rule, node.kind === "lexeme" && node.skip]);
      return isSafe ? { key, node, replace: (other) => other } : undefined;
    }
    const first =
      node.kind === "sequence"
        ? node.elements[0]
        : ["scope", "bind", "drop", "group"].includes(node.kind) && "body" in node
          ? node.body
          : undefined;
    const head = first && headOf(first);
    return (
      head && {
        ...head,
        replace: (other) => mapChildren(node, (child) => (child === first ? head.replace(other) : child)),
      }
    );
  }

  function visit(original: Expression): Expression {
    if (original.kind !== "choice") return mapChildren(original, visit);
    const runs: { head: Head | undefined; node: Expression }[][] = [];
    for (const node of original.alternatives) {
      const head = headOf(node);
      if (!head || head.key !== runs.at(-1)?.[0]?.head?.key) runs.push([]);
      runs.at(-1)?.push({ head, node });
    }
    const { span } = original;
    const alternatives = runs.flatMap((run): Expression[] => {
      const first = run[0]?.head?.node;
      if (!first || run.length === 1) return run.map(({ node }) => visit(node));
      // Loops for left recursion use ids from 0 up.
      const shared: Expression = { kind: "shared", span, id: --lastId, first };
      const rests = run.map(({ head, node }) => visit(head?.replace(shared) ?? node));
      return [{ kind: "share", span, id: shared.id, first, body: choiceOf(rests, span) }];
    });
    return choiceOf(alternatives, span);
  }

  return mapRules(facts.grammar, ({ body }) => visit(body));
}
